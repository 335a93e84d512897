package io.reldas.graph.internal.json;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import io.reldas.graph.internal.Extent;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.PropertyAccess;
import io.reldas.graph.internal.value.ColumnTraits;
import io.reldas.graph.internal.value.ConversionException;
import io.reldas.graph.internal.value.Conversions;
import io.reldas.graph.internal.value.Numbers;
import io.reldas.graph.internal.value.TextForm;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.ValueType;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Column values to and from their JSON form, which is {@link Values#NULL}, a boolean, a string, a
 * {@link Numeral}, a {@link Ref} or a list of those.
 */
final class JsonValues {
  /** A number as written, so that nothing rounds it. */
  record Numeral(String text) {
    BigDecimal exact() {
      BigDecimal exact = Numbers.parse(text);
      if (exact == null) {
        throw new ConversionException(
            "the number has too many digits, or its exponent is out of range");
      }
      return exact;
    }

    boolean isPlainWhole() {
      return text.indexOf('.') < 0 && text.indexOf('e') < 0 && text.indexOf('E') < 0;
    }
  }

  /** A reference by {@code $id}. */
  record Ref(String id) {}

  private JsonValues() {}

  /** The form of a column that is set. */
  static Object render(NodeType type, int slot, @Nullable Object held) {
    return render(PropertyAccess.column(type, slot, held));
  }

  static Object render(@Nullable Object value) {
    if (value == null) {
      return Values.NULL;
    }
    if (value instanceof String || value instanceof Boolean) {
      return value;
    }
    if (value instanceof Double || value instanceof Float) {
      String text = value.toString();
      return Double.isFinite(((Number) value).doubleValue()) ? new Numeral(text) : text;
    }
    if (value instanceof Number) {
      return new Numeral(TextForm.of(value));
    }
    if (value instanceof List<?> items) {
      return items.stream().map(JsonValues::render).toList();
    }
    String text = TextForm.of(value);
    return value instanceof LocalDateTime || value instanceof OffsetDateTime
        ? text.replace(' ', 'T')
        : text;
  }

  static void write(Object json, JsonGenerator out) throws IOException {
    if (json instanceof String text) {
      out.writeString(text);
    } else if (json instanceof Numeral number) {
      out.writeNumber(number.text);
    } else if (json instanceof Boolean flag) {
      out.writeBoolean(flag);
    } else if (json instanceof Ref ref) {
      out.writeStartObject();
      out.writeStringField(Members.REF, ref.id);
      out.writeEndObject();
    } else if (json instanceof List<?> items) {
      out.writeStartArray();
      for (Object item : items) {
        write(item, out);
      }
      out.writeEndArray();
    } else {
      out.writeNull();
    }
  }

  /** Whether a document's value says what a value is rendered as, however numbers are spelt. */
  static boolean means(Object json, @Nullable Object value) {
    if (json instanceof List<?> given && value instanceof List<?> held) {
      return given.size() == held.size()
          && IntStream.range(0, given.size()).allMatch(i -> means(given.get(i), held.get(i)));
    }
    Object rendered = render(value);
    if (json.equals(rendered)) {
      return true;
    }
    if (!(json instanceof Numeral given) || !(rendered instanceof Numeral held)) {
      return false;
    }
    BigDecimal exact = given.exact();
    // Other languages print some doubles with fewer digits than Java does.
    return exact.compareTo(held.exact()) == 0
        || (value instanceof Double
            && value.equals(Conversions.tryConvert(exact, ValueType.DOUBLE)));
  }

  /** A key's part as text that is alike for 1, 1.0 and "1". */
  static String keyText(Object json) {
    if (json instanceof Numeral number) {
      return number.isPlainWhole()
          ? number.text
          : Numbers.withoutTrailingZeros(number.exact()).toPlainString();
    }
    return json instanceof List<?> items
        ? items.stream().map(JsonValues::keyText).toList().toString()
        : json.toString();
  }

  /** A document's value as a user would give it to {@code set} for this column. */
  static @Nullable Object parse(Object json, Extent extent, int slot, @Nullable Object held) {
    ColumnTraits traits = extent.traits(slot);
    ValueType declared = extent.type.column(slot).type();
    ValueType kind = declared == ValueType.ANY && traits != null ? traits.type() : declared;
    if (json instanceof List<?> && kind != ValueType.ANY && kind != ValueType.ARRAY) {
      throw new ConversionException("expected " + Conversions.expectation(kind) + ", not a list");
    }
    boolean open = kind == ValueType.ANY || kind == ValueType.ARRAY;
    Object value = parse(json, open ? firstLeaf(held) : null);
    if (open && value instanceof String && held instanceof Number && extent.type.isKey(slot)) {
      return Objects.requireNonNullElse(toKindOf(value, held), value);
    }
    return value;
  }

  /**
   * JSON has fewer types than SQL. Where a column's type is not known, its old value serves as an
   * example of it.
   */
  private static @Nullable Object parse(Object json, @Nullable Object example) {
    if (json instanceof List<?> items) {
      return items.stream().map(item -> parse(item, example)).toList();
    }
    if (json instanceof Ref) {
      throw new ConversionException("it is a column, and takes no " + Members.REF);
    }
    Object value = json instanceof Numeral number ? parseNumber(number) : json;
    boolean related =
        value instanceof Number
            ? example instanceof Number
            : value instanceof String text
                && !(example instanceof Boolean)
                && (!(example instanceof Number) || text.matches("NaN|-?Infinity"));
    Object converted = related && example != null ? toKindOf(value, example) : null;
    return converted != null ? converted : value == Values.NULL ? null : value;
  }

  private static @Nullable Object toKindOf(Object value, Object example) {
    ValueType kind = Conversions.typeOf(example.getClass());
    return kind == null ? null : Conversions.tryConvert(value, kind);
  }

  private static Object parseNumber(Numeral number) {
    BigDecimal exact = number.exact();
    if (!number.isPlainWhole()) {
      return exact;
    }
    return requireNonNull(Values.keyPart(exact.toBigInteger()));
  }

  private static @Nullable Object firstLeaf(@Nullable Object value) {
    return value instanceof List<?> items
        ? items.stream()
            .map(JsonValues::firstLeaf)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null)
        : value;
  }
}
