package io.reldas.metadata.internal.catalog;

import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Oracle's synonyms, through which applications often reach the tables of another schema. */
final class OracleExtras implements JdbcExtras {
  /** A schema's own synonym hides a public one. One that leads over a database link is left out. */
  private static final String SYNONYMS =
      """
      SELECT table_owner, table_name, db_link FROM all_synonyms
      WHERE owner IN (?, ?) AND synonym_name = ? ORDER BY CASE owner WHEN 'PUBLIC' THEN 1 ELSE 0 END
      """;

  private final Queries queries;

  OracleExtras(Queries queries) {
    this.queries = queries;
  }

  @Override
  public @Nullable TableName synonymTarget(@Nullable String schema, String name)
      throws SQLException {
    List<Optional<TableName>> found =
        queries.list(
            SYNONYMS,
            row ->
                row.getString(3) != null
                    ? Optional.empty()
                    : Optional.of(new TableName(row.getString(1), row.getString(2))),
            schema == null ? queries.connection().getSchema() : schema,
            schema == null ? "PUBLIC" : schema,
            name);
    return found.isEmpty() ? null : found.get(0).orElse(null);
  }
}
