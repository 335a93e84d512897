package io.reldas.pdo;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.lang.invoke.MethodType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.sql.Blob;
import java.sql.Clob;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Converts values between Java types without loss, or refuses with SQLSTATE 22018. */
final class Conversions {
  private static final int MOST_DIGITS = 200_000;
  private static final Map<Class<?>, Function<Object, Object>> TO =
      Map.ofEntries(
          Map.entry(String.class, Conversions::text),
          Map.entry(Long.class, value -> whole(value).longValueExact()),
          Map.entry(Integer.class, value -> whole(value).intValueExact()),
          Map.entry(Short.class, value -> whole(value).shortValueExact()),
          Map.entry(Byte.class, value -> whole(value).byteValueExact()),
          Map.entry(BigInteger.class, value -> whole(value).toBigIntegerExact()),
          Map.entry(BigDecimal.class, Conversions::decimal),
          Map.entry(Double.class, value -> binary(value, Double::valueOf)),
          Map.entry(Float.class, value -> binary(value, Float::valueOf)),
          Map.entry(Boolean.class, Conversions::truth),
          Map.entry(byte[].class, Conversions::bytes),
          Map.entry(InputStream.class, value -> new ByteArrayInputStream(bytes(value))),
          Map.entry(Reader.class, value -> new StringReader(text(value))),
          Map.entry(UUID.class, Conversions::uuid),
          Map.entry(LocalDate.class, value -> LocalDate.parse(text(value))),
          Map.entry(LocalTime.class, value -> LocalTime.parse(text(value))),
          Map.entry(LocalDateTime.class, value -> LocalDateTime.parse(iso(value))),
          Map.entry(OffsetTime.class, value -> OffsetTime.parse(iso(value))),
          Map.entry(OffsetDateTime.class, value -> OffsetDateTime.parse(iso(value))),
          Map.entry(Instant.class, value -> OffsetDateTime.parse(iso(value)).toInstant()));

  private Conversions() {}

  @SuppressWarnings("unchecked") // The class of a primitive is typed by its wrapper.
  static <T> @Nullable T convert(@Nullable Object value, Class<T> wanted) {
    if (value == null) {
      if (wanted.isPrimitive()) {
        throw new PdoException("22002", "NULL does not fit the type " + wanted);
      }
      return null;
    }
    Class<T> type =
        wanted.isPrimitive()
            ? (Class<T>) MethodType.methodType(wanted).wrap().returnType()
            : wanted;
    if (type.isInstance(value)) {
      return type.cast(value);
    }
    Function<Object, Object> conversion = TO.get(type);
    try {
      if (conversion != null) {
        return type.cast(conversion.apply(value));
      }
      for (T constant : type.isEnum() ? List.of(type.getEnumConstants()) : List.<T>of()) {
        if (((Enum<?>) constant).name().equals(value)) {
          return constant;
        }
      }
    } catch (ArithmeticException | IllegalArgumentException | DateTimeException e) {
      throw refusal(value, wanted);
    }
    throw refusal(value, wanted);
  }

  /** Booleans are 1 and 0, and a whole double has no fraction, as in PHP. */
  static String text(Object value) {
    if (value instanceof String text) {
      return text;
    } else if (value instanceof Boolean truth) {
      return truth ? "1" : "0";
    } else if (value instanceof BigDecimal number) {
      return Math.abs((long) number.scale()) > MOST_DIGITS
          ? number.toString()
          : number.toPlainString();
    } else if (value instanceof Double number && Double.isFinite(number)) {
      double size = Math.abs(number);
      return size == 0 || (size >= 1e-4 && size < 1e15)
          ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
          : number.toString().replaceFirst("E(?!-)", "E+");
    } else if (value instanceof byte[] bytes) {
      try {
        return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      } catch (CharacterCodingException e) {
        throw refusal(value, String.class);
      }
    } else if (value instanceof InputStream
        || value instanceof Reader
        || value instanceof Blob
        || value instanceof Clob
        || value.getClass().isArray()) {
      // Their toString names the object, not what it holds.
      throw refusal(value, String.class);
    }
    return value.toString();
  }

  /** Refuses half a surrogate pair, which UTF-8 would turn into a question mark. */
  static String wellFormed(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))
          && !Character.isSupplementaryCodePoint(text.codePointAt(i++))) {
        throw new PdoException("22021", "The text has half a surrogate pair");
      }
    }
    return text;
  }

  /** The shortest text of a large binary float is not the whole number that it holds. */
  private static BigDecimal whole(Object value) {
    return value instanceof Double || value instanceof Float
        ? new BigDecimal(((Number) value).doubleValue())
        : decimal(value);
  }

  /**
   * The nearest float or double. It must equal an integer exactly, and must round back to the
   * digits of any other number, as it does for 0.1.
   */
  private static Number binary(Object value, Function<String, Number> nearestTo) {
    String text = value instanceof Number ? value.toString() : text(value).strip();
    if (text.equals("NaN") || text.equals("Infinity") || text.equals("-Infinity")) {
      return nearestTo.apply(text);
    }
    BigDecimal number = decimal(value);
    Number nearest = nearestTo.apply(text);
    // Throws for an infinity.
    BigDecimal held = new BigDecimal(nearest.doubleValue());
    boolean kept = held.compareTo(whole(value)) == 0;
    if (!kept && !(value instanceof Long)) {
      int digits = number.round(MathContext.DECIMAL128).stripTrailingZeros().precision();
      kept =
          held.round(new MathContext(digits, RoundingMode.HALF_EVEN)).compareTo(number) == 0
              || new BigDecimal(nearest.toString()).compareTo(number) == 0;
    }
    if (!kept) {
      throw new ArithmeticException();
    }
    return nearest;
  }

  /** The JDK pads a group of digits that is too short, and cuts one that is too long. */
  private static UUID uuid(Object value) {
    String text = text(value);
    UUID id = UUID.fromString(text);
    if (!id.toString().equalsIgnoreCase(text)) {
      throw new IllegalArgumentException();
    }
    return id;
  }

  private static BigDecimal decimal(Object value) {
    if (value instanceof Long || value instanceof Integer) {
      return BigDecimal.valueOf(((Number) value).longValue());
    }
    BigDecimal number =
        value instanceof BigDecimal exact ? exact : new BigDecimal(text(value).strip());
    if (Math.abs((long) number.scale()) > MOST_DIGITS) {
      throw new ArithmeticException();
    }
    return number;
  }

  private static Boolean truth(Object value) {
    return switch (text(value).toLowerCase(Locale.ROOT)) {
      case "1", "t", "true" -> true;
      case "0", "f", "false" -> false;
      default -> throw new IllegalArgumentException();
    };
  }

  private static byte[] bytes(Object value) {
    return value instanceof byte[] bytes
        ? bytes
        : wellFormed(text(value)).getBytes(StandardCharsets.UTF_8);
  }

  /** SQL's form of a time, with its space and its offset in bare hours, as ISO 8601 has it. */
  private static String iso(Object value) {
    return text(value)
        .replaceFirst(" ", "T")
        .replace(" ", "")
        .replaceFirst("(:.*[+-]\\d\\d)$", "$1:00");
  }

  /** The value is left out: it may be a secret, and messages reach logs. */
  private static PdoException refusal(Object value, Class<?> type) {
    return new PdoException(
        "22018",
        "This "
            + value.getClass().getSimpleName()
            + " does not convert to "
            + type.getSimpleName()
            + " without loss");
  }
}
