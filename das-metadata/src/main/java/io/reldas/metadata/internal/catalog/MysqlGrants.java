package io.reldas.metadata.internal.catalog;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What MySQL's SHOW GRANTS proves about one table. It is the only list that has the rights of the
 * session's roles too. A right that it leaves in doubt counts as missing.
 */
final class MysqlGrants {
  private static final String NAME = "(\\*|`(?:[^`]|``)+`|\"(?:[^\"]|\"\")+\")";

  /** A line's verb, rights, database and table. */
  private static final Pattern LINE =
      Pattern.compile(
          "(GRANT|REVOKE) ((?:[^`\"]|`[^`]*`|\"[^\"]*\")+?) ON "
              + NAME
              + "\\."
              + NAME
              + " (?:TO|FROM) ");

  private final List<String> lines;
  private final TableName table;

  MysqlGrants(List<String> lines, TableName table) {
    this.lines = lines;
    this.table = table;
  }

  /** Whether the user surely has a right on the whole table. */
  boolean has(String right) {
    boolean global = false;
    boolean revoked = false;
    boolean onDatabase = false;
    boolean overruled = false;
    for (String line : lines) {
      Matcher parts = LINE.matcher(line);
      if (!parts.lookingAt()) {
        continue;
      }
      List<String> rights =
          List.of(parts.group(2).replaceAll("`[^`]*`|\"[^\"]*\"", "").split(", ?", -1));
      boolean listed = rights.contains(right) || rights.contains("ALL PRIVILEGES");
      String database = unquoted(parts.group(3));
      String name = unquoted(parts.group(4));
      if (database == null) {
        global |= listed;
      } else if (name != null) {
        if (listed && new TableName(database, name).equals(table)) {
          return true;
        }
      } else if (parts.group(1).equals("REVOKE")) {
        revoked |= listed && isDatabase(database);
      } else if (listed) {
        // A server setting decides whether patterns count, so only the name itself is proof.
        onDatabase |= isDatabase(database);
      } else {
        // Of several patterns that match, the server heeds only one.
        overruled |= matches(database);
      }
    }
    return (global && !revoked) || (onDatabase && !overruled);
  }

  private boolean isDatabase(String pattern) {
    return pattern.equals(table.schema())
        || pattern.replaceAll("\\\\([_%])", "$1").equals(table.schema());
  }

  private boolean matches(String pattern) {
    String regex =
        Pattern.compile("(?s)\\\\?(.)")
            .matcher(pattern)
            .replaceAll(
                part ->
                    switch (part.group()) {
                      case "%" -> ".*";
                      case "_" -> ".";
                      default -> Matcher.quoteReplacement(Pattern.quote(part.group(1)));
                    });
    return String.valueOf(table.schema()).matches(regex);
  }

  /** Null for the star that stands for all. */
  private static @Nullable String unquoted(String name) {
    String quote = name.substring(0, 1);
    return name.equals("*")
        ? null
        : name.substring(1, name.length() - 1).replace(quote + quote, quote);
  }
}
