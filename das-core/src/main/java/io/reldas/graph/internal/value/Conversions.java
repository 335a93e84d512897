package io.reldas.graph.internal.value;

import io.reldas.metadata.ValueType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Converts between the kinds of value without loss, or refuses. */
public final class Conversions {
  private static final Map<Class<?>, ValueType> BY_CLASS =
      Arrays.stream(ValueType.values())
          .filter(type -> type != ValueType.ANY)
          .collect(Collectors.toMap(ValueType::javaClass, type -> type));

  private Conversions() {}

  /** A user's value as an unalterable instance of one of the classes of {@link ValueType}. */
  public static Object adopt(Object value) {
    if (value instanceof String text) {
      return wellFormed(text);
    }
    if (Values.isPlain(value)) {
      return value;
    }
    if (value instanceof byte[] bytes) {
      return bytes.clone();
    }
    if (value instanceof Short || value instanceof Byte) {
      return ((Number) value).intValue();
    }
    if (value instanceof BigDecimal number) {
      return Numbers.bounded(number);
    }
    if (value instanceof BigInteger number) {
      return Numbers.bounded(new BigDecimal(number)).toBigInteger();
    }
    if (value instanceof Enum<?> constant) {
      return constant.name();
    }
    if (value instanceof CharSequence || value instanceof Character) {
      return wellFormed(value.toString());
    }
    if (value instanceof Collection<?> || value.getClass().isArray()) {
      return adoptAll(value, 0);
    }
    Object adopted = Temporals.adopt(value);
    if (typeOf(adopted.getClass()) == null) {
      throw new ConversionException(
          "a "
              + value.getClass().getName()
              + " is not a column value; give text, a number, a boolean, bytes, a java.time value,"
              + " a UUID or a list");
    }
    return adopted;
  }

  /** The kind whose values are of this class, or null. */
  public static @Nullable ValueType typeOf(Class<?> javaClass) {
    return BY_CLASS.get(javaClass);
  }

  /** An adopted value as the given kind. */
  public static Object convert(Object value, ValueType type) {
    Object converted = tryConvert(value, type);
    if (converted == null) {
      throw new ConversionException(Values.describe(value) + " is not " + expectation(type));
    }
    return converted;
  }

  /** An adopted value as the given kind, or null if something would be lost. */
  public static @Nullable Object tryConvert(Object value, ValueType type) {
    if (type.javaClass().isInstance(value)) {
      return value;
    }
    return switch (type) {
      case ANY -> value;
      case STRING -> TextForm.of(value);
      case BOOLEAN -> toBoolean(value);
      case INT, LONG, BIG_INTEGER, DECIMAL, FLOAT, DOUBLE -> Numbers.convert(value, type);
      case DATE, TIME, TIME_TZ, TIMESTAMP, TIMESTAMP_TZ -> Temporals.convert(value, type);
      case BYTES -> toBytes(value);
      case UUID -> toUuid(value);
      case ARRAY -> value instanceof String ? value : null;
    };
  }

  private static List<@Nullable Object> adoptAll(Object many, int depth) {
    if (depth > TextForm.MAX_ARRAY_DEPTH) {
      throw new ConversionException(
          "an array may nest " + TextForm.MAX_ARRAY_DEPTH + " deep at most");
    }
    List<@Nullable Object> items = new ArrayList<>();
    if (many instanceof Collection<?> collection) {
      items.addAll(collection);
    } else {
      for (int i = 0; i < java.lang.reflect.Array.getLength(many); i++) {
        items.add(java.lang.reflect.Array.get(many, i));
      }
    }
    for (int i = 0; i < items.size(); i++) {
      Object item = items.get(i);
      if (item != null) {
        boolean nested =
            item instanceof Collection<?>
                || (item.getClass().isArray() && !(item instanceof byte[]));
        items.set(i, nested ? adoptAll(item, depth + 1) : adopt(item));
      }
    }
    return Collections.unmodifiableList(items);
  }

  /** Drivers would write half a surrogate pair as a question mark. */
  private static String wellFormed(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))) {
        if (!Character.isSupplementaryCodePoint(text.codePointAt(i))) {
          throw new ConversionException("the text has half a surrogate pair at position " + i);
        }
        i++;
      }
    }
    return text;
  }

  private static @Nullable Boolean toBoolean(Object value) {
    Object plain = value instanceof Number ? Numbers.convert(value, ValueType.INT) : value;
    return switch (String.valueOf(plain).strip().toLowerCase(Locale.ROOT)) {
      case "1", "true", "t", "yes" -> true;
      case "0", "false", "f", "no" -> false;
      default -> null;
    };
  }

  private static byte @Nullable [] toBytes(Object value) {
    if (value instanceof UUID id) {
      return ByteBuffer.allocate(16)
          .putLong(id.getMostSignificantBits())
          .putLong(id.getLeastSignificantBits())
          .array();
    }
    try {
      return value instanceof String text ? Base64.getDecoder().decode(text) : null;
    } catch (IllegalArgumentException notBase64) {
      return null;
    }
  }

  private static @Nullable UUID toUuid(Object value) {
    if (value instanceof byte[] bytes && bytes.length == 16) {
      ByteBuffer buffer = ByteBuffer.wrap(bytes);
      return new UUID(buffer.getLong(), buffer.getLong());
    }
    String digits = value instanceof String text ? text.strip().replace("-", "") : "";
    boolean valid = digits.length() == 32 && digits.chars().allMatch(HexFormat::isHexDigit);
    return valid ? toUuid(HexFormat.of().parseHex(digits)) : null;
  }

  /** What a value of this kind looks like, for messages. */
  public static String expectation(ValueType type) {
    return switch (type) {
      case ANY, STRING -> "text";
      case BOOLEAN -> "a boolean (true, false, 1 or 0)";
      case INT -> "a whole number of 32 bits";
      case LONG -> "a whole number of 64 bits";
      case BIG_INTEGER -> "a whole number";
      case DECIMAL -> "a number";
      case FLOAT -> "a number that a 32-bit float holds; round it to a float first";
      case DOUBLE -> "a number that a 64-bit float holds";
      case BYTES -> "bytes, or Base64 text";
      case DATE -> "a date such as 2024-05-31";
      case TIME -> "a time such as 13:45:00";
      case TIME_TZ -> "a time with an offset, such as 13:45:00+02:00";
      case TIMESTAMP -> "a date and time without an offset, such as 2024-05-31 13:45:00";
      case TIMESTAMP_TZ -> "a date and time with an offset, such as 2024-05-31 13:45:00+02:00";
      case UUID -> "a UUID";
      case ARRAY -> "a list, or an array in the engine's text form";
    };
  }
}
