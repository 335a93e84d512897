package io.reldas.metadata;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.DumperOptions.FlowStyle;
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
 * YAML to and from maps and lists. Every scalar but null is read as the text that was written, so
 * columns named {@code no}, {@code on} or {@code 010} keep their names, and no tag makes an object.
 */
final class YamlText {
  private static final int MOST_VALUES = 2_000_000;

  /** SnakeYAML takes quadratic time over one long token. */
  private static final int LONGEST_LINE = 100_000;

  private final Problems problems;
  private int values;
  private long characters;

  private YamlText(Problems problems) {
    this.problems = problems;
  }

  static @Nullable Object read(String text, Problems problems) {
    int line = 1;
    for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); line++) {
      if (lines.next().length() > LONGEST_LINE) {
        throw problems.fatal(
            "line " + line, "a line of YAML may have at most " + LONGEST_LINE + " characters");
      }
    }
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(Integer.MAX_VALUE);
    options.setNestingDepthLimit(JsonText.DEEPEST);
    // Aliases are limited by what they expand to, which is counted below.
    options.setMaxAliasesForCollections(Integer.MAX_VALUE);
    try {
      Node document = new Yaml(options).compose(new StringReader(text));
      return document == null ? null : new YamlText(problems).value(document, 0);
    } catch (MarkedYAMLException e) {
      String context = e.getContext() == null ? "" : e.getContext() + ", ";
      throw problems.fatal(
          place(e.getProblemMark()),
          "not valid YAML: " + context + e.getProblem() + pastedTextHint(text));
    } catch (YAMLException | NumberFormatException e) {
      throw problems.fatal("top level", "not valid YAML: " + e.getMessage());
    }
  }

  /** What copying from a web page leaves behind, and the parser's message does not name. */
  private static String pastedTextHint(String text) {
    if (text.stripLeading().startsWith("```")) {
      return "; remove the ``` lines around the text";
    }
    int space = text.indexOf('\u00A0');
    return space < 0
        ? ""
        : "; line "
            + text.substring(0, space + 1).lines().count()
            + " has a no-break space, which YAML does not take for a space";
  }

  static String write(Map<String, Object> document) {
    DumperOptions options = new DumperOptions();
    options.setDefaultFlowStyle(FlowStyle.AUTO);
    options.setIndicatorIndent(2);
    options.setIndentWithIndicator(true);
    options.setSplitLines(false);
    options.setDereferenceAliases(true);
    options.setNonPrintableStyle(DumperOptions.NonPrintableStyle.ESCAPE);
    return new Yaml(options).dump(document);
  }

  private @Nullable Object value(Node node, int depth) {
    characters += node instanceof ScalarNode scalar ? scalar.getValue().length() : 0;
    if (++values > MOST_VALUES || characters > Metadata.LARGEST_TEXT || depth > JsonText.DEEPEST) {
      throw problems.fatal(
          place(node.getStartMark()),
          "with its aliases expanded, the document passes the limit of "
              + MOST_VALUES
              + " values, "
              + Metadata.LARGEST_TEXT
              + " characters or "
              + JsonText.DEEPEST
              + " levels");
    }
    if (node instanceof MappingNode mapping) {
      return map(mapping, depth);
    }
    if (node instanceof SequenceNode sequence) {
      List<@Nullable Object> items = new ArrayList<>();
      sequence.getValue().forEach(item -> items.add(value(item, depth + 1)));
      return items;
    }
    return node.getTag().equals(Tag.NULL) ? null : ((ScalarNode) node).getValue();
  }

  private Map<String, @Nullable Object> map(MappingNode mapping, int depth) {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    Map<String, @Nullable Object> merged = new LinkedHashMap<>();
    String previous = "";
    for (NodeTuple entry : mapping.getValue()) {
      String place = place(entry.getKeyNode().getStartMark());
      if (!(entry.getKeyNode() instanceof ScalarNode keyNode)) {
        throw problems.fatal(place, "a key must be a word, not a list or a map");
      }
      String key = keyNode.getValue();
      Object value = value(entry.getValueNode(), depth + 1);
      if (keyNode.getTag().equals(Tag.MERGE)) {
        merge(value, merged, place);
      } else if (value == null
          && key.endsWith(")")
          && map.get(previous) instanceof String start
          && start.contains("(")) {
        // Between braces, YAML splits "type: numeric(10,2)" at the comma.
        map.put(previous, start + "," + key);
      } else if (map.containsKey(key)) {
        problems.add(place, Problems.quote(key) + " is given twice");
      } else {
        map.put(key, value);
        previous = key;
      }
    }
    merged.putAll(map);
    return merged;
  }

  private void merge(@Nullable Object value, Map<String, @Nullable Object> merged, String place) {
    for (Object source : value instanceof List<?> many ? many : Collections.singletonList(value)) {
      if (source instanceof Map<?, ?> defaults) {
        defaults.forEach((key, inherited) -> merged.putIfAbsent(String.valueOf(key), inherited));
      } else {
        problems.add(place, "<< needs a map, found " + Fields.describe(source));
      }
    }
  }

  private static String place(@Nullable Mark mark) {
    return mark == null
        ? "top level"
        : "line " + (mark.getLine() + 1) + ", column " + (mark.getColumn() + 1);
  }
}
