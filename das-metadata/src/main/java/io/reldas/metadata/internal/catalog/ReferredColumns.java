package io.reldas.metadata.internal.catalog;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;

/**
 * Finds the columns of a table that foreign keys refer to. It takes a search of all tables, which
 * is why it is no part of {@link TableFacts}.
 */
public final class ReferredColumns {
  private static final String POSTGRESQL =
      """
      SELECT a.attname FROM pg_catalog.pg_constraint k
        JOIN pg_catalog.pg_class c ON c.oid = k.confrelid
        JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
        JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid AND a.attnum = ANY (k.confkey)
      WHERE k.contype = 'f' AND n.nspname = ?::name AND c.relname = ?::name
      """;

  private static final String MARIADB =
      """
      SELECT referenced_column_name FROM information_schema.key_column_usage
      WHERE referenced_table_schema = ? AND referenced_table_name = ?
      """;

  /** A key that names no column refers to the primary key. */
  private static final String SQLITE =
      """
      SELECT c.name
      FROM %s.sqlite_master t, pragma_foreign_key_list(t.name, ?1) k, pragma_table_xinfo(?2, ?1) c
      WHERE t.type = 'table' AND k."table" = ?2 COLLATE NOCASE
        AND (c.name = k."to" COLLATE NOCASE OR (k."to" IS NULL AND c.pk > 0))
      """;

  private ReferredColumns() {}

  /** The exact names of those columns, for a table given with its schema. */
  public static Set<String> of(Connection connection, TableName table) throws SQLException {
    Queries queries = new Queries(connection);
    List<String> names =
        switch (Product.of(connection.getMetaData())) {
          case POSTGRESQL -> queries.strings(POSTGRESQL, table.schema(), table.name());
          case MARIADB -> queries.strings(MARIADB, table.schema(), table.name());
          case SQLITE ->
              queries.strings(
                  SQLITE.formatted(queries.quote(String.valueOf(table.schema()))),
                  table.schema(),
                  table.name());
          case H2, OTHER ->
              Queries.drain(
                  connection.getMetaData().getExportedKeys(null, table.schema(), table.name()),
                  row -> row.getString("PKCOLUMN_NAME"));
        };
    return Set.copyOf(names);
  }
}
