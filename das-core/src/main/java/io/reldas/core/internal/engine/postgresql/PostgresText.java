package io.reldas.core.internal.engine.postgresql;

import io.reldas.graph.internal.value.TextForm;
import io.reldas.graph.internal.value.Values;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Values in the text form that PostgreSQL reads. */
final class PostgresText {
  private PostgresText() {}

  /** One value, or a list as an array. */
  static String of(Object value) {
    if (value instanceof List<?> list) {
      StringBuilder text = new StringBuilder(list.size() * 8 + 2).append('{');
      for (Object item : list) {
        appendElement(text.append(text.length() > 1 ? "," : ""), item);
      }
      return text.append('}').toString();
    }
    if (value instanceof byte[] bytes) {
      return "\\x" + HexFormat.of().formatHex(bytes);
    }
    if (value instanceof LocalDate date) {
      return dated(date, "");
    }
    if (value instanceof LocalDateTime moment) {
      return dated(moment.toLocalDate(), " " + moment.toLocalTime());
    }
    if (value instanceof OffsetDateTime moment) {
      return dated(moment.toLocalDate(), " " + moment.toOffsetTime());
    }
    return TextForm.of(value);
  }

  private static void appendElement(StringBuilder text, @Nullable Object item) {
    if (item == null || item == Values.NULL) {
      text.append("NULL");
    } else if (item instanceof Integer || item instanceof Long || item instanceof Boolean) {
      text.append(item);
    } else if (item instanceof List<?>) {
      text.append(of(item));
    } else {
      text.append('"').append(of(item).replace("\\", "\\\\").replace("\"", "\\\"")).append('"');
    }
  }

  /** The server has no year 0 and no signed years. */
  private static String dated(LocalDate date, String time) {
    int year = date.getYear();
    if (year >= 1 && year <= 9999) {
      return date + time;
    }
    return String.format(
        Locale.ROOT,
        "%04d-%02d-%02d%s%s",
        year < 1 ? 1 - year : year,
        date.getMonthValue(),
        date.getDayOfMonth(),
        time,
        year < 1 ? " BC" : "");
  }
}
