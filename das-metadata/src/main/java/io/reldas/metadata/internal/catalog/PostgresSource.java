package io.reldas.metadata.internal.catalog;

import io.reldas.metadata.internal.catalog.TableFacts.Action;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import io.reldas.metadata.internal.catalog.TableFacts.Deferral;
import io.reldas.metadata.internal.catalog.TableFacts.ForeignKeyFacts;
import io.reldas.metadata.internal.catalog.TableFacts.Generation;
import io.reldas.metadata.internal.catalog.TableFacts.UniqueFacts;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** PostgreSQL 12 and later, from pg_catalog. */
final class PostgresSource implements CatalogSource {
  private static final String RELATIONS =
      """
       FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
      WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f')
        AND CASE WHEN ?::text IS NULL THEN pg_catalog.pg_table_is_visible(c.oid)
            ELSE (n.nspname = ?::name OR (?::text = 'pg_temp' AND n.oid = pg_catalog.pg_my_temp_schema()))
              AND pg_catalog.has_schema_privilege(n.oid, 'USAGE') END
      """;

  private static final String TABLES =
      "SELECT n.nspname, c.relname, pg_catalog.pg_table_is_visible(c.oid)"
          + RELATIONS
          + "AND NOT c.relispartition AND n.nspname NOT IN ('pg_catalog', 'information_schema')";

  private static final String RELATION =
      """
      SELECT n.nspname, c.relname, pg_catalog.pg_table_is_visible(c.oid), c.oid, c.relkind,
        c.relkind IN ('r', 'p')
          AND (NOT c.relrowsecurity OR pg_catalog.current_setting('row_security') = 'on'),
        EXISTS (
          WITH RECURSIVE family(id) AS (
            SELECT c.oid UNION
            SELECT i.inhrelid FROM pg_catalog.pg_inherits i JOIN family ON i.inhparent = family.id)
          SELECT FROM family
          WHERE EXISTS (SELECT FROM pg_catalog.pg_trigger
                        WHERE tgrelid = id AND NOT tgisinternal AND tgenabled <> 'D')
             OR EXISTS (SELECT FROM pg_catalog.pg_rewrite
                        WHERE ev_class = id AND ev_type <> '1' AND ev_enabled <> 'D')),
        c.relkind <> 'p' AND EXISTS (SELECT FROM pg_catalog.pg_inherits WHERE inhparent = c.oid),
        pg_catalog.has_any_column_privilege(c.oid, 'UPDATE') AND c.relkind <> 'm',
        pg_catalog.row_security_active(c.oid)
      """
          + RELATIONS
          + "AND c.relname = ?::name";

  /**
   * Follows each column's type down through its domains, gathering NOT NULL and defaults. A NOT
   * NULL that is NOT VALID does not count, as older rows may hold NULL.
   */
  private static final String COLUMNS =
      """
      WITH RECURSIVE resolved(rel, num, type, required, fallback) AS (
        SELECT a.attrelid, a.attnum, a.atttypid,
          a.attnotnull AND NOT EXISTS (SELECT FROM pg_catalog.pg_constraint
            WHERE conrelid = a.attrelid AND contype = 'n' AND conkey[1] = a.attnum AND NOT convalidated),
          pg_catalog.pg_get_expr(d.adbin, d.adrelid) COLLATE "C"
        FROM pg_catalog.pg_attribute a
          LEFT JOIN pg_catalog.pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
        WHERE a.attrelid = ?::oid AND a.attnum > 0 AND NOT a.attisdropped
        UNION ALL
        SELECT rel, num, t.typbasetype, required OR t.typnotnull, COALESCE(fallback, t.typdefault)
        FROM resolved JOIN pg_catalog.pg_type t ON t.oid = type AND t.typtype = 'd')
      SELECT a.attname, pg_catalog.format_type(type, -1), required, fallback, a.attidentity,
        a.attgenerated <> '', pg_catalog.has_column_privilege(rel, num, 'SELECT'),
        pg_catalog.pg_column_is_updatable(rel, num, true)
      FROM resolved JOIN pg_catalog.pg_attribute a ON a.attrelid = rel AND a.attnum = num
      WHERE (SELECT typtype FROM pg_catalog.pg_type WHERE oid = type) <> 'd'
      ORDER BY num
      """;

  /** A column that only later versions have is taken from the row as JSON. */
  private static final String UNIQUE_INDEXES =
      """
      SELECT (SELECT relname FROM pg_catalog.pg_class WHERE oid = i.indexrelid), i.indisprimary,
        i.indpred IS NULL AND i.indexprs IS NULL AND i.indisvalid, k.condeferrable, k.condeferred,
        %s,
        ARRAY(SELECT a.attname::text FROM pg_catalog.pg_depend d
                JOIN pg_catalog.pg_attribute a ON a.attrelid = d.refobjid AND a.attnum = d.refobjsubid
              WHERE d.classid = 'pg_catalog.pg_class'::regclass AND d.objid = i.indexrelid
                AND d.refclassid = d.classid AND d.refobjid = i.indrelid ORDER BY a.attnum),
        pg_catalog.to_jsonb(i) ->> 'indnullsnotdistinct' = 'true'
      FROM pg_catalog.pg_index i
        LEFT JOIN pg_catalog.pg_constraint k
          ON k.conrelid = i.indrelid AND k.conindid = i.indexrelid AND k.contype IN ('p', 'u')
      WHERE i.indrelid = ?::oid AND i.indisunique AND i.indisready
      ORDER BY 1
      """
          .formatted(columnNames("i.indrelid", "(i.indkey::int2[])[0:i.indnkeyatts - 1]"));

  /**
   * A key to a partitioned table has a copy for each partition, which is skipped. A NOT VALID key
   * checks new writes, so it counts as enforced; a NOT ENFORCED one has no triggers.
   */
  private static final String FOREIGN_KEYS =
      """
      SELECT n.nspname, c.relname, pg_catalog.pg_table_is_visible(c.oid), k.conname, %s, %s,
        k.confupdtype, k.confdeltype, k.condeferrable, k.condeferred,
        pg_catalog.current_setting('session_replication_role') <> 'replica'
          AND (SELECT bool_and(tgenabled <> 'D') FROM pg_catalog.pg_trigger WHERE tgconstraint = k.oid),
        pg_catalog.to_jsonb(k) ->> 'conperiod' = 'true'
      FROM pg_catalog.pg_constraint k
        JOIN pg_catalog.pg_class c ON c.oid = k.confrelid
        JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
      WHERE k.conrelid = ?::oid AND k.contype = 'f'
        AND NOT EXISTS (SELECT FROM pg_catalog.pg_constraint whole
                        WHERE whole.oid = k.conparentid AND whole.conrelid = k.conrelid)
      ORDER BY k.conname
      """
          .formatted(
              columnNames("k.conrelid", "k.conkey"), columnNames("k.confrelid", "k.confkey"));

  private static final String MAY_RUN_BLOCKS =
      "SELECT lanname FROM pg_catalog.pg_language WHERE lanname = 'plpgsql' AND"
          + " pg_catalog.has_language_privilege(oid, 'USAGE')";

  private static final Pattern NULL_DEFAULT = Pattern.compile("NULL(::[^:]+)*");

  private final Queries queries;

  PostgresSource(Queries queries) {
    this.queries = queries;
  }

  @Override
  public List<String> schemas() throws SQLException {
    return queries.strings("SELECT nspname FROM pg_catalog.pg_namespace UNION SELECT 'pg_temp'");
  }

  @Override
  public List<TableName> tables(@Nullable String schema) throws SQLException {
    return queries.list(TABLES, PostgresSource::name, schema, schema, schema);
  }

  @Override
  public List<String> viewTexts(TableName view) throws SQLException {
    return queries.strings(
        """
        SELECT pg_catalog.pg_get_viewdef(c.oid) FROM pg_catalog.pg_class c
          JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
        WHERE n.nspname = ?::name AND c.relname = ?::name
        """,
        view.schema(),
        view.name());
  }

  @Override
  public List<String> referredColumns(TableName table) throws SQLException {
    return queries.strings(
        """
        SELECT a.attname FROM pg_catalog.pg_constraint k
          JOIN pg_catalog.pg_class c ON c.oid = k.confrelid
          JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
          JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid AND a.attnum = ANY (k.confkey)
        WHERE k.contype = 'f' AND n.nspname = ?::name AND c.relname = ?::name
        """,
        table.schema(),
        table.name());
  }

  @Override
  public Optional<TableFacts> read(@Nullable String schema, String table) throws SQLException {
    List<Relation> found = queries.list(RELATION, this::relation, schema, schema, schema, table);
    if (found.isEmpty()) {
      return Optional.empty();
    }
    Relation relation = found.get(0);
    List<Index> indexes = queries.list(UNIQUE_INDEXES, PostgresSource::index, relation.oid);
    return Optional.of(
        new TableFacts(
            relation.name,
            relation.identity,
            columns(relation),
            indexes.stream()
                .filter(Index::primary)
                .flatMap(index -> index.facts.columns().stream())
                .toList(),
            Stream.concat(
                    indexes.stream().filter(index -> !index.primary).map(Index::facts),
                    PostgresExclusions.read(queries, relation.oid).stream())
                .toList(),
            List.copyOf(queries.list(FOREIGN_KEYS, PostgresSource::foreignKey, relation.oid)),
            relation.isView(),
            // What lies behind a view or a foreign table is not seen from here.
            relation.triggered || relation.isView() || relation.kind.equals("f"),
            true,
            relation.inherited,
            false,
            new TableFacts.Access(
                relation.access.lockable() && (!relation.isView() || takesLocks(relation)),
                relation.access.rowSecurity(),
                true)));
  }

  /**
   * Only the planner knows whether a view's rows can be locked: not if it groups, joins outward or
   * reads a table that its owner may not update. The handler keeps the transaction alive.
   */
  private boolean takesLocks(Relation view) throws SQLException {
    String probe =
        "BEGIN EXECUTE "
            + literal("EXPLAIN SELECT FROM " + view.quoted + " FOR NO KEY UPDATE")
            + "; EXCEPTION WHEN feature_not_supported OR insufficient_privilege OR"
            + " wrong_object_type THEN RAISE INFO 'unlockable'; WHEN OTHERS THEN NULL; END";
    if (queries.strings(MAY_RUN_BLOCKS).isEmpty()) {
      return true;
    }
    try (Statement statement = queries.connection().createStatement()) {
      statement.setEscapeProcessing(false);
      statement.execute("DO " + literal(probe));
      for (SQLWarning note = statement.getWarnings(); note != null; note = note.getNextWarning()) {
        if (String.valueOf(note.getMessage()).contains("unlockable")) {
          return false;
        }
      }
      return true;
    }
  }

  private static String literal(String text) {
    return "E'" + text.replace("\\", "\\\\").replace("'", "''") + "'";
  }

  private List<ColumnFacts> columns(Relation relation) throws SQLException {
    List<Attribute> attributes =
        queries.list(COLUMNS, row -> attribute(row, relation), relation.oid);
    // A field of a null row has the column's type, needs no privilege, and runs no view.
    List<String> expressions =
        attributes.stream()
            .map(
                a ->
                    a.selectable && relation.safeToSelect
                        ? queries.column(a.draft.name())
                        : "(NULL::" + relation.quoted + ")." + queries.quote(a.draft.name()))
            .toList();
    boolean anySelectable =
        relation.safeToSelect && attributes.stream().anyMatch(Attribute::selectable);
    Iterator<SqlType> types =
        queries.types(expressions, anySelectable ? relation.quoted : null).iterator();
    return attributes.stream()
        .map(a -> a.draft.typed(types.next(), a.castName, null, a.selectable))
        .toList();
  }

  private static Attribute attribute(ResultSet row, Relation relation) throws SQLException {
    String fallback = Objects.toString(row.getString(4), "NULL");
    String identity = row.getString(5);
    Generation generation = Generation.NONE;
    if (row.getBoolean(6) || (relation.isView() && !relation.triggered && !row.getBoolean(8))) {
      generation = Generation.COMPUTED;
    } else if (identity.equals("a")) {
      generation = Generation.IDENTITY_ALWAYS;
    } else if (identity.equals("d")
        || (fallback.startsWith("nextval(") && fallback.endsWith("::regclass)"))) {
      generation = Generation.IDENTITY;
    }
    boolean defaulted = relation.isView() || !NULL_DEFAULT.matcher(fallback).matches();
    return new Attribute(
        new ColumnDraft(row.getString(1), !row.getBoolean(3), defaulted, generation),
        row.getString(2),
        row.getBoolean(7));
  }

  private Relation relation(ResultSet row) throws SQLException {
    String quoted = queries.quote(row.getString(1), row.getString(2));
    return new Relation(
        name(row),
        new TableName(row.getString(1), row.getString(2)),
        quoted,
        row.getString(4),
        row.getString(5),
        row.getBoolean(6),
        row.getBoolean(7),
        row.getBoolean(8),
        new TableFacts.Access(row.getBoolean(9), row.getBoolean(10), true));
  }

  private static Index index(ResultSet row) throws SQLException {
    boolean plain = row.getBoolean(3);
    List<String> columns =
        Stream.concat(strings(row, 6).stream(), plain ? Stream.empty() : strings(row, 7).stream())
            .distinct()
            .toList();
    return new Index(
        row.getBoolean(2),
        new UniqueFacts(
            row.getString(1), columns, plain, deferral(row, 4), row.getBoolean(8), null));
  }

  private static ForeignKeyFacts foreignKey(ResultSet row) throws SQLException {
    return new ForeignKeyFacts(
        row.getString(4),
        strings(row, 5),
        name(row),
        strings(row, 6),
        action(row.getString(7)),
        action(row.getString(8)),
        deferral(row, 9),
        row.getBoolean(11),
        row.getBoolean(12));
  }

  private static TableName name(ResultSet row) throws SQLException {
    return new TableName(row.getBoolean(3) ? null : row.getString(1), row.getString(2));
  }

  static Deferral deferral(ResultSet row, int column) throws SQLException {
    if (!row.getBoolean(column)) {
      return Deferral.NOT_DEFERRABLE;
    }
    return row.getBoolean(column + 1) ? Deferral.INITIALLY_DEFERRED : Deferral.INITIALLY_IMMEDIATE;
  }

  private static Action action(String code) {
    return switch (code) {
      case "r" -> Action.RESTRICT;
      case "c" -> Action.CASCADE;
      case "n" -> Action.SET_NULL;
      case "d" -> Action.SET_DEFAULT;
      default -> Action.NO_ACTION;
    };
  }

  static List<String> strings(ResultSet row, int column) throws SQLException {
    return List.of((String[]) row.getArray(column).getArray());
  }

  private static String columnNames(String table, String numbers) {
    return """
    ARRAY(SELECT a.attname::text FROM unnest(%s) WITH ORDINALITY part(num, place)
            JOIN pg_catalog.pg_attribute a ON a.attrelid = %s AND a.attnum = part.num
          ORDER BY part.place)
    """
        .formatted(numbers, table);
  }

  private record Relation(
      TableName name,
      TableName identity,
      String quoted,
      String oid,
      String kind,
      boolean safeToSelect,
      boolean triggered,
      boolean inherited,
      TableFacts.Access access) {
    boolean isView() {
      return kind.equals("v") || kind.equals("m");
    }
  }

  private record Attribute(ColumnDraft draft, String castName, boolean selectable) {}

  private record Index(boolean primary, UniqueFacts facts) {}
}
