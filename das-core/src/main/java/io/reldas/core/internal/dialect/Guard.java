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
 * @param uses how many times the value is bound
 */
public record Guard(String template, boolean exact, int uses) {
  private static final Pattern SLOTS = Pattern.compile("\\{[cvt]}");

  static final Guard NONE = new Guard("", false);
  static final Guard NOT_DISTINCT = new Guard("{c} IS NOT DISTINCT FROM {v}", true);

  Guard(String template, boolean exact) {
    this(template, exact, template.split("\\{v}", -1).length - 1);
  }

  /** The condition for one column. Names are filled in one pass, so braces in them stay text. */
  public String render(String column, String value, @Nullable String type) {
    return SLOTS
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
