package io.reldas.metadata.internal.catalog;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the query that defines a view. */
public final class ViewQueries {
  private static final String POSTGRESQL =
      """
      SELECT pg_catalog.pg_get_viewdef(c.oid) FROM pg_catalog.pg_class c
      JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
      WHERE n.nspname = ?::name AND c.relname = ?::name
      """;

  private static final String STANDARD =
      "SELECT VIEW_DEFINITION FROM INFORMATION_SCHEMA.VIEWS WHERE TABLE_SCHEMA = ? AND TABLE_NAME ="
          + " ?";

  private static final String DERBY =
      """
      SELECT v.VIEWDEFINITION FROM SYS.SYSVIEWS v JOIN SYS.SYSTABLES t ON t.TABLEID = v.TABLEID
      JOIN SYS.SYSSCHEMAS s ON s.SCHEMAID = t.SCHEMAID WHERE s.SCHEMANAME = ? AND t.TABLENAME = ?
      """;

  private static final String FIREBIRD =
      "SELECT RDB$VIEW_SOURCE FROM RDB$RELATIONS WHERE RDB$RELATION_NAME = ?";

  /** Some engines keep the whole statement. A name with AS in it gives a text that is no query. */
  private static final Pattern CREATE = Pattern.compile("(?is)\\A\\s*CREATE\\b.*?\\bAS\\b");

  private ViewQueries() {}

  /**
   * The query of a view that is given with its schema; null if this user or engine does not show
   * it.
   */
  public static @Nullable String of(Connection connection, TableName view) throws SQLException {
    Queries queries = new Queries(connection);
    DatabaseMetaData database = connection.getMetaData();
    String product = database.getDatabaseProductName();
    List<String> texts =
        switch (Product.of(database)) {
          case POSTGRESQL -> queries.strings(POSTGRESQL, view.schema(), view.name());
          case MARIADB, H2 -> queries.strings(STANDARD, view.schema(), view.name());
          case SQLITE ->
              queries.strings(
                  "SELECT sql FROM "
                      + queries.quote(String.valueOf(view.schema()))
                      + ".sqlite_master WHERE type = 'view' AND name = ?",
                  view.name());
          case OTHER ->
              product.contains("Derby")
                  ? queries.strings(DERBY, view.schema(), view.name())
                  : product.startsWith("Firebird")
                      ? queries.strings(FIREBIRD, view.name())
                      : List.of();
        };
    return texts.stream()
        .filter(text -> text != null && !text.isBlank())
        .map(text -> CREATE.matcher(text).replaceFirst(""))
        .findFirst()
        .orElse(null);
  }
}
