package io.reldas.metadata.internal.catalog;

import io.reldas.metadata.internal.catalog.TableFacts.Deferral;
import io.reldas.metadata.internal.catalog.TableFacts.Generation;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The triggers, identity kinds and constraint names of Firebird 3 and later. */
final class FirebirdExtras implements JdbcExtras {
  private static final String TRIGGERS =
      """
      SELECT RDB$TRIGGER_NAME FROM RDB$TRIGGERS WHERE RDB$RELATION_NAME = ?
        AND COALESCE(RDB$SYSTEM_FLAG, 0) = 0 AND COALESCE(RDB$TRIGGER_INACTIVE, 0) = 0
      """;

  private static final String COLUMNS =
      """
      SELECT TRIM(TRAILING FROM c.RDB$FIELD_NAME), COALESCE(c.RDB$IDENTITY_TYPE, -1),
        d.RDB$COMPUTED_BLR IS NOT NULL,
        COALESCE(c.RDB$NULL_FLAG, 0) = 0 AND COALESCE(d.RDB$NULL_FLAG, 0) = 0,
        COALESCE(c.RDB$DEFAULT_SOURCE, d.RDB$DEFAULT_SOURCE)
      FROM RDB$RELATION_FIELDS c JOIN RDB$FIELDS d ON d.RDB$FIELD_NAME = c.RDB$FIELD_SOURCE
      WHERE c.RDB$RELATION_NAME = ? ORDER BY c.RDB$FIELD_POSITION
      """;

  private static final String UNIQUE_CONSTRAINTS =
      """
      SELECT TRIM(TRAILING FROM RDB$INDEX_NAME), TRIM(TRAILING FROM RDB$CONSTRAINT_NAME)
      FROM RDB$RELATION_CONSTRAINTS WHERE RDB$RELATION_NAME = ? AND RDB$CONSTRAINT_TYPE = 'UNIQUE'
      """;

  private final Queries queries;

  FirebirdExtras(Queries queries) {
    this.queries = queries;
  }

  @Override
  public List<String> viewTexts(TableName view) throws SQLException {
    return queries.strings(
        "SELECT RDB$VIEW_SOURCE FROM RDB$RELATIONS WHERE RDB$RELATION_NAME = ?", view.name());
  }

  @Override
  public boolean triggered(@Nullable String schema, String table) throws SQLException {
    return !queries.strings(TRIGGERS, table).isEmpty();
  }

  @Override
  public List<ColumnDraft> columns(
      @Nullable String schema, String table, List<ColumnDraft> reported) throws SQLException {
    return queries.list(COLUMNS, FirebirdExtras::column, table);
  }

  private static ColumnDraft column(ResultSet row) throws SQLException {
    Generation generation =
        switch (row.getInt(2)) {
          case 0 -> Generation.IDENTITY_ALWAYS;
          case 1 -> Generation.IDENTITY;
          default -> row.getBoolean(3) ? Generation.COMPUTED : Generation.NONE;
        };
    String clause = row.getString(5);
    boolean defaulted =
        clause != null && ColumnDraft.isDefault(clause.replaceFirst("(?i)^\\s*DEFAULT", ""));
    return new ColumnDraft(row.getString(1), row.getBoolean(4), defaulted, generation);
  }

  @Override
  public Map<String, Constraint> constraints(@Nullable String schema, String table)
      throws SQLException {
    return JdbcExtras.byKey(
        queries.list(
            UNIQUE_CONSTRAINTS,
            row ->
                Map.entry(
                    row.getString(1),
                    new Constraint(row.getString(2), true, Deferral.NOT_DEFERRABLE, true)),
            table));
  }
}
