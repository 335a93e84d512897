package io.reldas.graph.internal.value;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The text of a value, the same in every locale, from which the value can be read again. */
public final class TextForm {
  /** How deep arrays may nest. */
  public static final int MAX_ARRAY_DEPTH = 16;

  private TextForm() {}

  /** Dates and times are written as SQL writes them, bytes as Base64 and lists as JSON. */
  public static String of(Object value) {
    if (value instanceof BigDecimal number) {
      return number.toPlainString();
    }
    if (value instanceof byte[] bytes) {
      return Base64.getEncoder().encodeToString(bytes);
    }
    if (value instanceof LocalTime time) {
      return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
    }
    if (value instanceof OffsetTime time) {
      return DateTimeFormatter.ISO_OFFSET_TIME.format(time);
    }
    if (value instanceof LocalDateTime moment) {
      return moment.toLocalDate() + " " + of(moment.toLocalTime());
    }
    if (value instanceof OffsetDateTime moment) {
      return moment.toLocalDate() + " " + of(moment.toOffsetTime());
    }
    if (value instanceof List<?> list) {
      return list.stream().map(TextForm::element).collect(Collectors.joining(",", "[", "]"));
    }
    return value.toString();
  }

  private static String element(@Nullable Object value) {
    if (value == null) {
      return "null";
    }
    String text = of(value);
    boolean bare =
        value instanceof Boolean
            || value instanceof List<?>
            || (value instanceof Number number && Double.isFinite(number.doubleValue()));
    return bare
        ? text
        : '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
  }
}
