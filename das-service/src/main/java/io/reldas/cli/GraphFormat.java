package io.reldas.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import io.reldas.DasException;
import io.reldas.graph.DataGraph;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * The text of a graph file, which docs/command-line.md specifies. Documents are copied token by
 * token, so no number is ever parsed and no depth overflows the stack.
 */
final class GraphFormat {
  static final int MAX_BYTES = 256 << 20;

  private static final String NAME = "das-graph";
  private static final int VERSION = 1;
  private static final List<String> MEMBERS = List.of("format", "version", "data", "originals");
  private static final int DEEPEST_INDENT = 40;

  /** Half a surrogate pair has no UTF-8 form, and editors or terminals act on the others. */
  private static final Pattern FRAGILE =
      Pattern.compile("[\\p{Cs}\\x{7F}-\\x{9F}\\x{2028}\\x{2029}\\x{FEFF}]");

  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(2_000_000)
                  .maxStringLength(MAX_BYTES)
                  .maxNumberLength(MAX_BYTES)
                  .build())
          .streamWriteConstraints(
              StreamWriteConstraints.builder().maxNestingDepth(Integer.MAX_VALUE).build())
          .build();

  /** The edited document as compact JSON, and in Base64 the graph that it was made from. */
  record Parts(String data, String originals) {}

  private GraphFormat() {}

  static String write(DataGraph graph) {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = JSON.createGenerator(text).setPrettyPrinter(layout());
        JsonParser data = JSON.createParser(graph.toJson())) {
      out.writeStartObject();
      out.writeStringField("format", NAME);
      out.writeNumberField("version", VERSION);
      out.writeFieldName("data");
      data.nextToken();
      copyValue(data, out);
      out.writeStringField("originals", Base64.getEncoder().encodeToString(graph.toBytes()));
      out.writeEndObject();
      out.writeRaw('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return FRAGILE
        .matcher(text.getBuffer())
        .replaceAll(
            found -> String.format(Locale.ROOT, "\\\\u%04X", (int) found.group().charAt(0)));
  }

  /** Checks everything but the contents of the two parts. {@code source} names the text. */
  static Parts split(String text, String source) {
    Map<String, String> members = members(text, source);
    if (!NAME.equalsIgnoreCase(members.getOrDefault("format", "").strip())) {
      throw notAGraphFile(source);
    }
    String version = required(members, "version", source).strip();
    if (!version.matches(VERSION + "(\\.0+)?")) {
      throw CommandFailure.badInput(
          source
              + " is a graph file of "
              + (version.matches("\\d{1,9}") ? "version " + version : "an unknown version")
              + ", and this das reads version "
              + VERSION
              + ". Use the das that wrote it, or a later one");
    }
    for (String name : members.keySet()) {
      if (!MEMBERS.contains(name)) {
        throw CommandFailure.badInput(
            source
                + " has an unknown member \""
                + name
                + "\" at its top. Rows belong inside \"data\"");
      }
    }
    return new Parts(
        required(members, "data", source), required(members, "originals", source).strip());
  }

  /** The graph, with the document's differences as pending changes. */
  static DataGraph restore(Parts parts, String source) {
    DataGraph graph;
    try {
      graph = DataGraph.fromBytes(Base64.getDecoder().decode(parts.originals()));
    } catch (IllegalArgumentException | DasException e) {
      throw new CommandFailure(
          ExitCode.BAD_INPUT,
          source
              + ": \"originals\" cannot be read, and must stay as das wrote it: "
              + e.getMessage(),
          e);
    }
    try {
      graph.update(parts.data());
    } catch (DasException e) {
      throw new CommandFailure(ExitCode.BAD_INPUT, source + ", in \"data\": " + e.getMessage(), e);
    }
    return graph;
  }

  private static Map<String, String> members(String text, String source) {
    Map<String, String> members = new LinkedHashMap<>();
    try (JsonParser in = JSON.createParser(text)) {
      if (!text.stripLeading().startsWith("{") && !text.stripLeading().startsWith("/")) {
        throw text.isBlank()
            ? CommandFailure.badInput(source + " is empty")
            : notAGraphFile(source);
      }
      if (in.nextToken() != JsonToken.START_OBJECT) {
        throw notAGraphFile(source);
      }
      while (in.nextToken() == JsonToken.FIELD_NAME) {
        String name = in.currentName().toLowerCase(Locale.ROOT);
        boolean scalar = in.nextToken().isScalarValue() && !name.equals("data");
        if (members.put(name, scalar ? in.getText() : compact(in)) != null) {
          throw CommandFailure.badInput(source + " has the member \"" + name + "\" twice");
        }
      }
      if (in.nextToken() != null) {
        throw CommandFailure.badInput(
            source
                + " goes on after its closing brace, on line "
                + in.currentTokenLocation().getLineNr());
      }
    } catch (JsonProcessingException e) {
      throw new CommandFailure(ExitCode.BAD_INPUT, source + " is not valid JSON" + describe(e), e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return members;
  }

  private static String compact(JsonParser in) throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = JSON.createGenerator(text)) {
      copyValue(in, out);
    }
    return text.toString();
  }

  private static void copyValue(JsonParser in, JsonGenerator out) throws IOException {
    int depth = 0;
    do {
      JsonToken token = in.currentToken();
      if (token.isNumeric()) {
        out.writeNumber(in.getText());
      } else {
        out.copyCurrentEvent(in);
      }
      depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
    } while (depth > 0 && in.nextToken() != null);
  }

  private static String required(Map<String, String> members, String name, String source) {
    String value = members.get(name);
    if (value == null) {
      throw CommandFailure.badInput(source + " has lost its member \"" + name + "\"");
    }
    return value;
  }

  private static CommandFailure notAGraphFile(String source) {
    return CommandFailure.badInput(
        source
            + " is not a graph file, which is a JSON object with \"format\": \""
            + NAME
            + "\". 'das query' makes one");
  }

  /** Without Jackson's closing advice on its own settings. */
  private static String describe(JsonProcessingException e) {
    JsonLocation at = e.getLocation();
    return (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr())
        + ": "
        + e.getOriginalMessage()
            .replaceFirst("(?s)( \\(start marker| \\(for \\w+ starting|: enable `|, from `).*", "");
  }

  private static DefaultPrettyPrinter layout() {
    DefaultIndenter indenter =
        new DefaultIndenter("  ", "\n") {
          @Override
          public void writeIndentation(JsonGenerator out, int level) throws IOException {
            super.writeIndentation(out, Math.min(level, DEEPEST_INDENT));
          }
        };
    Separators separators =
        Separators.createDefaultInstance()
            .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
            .withObjectEmptySeparator("")
            .withArrayEmptySeparator("");
    return new DefaultPrettyPrinter(separators)
        .withObjectIndenter(indenter)
        .withArrayIndenter(indenter);
  }
}
