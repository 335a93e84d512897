package io.reldas.http.wire;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** JSON as trees, with numbers kept exact. */
public final class Json {
  /** The deepest document that is read or written as a tree. */
  public static final int DEEPEST = 1000;

  private static final int LONGEST_NUMBER = 300_010;

  private static final JsonMapper MAPPER =
      JsonMapper.builder(factory(DEEPEST))
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(StreamReadFeature.USE_FAST_BIG_NUMBER_PARSER)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .build();

  private Json() {}

  public static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  public static ArrayNode array() {
    return MAPPER.createArrayNode();
  }

  /** The tree of a text; a missing node for a blank one. */
  public static JsonNode parse(String text) {
    try {
      return MAPPER.readTree(text);
    } catch (JsonProcessingException | NumberFormatException e) {
      throw malformed(e);
    }
  }

  public static String write(JsonNode tree) {
    try {
      return MAPPER.writeValueAsString(tree);
    } catch (JsonProcessingException e) {
      throw new Problem(
          Problem.Kind.TOO_LARGE, "The document nests more than " + DEEPEST + " deep");
    }
  }

  /** Refuses text that is not JSON or nests too deep, without building anything. */
  public static void check(String text, int nesting) {
    try (JsonParser in = factory(nesting).createParser(text)) {
      while (in.nextToken() != null) {
        in.skipChildren();
      }
    } catch (StreamConstraintsException e) {
      throw new Problem(
          Problem.Kind.TOO_LARGE,
          String.valueOf(e.getMessage()).contains("nesting")
              ? "The document nests more than " + nesting + " deep (limits.nesting)"
              : "A name or a number in the document is too long");
    } catch (IOException e) {
      throw malformed(e);
    }
  }

  /** Refuses anything but an object with some of these members, or nothing at all. */
  public static void requireMembers(JsonNode node, String what, String... allowed) {
    if (!node.isObject() && !node.isMissingNode()) {
      throw new Problem(Problem.Kind.BAD_REQUEST, what + " must be a JSON object");
    }
    for (Map.Entry<String, JsonNode> member : node.properties()) {
      if (!List.of(allowed).contains(member.getKey())) {
        throw new Problem(
            Problem.Kind.BAD_REQUEST,
            what
                + " has the unknown member "
                + quote(member.getKey())
                + "; it takes "
                + String.join(", ", allowed));
      }
    }
  }

  /** A client's text for a message: quoted, escaped and short. */
  public static String quote(String text) {
    return TextNode.valueOf(text.length() > 80 ? text.substring(0, 80) + "..." : text).toString();
  }

  /** A column's value as a document shows it. */
  public static JsonNode value(@Nullable Object value) {
    if (value == null) {
      return NullNode.getInstance();
    }
    if (value instanceof List<?> items) {
      return array().addAll(items.stream().map(Json::value).toList());
    }
    if (value instanceof BigDecimal number) {
      return JsonNodeFactory.instance.rawValueNode(new RawValue(number.toPlainString()));
    }
    if (value instanceof Boolean || value instanceof Number || value instanceof byte[]) {
      return MAPPER.valueToTree(value);
    }
    // toString leaves out seconds that are zero.
    boolean clock = value instanceof java.time.temporal.Temporal;
    return TextNode.valueOf(
        clock
            ? value.toString().replaceFirst("(^|T)(\\d\\d:\\d\\d)(?!:)", "$1$2:00")
            : value.toString());
  }

  private static JsonFactory factory(int nesting) {
    return JsonFactory.builder()
        .streamReadConstraints(
            StreamReadConstraints.builder()
                .maxNestingDepth(nesting)
                .maxStringLength(Integer.MAX_VALUE)
                .maxNumberLength(LONGEST_NUMBER)
                .build())
        .build();
  }

  private static Problem malformed(Exception e) {
    JsonLocation at = e instanceof JsonProcessingException json ? json.getLocation() : null;
    boolean repeated = String.valueOf(e.getMessage()).startsWith("Duplicate");
    return new Problem(
        Problem.Kind.BAD_REQUEST,
        (repeated ? "The body repeats a member" : "The body is not valid JSON")
            + (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr()));
  }
}
