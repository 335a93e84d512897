package io.reldas.graph.internal.value;

import com.fasterxml.jackson.core.io.NumberInput;
import io.reldas.metadata.ValueType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Lossless conversion to the numeric kinds. */
public final class Numbers {
  /** Above PostgreSQL's 131,072 + 16,383 digits; it keeps 1e999999999 from being expanded. */
  private static final int MAX_DIGITS = 150_000;

  /** How many more digits than characters a text may stand for; a double needs 324. */
  private static final int MAX_EXPONENT = 1000;

  private Numbers() {}

  static BigDecimal bounded(BigDecimal number) {
    if (!isBounded(number)) {
      throw new ConversionException("a number may have " + MAX_DIGITS + " digits at most");
    }
    return number;
  }

  static @Nullable Object convert(Object value, ValueType type) {
    if (value instanceof Integer number && type == ValueType.LONG) {
      return number.longValue();
    }
    if (value instanceof Long number && type == ValueType.INT) {
      return number == number.intValue() ? number.intValue() : null;
    }
    if (value instanceof Float number && type == ValueType.DOUBLE) {
      return number.doubleValue();
    }
    if (value instanceof Double number
        && type == ValueType.FLOAT
        && number == number.floatValue()) {
      return number.floatValue();
    }
    Double special = special(value);
    if (special != null) {
      return switch (type) {
        case DOUBLE -> special;
        case FLOAT -> (Object) special.floatValue();
        case DECIMAL ->
            special.isNaN() || special.isInfinite() ? special.toString() : BigDecimal.ZERO;
        default -> special == 0 ? convert(BigDecimal.ZERO, type) : null;
      };
    }
    // The shortest text of a large binary float is not the whole number that it holds.
    boolean whole =
        type == ValueType.INT || type == ValueType.LONG || type == ValueType.BIG_INTEGER;
    BigDecimal exact =
        whole && (value instanceof Double || value instanceof Float)
            ? new BigDecimal(((Number) value).doubleValue())
            : exact(value);
    if (exact == null) {
      return null;
    }
    try {
      return switch (type) {
        case INT -> (Object) exact.intValueExact();
        case LONG -> (Object) exact.longValueExact();
        case BIG_INTEGER -> exact.toBigIntegerExact();
        case FLOAT -> keepsDigits(exact.floatValue(), exact) ? (Object) exact.floatValue() : null;
        case DOUBLE ->
            keepsDigits(exact.doubleValue(), exact) ? (Object) exact.doubleValue() : null;
        default -> exact;
      };
    } catch (ArithmeticException doesNotFit) {
      return null;
    }
  }

  /** A binary float holds a decimal if it rounds back to the same digits, as 0.1 does. */
  private static boolean keepsDigits(double binary, BigDecimal decimal) {
    if (!Double.isFinite(binary)) {
      return false;
    }
    MathContext digits =
        new MathContext(withoutTrailingZeros(decimal).precision(), RoundingMode.HALF_EVEN);
    return new BigDecimal(binary).round(digits).compareTo(decimal) == 0
        || BigDecimal.valueOf(binary).compareTo(decimal) == 0;
  }

  /** The values that a BigDecimal cannot stand for. */
  private static @Nullable Double special(Object value) {
    if (value instanceof Double || value instanceof Float) {
      double number = ((Number) value).doubleValue();
      return Double.isFinite(number) ? null : number;
    }
    if (!(value instanceof String text) || text.length() > 9) {
      return null;
    }
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "nan" -> Double.NaN;
      case "infinity" -> Double.POSITIVE_INFINITY;
      case "-infinity" -> Double.NEGATIVE_INFINITY;
      case "-0.0" -> -0.0;
      default -> null;
    };
  }

  private static @Nullable BigDecimal exact(Object value) {
    if (value instanceof BigDecimal number) {
      return number;
    }
    if (value instanceof BigInteger number) {
      return new BigDecimal(number);
    }
    if (value instanceof Boolean flag) {
      return flag ? BigDecimal.ONE : BigDecimal.ZERO;
    }
    String text =
        value instanceof Number || value instanceof String ? value.toString().strip() : "";
    return parse(text);
  }

  /** A number's text, or null if it is none or is past the limits. */
  public static @Nullable BigDecimal parse(String text) {
    if (text.length() > MAX_DIGITS + 2) {
      return null;
    }
    try {
      BigDecimal number =
          text.length() > MAX_EXPONENT
              ? NumberInput.parseBigDecimal(text, true)
              : new BigDecimal(text);
      boolean modest = Math.abs((long) number.scale()) <= text.length() + MAX_EXPONENT;
      return modest && isBounded(number) ? number : null;
    } catch (NumberFormatException notANumber) {
      return null;
    }
  }

  /** The JDK divides once for each zero, which takes seconds on the longest numbers. */
  public static BigDecimal withoutTrailingZeros(BigDecimal number) {
    if (number.precision() <= MAX_EXPONENT) {
      return number.stripTrailingZeros();
    }
    String digits = number.unscaledValue().toString();
    int end = digits.length();
    while (digits.charAt(end - 1) == '0') {
      end--;
    }
    return number.setScale(number.scale() - (digits.length() - end), RoundingMode.UNNECESSARY);
  }

  private static boolean isBounded(BigDecimal number) {
    // Counting the digits of a huge number is slow, and none has fewer than a quarter of its bits.
    return number.unscaledValue().bitLength() <= 4 * MAX_DIGITS
        && number.precision() <= MAX_DIGITS
        && Math.abs((long) number.scale()) <= MAX_DIGITS;
  }
}
