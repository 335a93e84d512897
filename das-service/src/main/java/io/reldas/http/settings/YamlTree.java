package io.reldas.http.settings;

import io.reldas.DasException;
import io.reldas.http.wire.Json;
import java.io.StringReader;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * YAML as maps, lists and text. No tag makes an object, and no message quotes the file, which may
 * hold a password.
 */
final class YamlTree {
  private static final int MOST_VALUES = 500_000;
  private static final int DEEPEST = 20;

  private final String source;
  private int values;

  private YamlTree(String source) {
    this.source = source;
  }

  static @Nullable Object read(String text, String source) {
    YamlTree tree = new YamlTree(source);
    LoaderOptions options = new LoaderOptions();
    options.setMaxAliasesForCollections(MOST_VALUES);
    try {
      Node document = new Yaml(options).compose(new StringReader(text));
      return document == null ? null : tree.value(document, 0);
    } catch (MarkedYAMLException e) {
      String problem = String.valueOf(e.getProblem()).replaceFirst("(alias|handle) .*", "$1");
      throw tree.fault(e.getProblemMark(), "not valid YAML: " + problem + hint(text));
    } catch (YAMLException | NumberFormatException e) {
      throw tree.fault(null, "not valid YAML: " + e.getMessage());
    }
  }

  private static String hint(String text) {
    if (text.stripLeading().startsWith("```")) {
      return "; remove the ``` lines around the text";
    }
    return text.indexOf('\u00A0') < 0 ? "" : "; the file has no-break spaces in place of spaces";
  }

  private @Nullable Object value(Node node, int depth) {
    if (++values > MOST_VALUES || depth > DEEPEST) {
      throw fault(
          node.getStartMark(),
          "the file may have " + MOST_VALUES + " values and " + DEEPEST + " levels at most");
    }
    if (node instanceof ScalarNode scalar) {
      return scalar.getTag().equals(Tag.NULL) ? null : scalar.getValue();
    }
    if (node instanceof SequenceNode list) {
      return list.getValue().stream().map(item -> value(item, depth + 1)).toList();
    }
    Map<String, @Nullable Object> inherited = new LinkedHashMap<>();
    Map<String, @Nullable Object> own = new LinkedHashMap<>();
    for (NodeTuple entry : ((MappingNode) node).getValue()) {
      Object value = value(entry.getValueNode(), depth + 1);
      if (!(entry.getKeyNode() instanceof ScalarNode key)) {
        throw fault(entry.getKeyNode().getStartMark(), "a key must be a word");
      }
      if (key.getTag().equals(Tag.MERGE) && value instanceof Map<?, ?> base) {
        base.forEach((name, setting) -> inherited.put(String.valueOf(name), setting));
      } else if (own.containsKey(key.getValue())) {
        throw fault(key.getStartMark(), Json.quote(key.getValue()) + " is given twice");
      } else {
        own.put(key.getValue(), value);
      }
    }
    inherited.putAll(own);
    return inherited;
  }

  private DasException fault(@Nullable Mark at, String problem) {
    return new DasException(
        source + (at == null ? "" : ", line " + (at.getLine() + 1)) + ": " + problem);
  }
}
