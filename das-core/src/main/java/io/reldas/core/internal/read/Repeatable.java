package io.reldas.core.internal.read;

import java.time.temporal.Temporal;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Whether a query can be dropped half read and sent again. The text is taken as it is, literals
 * included, so any doubt counts against it.
 */
final class Repeatable {
  private static final Pattern SELECT = Pattern.compile("(?i)\\s*+SELECT\\s");
  private static final Pattern DOUBTFUL = Pattern.compile("(?i)--|/\\*|[{]|;\\s*+\\S|\\bINTO\\b");

  /**
   * Each name, with its dot if it is qualified, and the parenthesis that follows it if one does.
   */
  private static final Pattern NAME =
      Pattern.compile("((?:\\.\\s*+)?[\\w$\"\\P{ASCII}]++)\\s*+(\\()?");

  /** The words before a parenthesis that call nothing, or nothing that could write. */
  private static final Set<String> HARMLESS =
      Set.of(
          "select",
          "from",
          "join",
          "on",
          "using",
          "where",
          "and",
          "or",
          "not",
          "in",
          "exists",
          "any",
          "all",
          "by",
          "having",
          "over",
          "when",
          "then",
          "else",
          "cast",
          "coalesce",
          "nullif",
          "count",
          "sum",
          "min",
          "max",
          "avg",
          "lower",
          "upper");

  private Repeatable() {}

  /** Whether it is one SELECT that calls no routine of the user's. */
  static boolean sql(String sql) {
    if (!SELECT.matcher(sql).lookingAt() || DOUBTFUL.matcher(sql).find()) {
      return false;
    }
    for (Matcher name = NAME.matcher(sql); name.find(); ) {
      if (name.group(2) != null && !HARMLESS.contains(name.group(1).toLowerCase(Locale.ROOT))) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether binding a value, or a list or map of them, leaves it fit to be bound again, as a stream
   * is not.
   */
  static boolean value(@Nullable Object value) {
    if (value == null || value instanceof Number || value instanceof String) {
      return true;
    }
    if (value instanceof Collection<?> values) {
      for (Object item : values) {
        if (!value(item)) {
          return false;
        }
      }
      return true;
    }
    if (value instanceof Map<?, ?> named) {
      return value(named.values());
    }
    return value instanceof Boolean
        || value instanceof UUID
        || value instanceof Enum<?>
        || value instanceof byte[]
        || value instanceof Temporal;
  }
}
