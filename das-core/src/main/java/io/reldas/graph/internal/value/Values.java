package io.reldas.graph.internal.value;

import io.reldas.metadata.ValueType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.text.Normalizer;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a slot can hold, and how two such things compare. A slot is Java's null when unset, {@link
 * #NULL} for SQL's NULL, a {@link ShownAndStored} pair, a placeholder for a key yet to be
 * generated, or an instance of a class of {@link ValueType}.
 */
public final class Values {
  /** SQL's NULL. */
  public static final Object NULL = Null.NULL;

  private static final Pattern ACCENTS = Pattern.compile("\\p{M}");
  private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");
  private static final int DESCRIPTION_LENGTH = 60;

  private enum Null {
    NULL
  }

  private Values() {}

  /** Exact equality: of content for bytes, and of scale too for decimals. */
  public static boolean same(@Nullable Object a, @Nullable Object b) {
    if (a == b) {
      return true;
    }
    if (a == null || isPlain(a)) {
      return a != null && a.equals(b);
    }
    if (a instanceof byte[] left) {
      return b instanceof byte[] right && Arrays.equals(left, right);
    }
    if (a instanceof List<?> left && b instanceof List<?> right) {
      return left.size() == right.size()
          && IntStream.range(0, left.size()).allMatch(i -> same(left.get(i), right.get(i)));
    }
    if (a instanceof ShownAndStored left && b instanceof ShownAndStored right) {
      return same(left.stored(), right.stored());
    }
    return a.equals(b);
  }

  /**
   * Whether a value is of one of the commonest classes, all immutable. Asking this first spares a
   * check for an interface, which is slow when it fails.
   */
  public static boolean isPlain(@Nullable Object value) {
    return value instanceof String
        || value instanceof Integer
        || value instanceof Long
        || value instanceof Boolean;
  }

  /** Whether a slot holds something other than NULL. */
  public static boolean isValue(@Nullable Object slot) {
    return slot != null && slot != NULL;
  }

  /** What a slot holds, or the user's half of it if that is a {@link ShownAndStored} pair. */
  public static @Nullable Object shown(@Nullable Object slot) {
    return slot instanceof ShownAndStored pair ? pair.value() : slot;
  }

  /** A slot's value for handing out: null for NULL, and a copy of anything that can be altered. */
  public static @Nullable Object export(@Nullable Object slot) {
    if (isPlain(slot)) {
      return slot;
    }
    Object value = shown(slot);
    if (value instanceof List<?> list) {
      return list.stream().map(Values::export).toList();
    }
    return value instanceof byte[] bytes ? bytes.clone() : value == NULL ? null : value;
  }

  /** A hash key for these slots, alike for 1, 1L and 1.0; null if one is unset or NULL. */
  public static @Nullable Object key(@Nullable Object[] slots, int[] columns) {
    if (columns.length == 1) {
      return keyPart(slots[columns[0]]);
    }
    Object[] parts = new Object[columns.length];
    for (int i = 0; i < parts.length; i++) {
      Object part = keyPart(slots[columns[i]]);
      if (part == null) {
        return null;
      }
      parts[i] = part;
    }
    return Arrays.asList(parts);
  }

  /** One value as part of a hash key; null if it is unset or NULL. */
  public static @Nullable Object keyPart(@Nullable Object value) {
    if (value instanceof Integer || value instanceof String) {
      return value;
    }
    if (value instanceof Long number) {
      return number == number.intValue() ? (Object) number.intValue() : number;
    }
    if (value instanceof BigInteger number) {
      return number.bitLength() < Long.SIZE ? keyPart(number.longValue()) : number;
    }
    if (value instanceof BigDecimal number) {
      BigDecimal stripped = Numbers.withoutTrailingZeros(number);
      return stripped.scale() <= 0 ? keyPart(stripped.toBigInteger()) : stripped;
    }
    if (value instanceof byte[] bytes) {
      return ByteBuffer.wrap(bytes);
    }
    if (value instanceof OffsetDateTime moment) {
      return moment.toInstant();
    }
    if (value instanceof ShownAndStored pair) {
      return keyPart(pair.value());
    }
    return value == NULL ? null : value;
  }

  /** A key without letter case, accents and trailing spaces, as a lenient collation sees it. */
  public static Object folded(Object key) {
    if (key instanceof String text) {
      String bare = text.stripTrailing();
      if (bare.chars().anyMatch(c -> c > 127)) {
        bare = ACCENTS.matcher(Normalizer.normalize(bare, Normalizer.Form.NFD)).replaceAll("");
      }
      return bare.toLowerCase(Locale.ROOT);
    }
    return key instanceof List<?> parts ? parts.stream().map(Values::folded).toList() : key;
  }

  /** A total order on key values that is the same in every JVM. */
  @SuppressWarnings("unchecked") // Both are of one class, and that class is Comparable.
  public static int compare(@Nullable Object a, @Nullable Object b) {
    if (a instanceof Integer left && b instanceof Integer right) {
      return left.compareTo(right);
    }
    if (a instanceof Long left && b instanceof Long right) {
      return left.compareTo(right);
    }
    if (a == null || b == null) {
      return Boolean.compare(a != null, b != null);
    }
    if (a.getClass() != b.getClass()) {
      return a.getClass().getName().compareTo(b.getClass().getName());
    }
    if (a instanceof byte[] bytes) {
      return Arrays.compareUnsigned(bytes, (byte[]) b);
    }
    return a instanceof Comparable<?>
        ? ((Comparable<Object>) a).compareTo(b)
        : a.toString().compareTo(b.toString());
  }

  /** A short, single-line form for messages and logs. */
  public static String describe(@Nullable Object slot) {
    Object value = shown(slot);
    if (value == null || value == NULL) {
      return "null";
    }
    if (value instanceof byte[] bytes && bytes.length > DESCRIPTION_LENGTH) {
      return bytes.length + " bytes";
    }
    String text = TextForm.of(value);
    if (text.length() > DESCRIPTION_LENGTH) {
      text = text.substring(0, DESCRIPTION_LENGTH) + "...";
    }
    text =
        CONTROLS
            .matcher(text)
            .replaceAll(control -> "\\\\u" + HexFormat.of().toHexDigits(control.group().charAt(0)));
    return value instanceof Number || value instanceof Boolean ? text : "'" + text + "'";
  }
}
