package io.reldas.core.internal.read;

import io.reldas.core.internal.session.Session;
import java.time.temporal.Temporal;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Whether a query can be dropped half read and sent again. The text is not parsed: a word counts
 * against it even in a literal or a comment.
 */
final class Repeatable {
  private static final Pattern QUERY = Pattern.compile("(?i)\\s*+(SELECT|WITH)\\s");

  /** A write, a second statement, or a name spelled with escapes. */
  private static final Pattern DOUBTFUL =
      Pattern.compile("(?i)\\b(INTO|UPDATE|DELETE)\\b|;\\s*+\\S|\"\"|U&\"");

  private static final Pattern WORD = Pattern.compile("[A-Za-z_\\P{ASCII}][\\w$\\P{ASCII}]*+");
  private static final Pattern CAPITAL = Pattern.compile("[A-Z]");

  private Repeatable() {}

  /** Whether it is one query that names nothing that could write. This asks the catalog. */
  static boolean sql(Session session, String sql) {
    return QUERY.matcher(sql).lookingAt()
        && !DOUBTFUL.matcher(sql).find()
        && session.dialect.areInert(session.lease.connection, names(sql));
  }

  /**
   * All that could be a name: each word, folded both ways that a server may, and what lies between
   * quotes.
   */
  private static Set<String> names(String sql) {
    Set<String> names = new HashSet<>(List.of(sql.split("\"", -1)));
    for (String word : WORD.matcher(sql).results().map(MatchResult::group).toList()) {
      names.add(word.toLowerCase(Locale.ROOT));
      names.add(
          CAPITAL.matcher(word).replaceAll(letter -> letter.group().toLowerCase(Locale.ROOT)));
    }
    return names;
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
