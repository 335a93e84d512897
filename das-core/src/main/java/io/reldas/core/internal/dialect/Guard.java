package io.reldas.core.internal.dialect;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A condition that holds while a column has its original value.
 *
 * @param template the SQL, with {@code {c}} for the column, {@code {v}} for each use of the value
 *     and {@code {t}} for the column's type; empty where the engine cannot compare the column
 * @param exact false if a changed value might pass, so that the row must be locked and compared
 */
public record Guard(String template, boolean exact) {
  static final Guard NONE = new Guard("", false);
  static final Guard NOT_DISTINCT = new Guard("{c} IS NOT DISTINCT FROM {v}", true);

  /** How many times the value is bound. */
  public int uses() {
    int uses = 0;
    for (int at = template.indexOf("{v}"); at >= 0; at = template.indexOf("{v}", at + 1)) {
      uses++;
    }
    return uses;
  }

  /** The condition for one column. Names are filled in one pass, so braces in them stay text. */
  public String render(String column, String value, @Nullable String type) {
    return Pattern.compile("\\{[cvt]}")
        .matcher(template)
        .replaceAll(
            slot ->
                Matcher.quoteReplacement(
                    switch (slot.group().charAt(1)) {
                      case 'c' -> column;
                      case 'v' -> value;
                      default -> String.valueOf(type);
                    }));
  }
}
