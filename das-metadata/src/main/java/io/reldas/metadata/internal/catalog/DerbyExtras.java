package io.reldas.metadata.internal.catalog;

import io.reldas.metadata.internal.catalog.TableFacts.Action;
import io.reldas.metadata.internal.catalog.TableFacts.Deferral;
import io.reldas.metadata.internal.catalog.TableFacts.Generation;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Derby's triggers, identity kinds and deferrable unique constraints, from its SYS tables. */
final class DerbyExtras implements JdbcExtras {
  private static final String OF_TABLE =
      """
       = (SELECT t.TABLEID FROM SYS.SYSTABLES t JOIN SYS.SYSSCHEMAS s ON s.SCHEMAID = t.SCHEMAID
          WHERE s.SCHEMANAME = ? AND t.TABLENAME = ?)
      """;

  private static final String UNIQUE_CONSTRAINTS =
      """
      SELECT i.CONGLOMERATENAME, c.CONSTRAINTNAME, c.STATE
      FROM SYS.SYSCONSTRAINTS c JOIN SYS.SYSKEYS k ON k.CONSTRAINTID = c.CONSTRAINTID
        JOIN SYS.SYSCONGLOMERATES i ON i.CONGLOMERATEID = k.CONGLOMERATEID
      WHERE c.TYPE = 'U' AND c.TABLEID
      """
          + OF_TABLE;

  /** The driver derives a key's update rule from its delete rule. */
  private static final String UPDATE_RULES =
      """
      SELECT c.CONSTRAINTNAME, k.UPDATERULE = 'S'
      FROM SYS.SYSCONSTRAINTS c JOIN SYS.SYSFOREIGNKEYS k ON k.CONSTRAINTID = c.CONSTRAINTID
      WHERE c.TABLEID
      """
          + OF_TABLE;

  private final Queries queries;

  DerbyExtras(Queries queries) {
    this.queries = queries;
  }

  @Override
  public List<String> viewTexts(TableName view) throws SQLException {
    return queries.strings(
        """
        SELECT v.VIEWDEFINITION FROM SYS.SYSVIEWS v JOIN SYS.SYSTABLES t ON t.TABLEID = v.TABLEID
          JOIN SYS.SYSSCHEMAS s ON s.SCHEMAID = t.SCHEMAID WHERE s.SCHEMANAME = ? AND t.TABLENAME = ?
        """,
        view.schema(),
        view.name());
  }

  @Override
  public boolean triggered(@Nullable String schema, String table) throws SQLException {
    return !queries
        .strings("SELECT TRIGGERNAME FROM SYS.SYSTRIGGERS WHERE TABLEID" + OF_TABLE, schema, table)
        .isEmpty();
  }

  @Override
  public List<ColumnDraft> columns(
      @Nullable String schema, String table, List<ColumnDraft> reported) throws SQLException {
    List<String> always =
        queries.strings(
            "SELECT COLUMNNAME FROM SYS.SYSCOLUMNS WHERE AUTOINCREMENTINC IS NOT NULL AND"
                + " COLUMNDEFAULT IS NULL AND REFERENCEID"
                + OF_TABLE,
            schema,
            table);
    return reported.stream()
        .map(
            column ->
                always.contains(column.name())
                    ? new ColumnDraft(column.name(), false, true, Generation.IDENTITY_ALWAYS)
                    : column)
        .toList();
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
                    new Constraint(row.getString(2), true, deferral(row.getString(3)), true)),
            schema,
            table));
  }

  @Override
  public Map<String, Action> updateActions(@Nullable String schema, String table)
      throws SQLException {
    return JdbcExtras.byKey(
        queries.list(
            UPDATE_RULES,
            row ->
                Map.entry(row.getString(1), row.getBoolean(2) ? Action.RESTRICT : Action.NO_ACTION),
            schema,
            table));
  }

  private static Deferral deferral(String state) {
    return switch (state) {
      case "e" -> Deferral.INITIALLY_DEFERRED;
      case "i" -> Deferral.INITIALLY_IMMEDIATE;
      default -> Deferral.NOT_DEFERRABLE;
    };
  }
}
