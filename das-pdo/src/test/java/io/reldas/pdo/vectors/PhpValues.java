package io.reldas.pdo.vectors;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.reldas.pdo.Row;
import java.io.ByteArrayInputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Translates between Java values and the JSON in which PHP's were recorded. */
final class PhpValues {
  static final JsonNodeFactory JSON = JsonNodeFactory.instance;
  static final JsonNode TRUE = JSON.booleanNode(true);
  static final JsonNode FALSE = JSON.booleanNode(false);
  static final JsonNode SKIPPED = JSON.objectNode().put("skipped", true);

  private PhpValues() {}

  static JsonNode encode(Object value) {
    if (value == null) {
      return JSON.nullNode();
    } else if (value instanceof JsonNode node) {
      return node;
    } else if (value instanceof Boolean truth) {
      return JSON.booleanNode(truth);
    } else if (value instanceof Long || value instanceof Integer) {
      return JSON.numberNode(((Number) value).longValue());
    } else if (value instanceof Double number) {
      return JSON.objectNode().put("float", number.toString());
    } else if (value instanceof BigDecimal number) {
      return JSON.textNode(number.toPlainString());
    } else if (value instanceof byte[] bytes) {
      return JSON.objectNode().put("bytes", HexFormat.of().formatHex(bytes));
    } else if (value instanceof Row row) {
      return encode(row.toMap());
    } else if (value instanceof Map.Entry<?, ?> pair) {
      return encode(Collections.singletonMap(pair.getKey(), pair.getValue()));
    } else if (value instanceof List<?> list) {
      return JSON.arrayNode().addAll(list.stream().map(PhpValues::encode).toList());
    } else if (value instanceof Map<?, ?> map) {
      ObjectNode node = JSON.objectNode();
      ArrayNode pairs = node.putArray("map");
      map.forEach(
          (key, item) ->
              pairs
                  .addArray()
                  .add(
                      key instanceof Boolean truth
                          ? (truth ? "1" : "0")
                          : Objects.toString(key, ""))
                  .add(encode(item)));
      return node;
    }
    return JSON.textNode((String) value);
  }

  static Object decode(JsonNode node) {
    if (node.isNull() || node.isMissingNode()) {
      return null;
    } else if (node.isBoolean()) {
      return node.booleanValue();
    } else if (node.isIntegralNumber()) {
      return node.longValue();
    } else if (node.isTextual()) {
      return node.textValue();
    } else if (node.has("float")) {
      return real(node);
    } else if (node.has("bytes")) {
      return bytes(node);
    } else if (node.has("stream")) {
      return new ByteArrayInputStream(bytes(node));
    }
    throw new AssertionError("Not a value of the format: " + node);
  }

  /** PHP turns every scalar passed to {@code execute} into a string. */
  static Object decodeAsString(JsonNode node) {
    Object value = decode(node);
    if (value instanceof Boolean truth) {
      return truth ? "1" : "";
    } else if (value instanceof Double number) {
      return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
    return value instanceof Long ? value.toString() : value;
  }

  /**
   * Equality, but for what PHP cannot tell apart: bytes and text, lists and maps, 7 and "7" as
   * keys.
   */
  static boolean same(JsonNode recorded, JsonNode actual) {
    if (actual.has("bytes")) {
      return Arrays.equals(bytes(recorded), bytes(actual));
    } else if (actual.has("float")) {
      return recorded.has("float") && real(recorded) == real(actual);
    } else if (actual.has("warns")) {
      return recorded.path("warns").equals(actual.get("warns"))
          && same(recorded.path("value"), actual.get("value"));
    } else if (actual.isIntegralNumber()) {
      return recorded.isIntegralNumber()
          && recorded.bigIntegerValue().equals(actual.bigIntegerValue());
    } else if (!isArray(recorded) || !isArray(actual)) {
      return recorded.equals(actual);
    }
    List<Map.Entry<String, JsonNode>> left = entries(recorded);
    List<Map.Entry<String, JsonNode>> right = entries(actual);
    return left.size() == right.size()
        && IntStream.range(0, left.size())
            .allMatch(
                i ->
                    left.get(i).getKey().equals(right.get(i).getKey())
                        && same(left.get(i).getValue(), right.get(i).getValue()));
  }

  /** The SQLSTATE that a result throws, warns of or reports; empty if it has none. */
  static String stateOf(JsonNode result) {
    JsonNode state =
        result.has("throws")
            ? result.get("throws")
            : result.has("warns")
                ? result.get("warns")
                : result.isArray() ? result.path(0) : result;
    return state.isTextual() ? state.textValue() : "";
  }

  private static boolean isArray(JsonNode node) {
    return node.isArray() || node.has("map");
  }

  private static List<Map.Entry<String, JsonNode>> entries(JsonNode array) {
    List<Map.Entry<String, JsonNode>> entries = new ArrayList<>();
    for (JsonNode item : array.isArray() ? array : array.get("map")) {
      entries.add(
          array.isArray()
              ? Map.entry(String.valueOf(entries.size()), item)
              : Map.entry(item.get(0).asText(), item.get(1)));
    }
    return entries;
  }

  private static double real(JsonNode node) {
    return Double.parseDouble(
        node.get("float").asText().replace("INF", "Infinity").replace("NAN", "NaN"));
  }

  private static byte[] bytes(JsonNode node) {
    if (node.isTextual()) {
      return node.textValue().getBytes(StandardCharsets.UTF_8);
    }
    JsonNode hex = node.has("bytes") ? node.get("bytes") : node.get("stream");
    return hex == null ? null : HexFormat.of().parseHex(hex.asText());
  }
}
