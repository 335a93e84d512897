package io.reldas.metadata.internal.catalog;

import io.reldas.metadata.internal.catalog.TableFacts.Deferral;
import io.reldas.metadata.internal.catalog.TableFacts.Generation;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** H2's search path, triggers, invisible columns and domains, from its INFORMATION_SCHEMA. */
final class H2Extras implements JdbcExtras {
  private static final Pattern QUOTED = Pattern.compile("(?:\"[^\"]*+\")++");

  private static final String COLUMNS =
      """
      SELECT COLUMN_NAME, IS_NULLABLE, COLUMN_DEFAULT, COLUMN_ON_UPDATE, IDENTITY_GENERATION,
        IS_GENERATED, DOMAIN_SCHEMA, DOMAIN_NAME
      FROM INFORMATION_SCHEMA.COLUMNS WHERE TABLE_SCHEMA = ? AND TABLE_NAME = ?
      ORDER BY ORDINAL_POSITION
      """;

  private static final String DOMAIN =
      """
      SELECT DOMAIN_DEFAULT, DOMAIN_ON_UPDATE, PARENT_DOMAIN_SCHEMA, PARENT_DOMAIN_NAME
      FROM INFORMATION_SCHEMA.DOMAINS WHERE DOMAIN_SCHEMA = ? AND DOMAIN_NAME = ?
      """;

  private static final String CONSTRAINTS =
      """
      SELECT CONSTRAINT_NAME, CONSTRAINT_TYPE = 'UNIQUE', INDEX_NAME, ENFORCED = 'YES'
      FROM INFORMATION_SCHEMA.TABLE_CONSTRAINTS WHERE TABLE_SCHEMA = ? AND TABLE_NAME = ?
      """;

  private final Queries queries;

  H2Extras(Queries queries) {
    this.queries = queries;
  }

  @Override
  public List<String> searchPath() throws SQLException {
    return QUOTED
        // In Oracle mode an empty path is NULL.
        .matcher(Objects.toString(queries.strings("SELECT CURRENT_PATH").get(0), ""))
        .results()
        .map(name -> name.group().substring(1, name.group().length() - 1).replace("\"\"", "\""))
        .toList();
  }

  @Override
  public List<String> sessionTables(@Nullable String schema) throws SQLException {
    return queries.strings(
        "SELECT TABLE_NAME FROM INFORMATION_SCHEMA.TABLES WHERE TABLE_SCHEMA = ? AND TABLE_TYPE ="
            + " 'LOCAL TEMPORARY'",
        schema);
  }

  @Override
  public List<String> viewTexts(TableName view) throws SQLException {
    return queries.standardViewTexts(view);
  }

  @Override
  public boolean triggered(@Nullable String schema, String table) throws SQLException {
    String sql =
        "SELECT TRIGGER_NAME FROM INFORMATION_SCHEMA.TRIGGERS WHERE EVENT_OBJECT_SCHEMA = ? AND"
            + " EVENT_OBJECT_TABLE = ?";
    return !queries.strings(sql, schema, table).isEmpty();
  }

  @Override
  public List<ColumnDraft> columns(
      @Nullable String schema, String table, List<ColumnDraft> reported) throws SQLException {
    return queries.list(COLUMNS, this::column, schema, table);
  }

  private ColumnDraft column(ResultSet row) throws SQLException {
    Filling filling =
        filling(row.getString(3), row.getString(4), row.getString(7), row.getString(8));
    String identity = row.getString(5);
    Generation generation = filling.onUpdate != null ? Generation.ON_UPDATE : Generation.NONE;
    if (identity != null) {
      generation = identity.equals("ALWAYS") ? Generation.IDENTITY_ALWAYS : Generation.IDENTITY;
    } else if (row.getString(6).equals("ALWAYS")) {
      generation = Generation.COMPUTED;
    } else if (filling.onInsert != null && filling.onInsert.startsWith("NEXT VALUE FOR ")) {
      generation = Generation.IDENTITY;
    }
    return new ColumnDraft(
        row.getString(1),
        row.getString(2).equals("YES"),
        ColumnDraft.isDefault(filling.onInsert),
        generation);
  }

  /** What a column or domain does not say itself, it takes from the domain it is based on. */
  private Filling filling(
      @Nullable String onInsert,
      @Nullable String onUpdate,
      @Nullable String schema,
      @Nullable String domain)
      throws SQLException {
    if (domain == null) {
      return new Filling(onInsert, onUpdate);
    }
    Filling base =
        queries
            .list(
                DOMAIN,
                row ->
                    filling(row.getString(1), row.getString(2), row.getString(3), row.getString(4)),
                schema,
                domain)
            .get(0);
    return new Filling(
        onInsert != null ? onInsert : base.onInsert, onUpdate != null ? onUpdate : base.onUpdate);
  }

  @Override
  public Map<String, Constraint> constraints(@Nullable String schema, String table)
      throws SQLException {
    return JdbcExtras.byKey(
        queries.list(
            CONSTRAINTS,
            row ->
                Map.entry(
                    row.getString(row.getBoolean(2) ? 3 : 1),
                    new Constraint(
                        row.getString(1),
                        row.getBoolean(2),
                        Deferral.NOT_DEFERRABLE,
                        row.getBoolean(4))),
            schema,
            table));
  }

  /** The column that says so came with H2 2.2, as did the feature. */
  @Override
  public Set<String> indexesHoldingNulls(@Nullable String schema, String table)
      throws SQLException {
    DatabaseMetaData database = queries.connection().getMetaData();
    if (database.getDatabaseMajorVersion() == 2 && database.getDatabaseMinorVersion() < 2) {
      return Set.of();
    }
    String sql =
        "SELECT INDEX_NAME FROM INFORMATION_SCHEMA.INDEXES WHERE TABLE_SCHEMA = ? AND TABLE_NAME ="
            + " ? AND NULLS_DISTINCT <> 'YES'";
    return Set.copyOf(queries.strings(sql, schema, table));
  }

  private record Filling(@Nullable String onInsert, @Nullable String onUpdate) {}
}
