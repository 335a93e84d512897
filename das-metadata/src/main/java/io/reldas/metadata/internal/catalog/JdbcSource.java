package io.reldas.metadata.internal.catalog;

import io.reldas.metadata.internal.catalog.JdbcExtras.Constraint;
import io.reldas.metadata.internal.catalog.TableFacts.Action;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import io.reldas.metadata.internal.catalog.TableFacts.Deferral;
import io.reldas.metadata.internal.catalog.TableFacts.ForeignKeyFacts;
import io.reldas.metadata.internal.catalog.TableFacts.Generation;
import io.reldas.metadata.internal.catalog.TableFacts.UniqueFacts;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Any engine, from {@link DatabaseMetaData}. Names given to it are patterns, and not every driver
 * can escape {@code _}, so each answer is checked against the exact name.
 */
final class JdbcSource implements CatalogSource {
  private static final Pattern NOT_A_USER_TABLE =
      Pattern.compile("SYSTEM|INDEX|SEQUENCE|TYPE$|SYNONYM|ALIAS");

  private final Queries queries;
  private final JdbcExtras extras;
  private final DatabaseMetaData database;

  JdbcSource(Queries queries, JdbcExtras extras) throws SQLException {
    this.queries = queries;
    this.extras = extras;
    this.database = queries.connection().getMetaData();
  }

  @Override
  public List<String> schemas() throws SQLException {
    return Queries.drain(database.getSchemas(), row -> row.getString("TABLE_SCHEM"));
  }

  @Override
  public List<TableName> tables(@Nullable String schema) throws SQLException {
    Map<String, Stored> reachable = new HashMap<>();
    search(null, null).forEach(stored -> reachable.putIfAbsent(stored.table, stored));
    Collection<Stored> listed = schema == null ? reachable.values() : search(schema, null);
    return listed.stream()
        .map(
            stored ->
                new TableName(
                    stored.equals(reachable.get(stored.table)) ? null : stored.schema,
                    stored.table))
        .toList();
  }

  @Override
  public List<String> viewTexts(TableName view) throws SQLException {
    return extras.viewTexts(view);
  }

  @Override
  public List<String> referredColumns(TableName table) throws SQLException {
    return Queries.drain(
        database.getExportedKeys(null, table.schema(), table.name()),
        row -> row.getString("PKCOLUMN_NAME"));
  }

  @Override
  public Optional<TableFacts> read(@Nullable String schema, String table) throws SQLException {
    // Firebird fails on a name that is longer than any can be.
    int longest = database.getMaxTableNameLength();
    List<Stored> found =
        longest > 0 && table.length() > longest ? List.of() : search(schema, table);
    Stored stored = found.isEmpty() ? behindSynonym(schema, table) : found.get(0);
    if (stored == null) {
      return Optional.empty();
    }
    boolean view = stored.type.contains("VIEW");
    List<ColumnFacts> columns = columns(stored, view);
    List<String> primaryKey = primaryKey(stored);
    Map<String, Constraint> constraints = extras.constraints(stored.schema, stored.table);
    return Optional.of(
        new TableFacts(
            schema == null ? new TableName(null, table) : name(schema, table),
            new TableName(stored.schema, stored.table),
            columns,
            primaryKey,
            view ? List.of() : uniqueKeys(stored, columns, primaryKey, constraints),
            view ? List.of() : foreignKeys(stored, constraints),
            view,
            view || extras.triggered(stored.schema, stored.table),
            database.supportsTransactions(),
            false,
            false,
            TableFacts.Access.UNLIMITED));
  }

  private @Nullable Stored behindSynonym(@Nullable String schema, String name) throws SQLException {
    Set<TableName> seen = new HashSet<>();
    TableName target = extras.synonymTarget(schema, name);
    while (target != null && seen.add(target)) {
      List<Stored> found = search(target.schema(), target.name());
      if (!found.isEmpty()) {
        return found.get(0);
      }
      target = extras.synonymTarget(target.schema(), target.name());
    }
    return null;
  }

  /** The tables of one name, or all, in a schema or else in the order the connection searches. */
  private List<Stored> search(@Nullable String schema, @Nullable String table) throws SQLException {
    Set<@Nullable String> path = new LinkedHashSet<>();
    path.add(schema != null ? schema : queries.connection().getSchema());
    if (schema == null) {
      path.addAll(extras.searchPath());
    }
    List<Stored> found = new ArrayList<>();
    for (String place : path) {
      Queries.drain(
              database.getTables(
                  catalog(), pattern(place), table == null ? "%" : pattern(table), null),
              row ->
                  new Stored(
                      row.getString("TABLE_SCHEM"),
                      row.getString("TABLE_NAME"),
                      row.getString("TABLE_TYPE")))
          .stream()
          .filter(
              stored ->
                  (place == null || place.equals(stored.schema))
                      && (table == null || table.equals(stored.table)))
          .filter(stored -> !NOT_A_USER_TABLE.matcher(stored.type).find())
          .forEach(found::add);
      if (table == null || found.isEmpty()) {
        extras.sessionTables(place).stream()
            .filter(name -> table == null || table.equals(name))
            .forEach(name -> found.add(new Stored(place, name, "TABLE")));
      }
    }
    return found;
  }

  private TableName name(@Nullable String schema, String table) throws SQLException {
    if (schema == null || schema.equals(queries.connection().getSchema())) {
      return new TableName(null, table);
    }
    List<Stored> unqualified = search(null, table);
    boolean reached = !unqualified.isEmpty() && schema.equals(unqualified.get(0).schema);
    return new TableName(reached ? null : schema, table);
  }

  private List<ColumnFacts> columns(Stored stored, boolean view) throws SQLException {
    List<ColumnDraft> reported = new ArrayList<>();
    try (ResultSet row =
        database.getColumns(catalog(), pattern(stored.schema), pattern(stored.table), "%")) {
      while (row.next()) {
        if (Objects.equals(stored.schema, row.getString("TABLE_SCHEM"))
            && stored.table.equals(row.getString("TABLE_NAME"))) {
          reported.add(column(row));
        }
      }
    }
    List<ColumnDraft> drafts = extras.columns(stored.schema, stored.table, reported);
    Iterator<SqlType> types =
        types(stored, drafts.stream().map(draft -> queries.column(draft.name())).toList())
            .iterator();
    return drafts.stream()
        .map(
            draft ->
                new ColumnDraft(
                    draft.name(), draft.nullable(), draft.defaulted() || view, draft.generation()))
        .map(draft -> draft.typed(types.next(), null, null))
        .toList();
  }

  /**
   * JDBC cannot tell what a user may select, since grants also come through roles. These engines
   * keep a transaction alive after a refusal, so the columns are then tried one by one.
   */
  private List<SqlType> types(Stored stored, List<String> columns) throws SQLException {
    try {
      return queries.types(columns, queries.quote(stored.schema, stored.table));
    } catch (SQLException e) {
      if (!Set.of("42500", "42501", "42502", "28000", "90096")
          .contains(String.valueOf(e.getSQLState()))) {
        throw e;
      }
      if (columns.size() == 1) {
        return List.of(ColumnDraft.unreadable());
      }
      List<SqlType> types = new ArrayList<>();
      for (String column : columns) {
        types.addAll(types(stored, List.of(column)));
      }
      return types;
    }
  }

  private static ColumnDraft column(ResultSet row) throws SQLException {
    String name = row.getString("COLUMN_NAME");
    boolean nullable = row.getInt("NULLABLE") != DatabaseMetaData.columnNoNulls;
    boolean defaulted = ColumnDraft.isDefault(row.getString("COLUMN_DEF"));
    Generation generation = Generation.NONE;
    if (saysYes(row, "IS_AUTOINCREMENT")) {
      generation = Generation.IDENTITY;
    } else if (saysYes(row, "IS_GENERATEDCOLUMN")) {
      generation = Generation.COMPUTED;
    }
    return new ColumnDraft(name, nullable, defaulted, generation);
  }

  /** Older drivers lack the later columns. */
  private static boolean saysYes(ResultSet row, String label) throws SQLException {
    ResultSetMetaData columns = row.getMetaData();
    for (int column = columns.getColumnCount(); column > 0; column--) {
      if (label.equalsIgnoreCase(columns.getColumnLabel(column))) {
        return "YES".equals(row.getString(column));
      }
    }
    return false;
  }

  private List<String> primaryKey(Stored stored) throws SQLException {
    return Queries.drain(
            database.getPrimaryKeys(catalog(), stored.schema, stored.table),
            row -> Map.entry(row.getString("COLUMN_NAME"), row.getInt("KEY_SEQ")))
        .stream()
        .sorted(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .toList();
  }

  private List<UniqueFacts> uniqueKeys(
      Stored stored,
      List<ColumnFacts> tableColumns,
      List<String> primaryKey,
      Map<String, Constraint> constraints)
      throws SQLException {
    List<IndexPart> parts =
        Queries.drain(
            database.getIndexInfo(catalog(), stored.schema, stored.table, false, true),
            row ->
                new IndexPart(
                    !row.getBoolean("NON_UNIQUE"),
                    Objects.toString(row.getString("INDEX_NAME"), ""),
                    row.getString("COLUMN_NAME"),
                    row.getString("FILTER_CONDITION") != null));
    // For an expression, drivers give its text, a made-up name or null.
    List<String> known = tableColumns.stream().map(ColumnFacts::name).toList();
    Set<String> holdingNulls = extras.indexesHoldingNulls(stored.schema, stored.table);
    List<UniqueFacts> keys = new ArrayList<>();

    for (List<IndexPart> index : Queries.groups(parts, IndexPart::index)) {
      IndexPart first = index.get(0);
      // A deferrable constraint must hold duplicates for a while, so its index is not unique.
      Constraint constraint =
          constraints.getOrDefault(
              first.index, new Constraint(first.index, false, Deferral.NOT_DEFERRABLE, true));
      List<String> columns =
          index.stream()
              .flatMap(part -> Stream.ofNullable(part.column))
              .filter(known::contains)
              .toList();
      boolean plain = !first.partial && columns.size() == index.size();
      boolean primary = plain && columns.equals(primaryKey);
      if (!first.index.isEmpty() && (first.unique || constraint.unique()) && !primary) {
        keys.add(
            new UniqueFacts(
                constraint.name(),
                columns,
                plain,
                constraint.deferral(),
                holdingNulls.contains(first.index),
                null));
      }
    }
    return List.copyOf(keys);
  }

  private List<ForeignKeyFacts> foreignKeys(Stored stored, Map<String, Constraint> constraints)
      throws SQLException {
    List<Imported> rows =
        Queries.drain(
            database.getImportedKeys(catalog(), stored.schema, stored.table), JdbcSource::imported);
    // Keys to one table arrive interleaved; where they have no names, only their turn parts them.
    Map<List<?>, Integer> turns = new HashMap<>();
    Function<Imported, Object> identity =
        row ->
            List.of(
                row.part.name(),
                row.part.target(),
                turns.merge(
                    List.of(row.part.name(), row.part.target(), row.place), 1, Integer::sum));
    Map<String, Action> updateActions = extras.updateActions(stored.schema, stored.table);
    List<ForeignKeyFacts> keys = new ArrayList<>();
    for (List<Imported> key : Queries.groups(rows, identity)) {
      KeyPart first = key.get(0).part;
      TableName target = name(first.target().schema(), first.target().name());
      List<KeyPart> parts =
          key.stream()
              .sorted(Comparator.comparingInt(Imported::place))
              .map(
                  row ->
                      new KeyPart(
                          first.name(),
                          row.part.column(),
                          target,
                          row.part.targetColumn(),
                          updateActions.getOrDefault(first.name(), first.onUpdate()),
                          first.onDelete()))
              .toList();
      Constraint constraint = constraints.get(first.name());
      keys.add(
          KeyPart.join(parts, key.get(0).deferral, constraint == null || constraint.enforced()));
    }
    return List.copyOf(keys);
  }

  private static Imported imported(ResultSet row) throws SQLException {
    TableName target = new TableName(row.getString("PKTABLE_SCHEM"), row.getString("PKTABLE_NAME"));
    KeyPart part =
        new KeyPart(
            Objects.toString(row.getString("FK_NAME"), ""),
            row.getString("FKCOLUMN_NAME"),
            target,
            row.getString("PKCOLUMN_NAME"),
            action(row.getInt("UPDATE_RULE")),
            action(row.getInt("DELETE_RULE")));
    Deferral deferral =
        switch (row.getInt("DEFERRABILITY")) {
          case DatabaseMetaData.importedKeyInitiallyDeferred -> Deferral.INITIALLY_DEFERRED;
          case DatabaseMetaData.importedKeyInitiallyImmediate -> Deferral.INITIALLY_IMMEDIATE;
          default -> Deferral.NOT_DEFERRABLE;
        };
    return new Imported(part, row.getInt("KEY_SEQ"), deferral);
  }

  private static Action action(int rule) {
    return switch (rule) {
      case DatabaseMetaData.importedKeyCascade -> Action.CASCADE;
      case DatabaseMetaData.importedKeyRestrict -> Action.RESTRICT;
      case DatabaseMetaData.importedKeySetNull -> Action.SET_NULL;
      case DatabaseMetaData.importedKeySetDefault -> Action.SET_DEFAULT;
      default -> Action.NO_ACTION;
    };
  }

  private @Nullable String catalog() throws SQLException {
    return queries.connection().getCatalog();
  }

  private @Nullable String pattern(@Nullable String name) throws SQLException {
    String escape = Objects.toString(database.getSearchStringEscape(), "");
    return name == null
        ? null
        : name.replace(escape, escape + escape)
            .replace("_", escape + "_")
            .replace("%", escape + "%");
  }

  private record Stored(@Nullable String schema, String table, String type) {}

  private record IndexPart(
      boolean unique, String index, @Nullable String column, boolean partial) {}

  private record Imported(KeyPart part, int place, Deferral deferral) {}
}
