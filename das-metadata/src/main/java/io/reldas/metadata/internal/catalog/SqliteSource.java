package io.reldas.metadata.internal.catalog;

import io.reldas.metadata.internal.catalog.TableFacts.Deferral;
import io.reldas.metadata.internal.catalog.TableFacts.ForeignKeyFacts;
import io.reldas.metadata.internal.catalog.TableFacts.Generation;
import io.reldas.metadata.internal.catalog.TableFacts.UniqueFacts;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** SQLite 3.37 and later, from its pragmas. The engine itself matches names in any ASCII case. */
final class SqliteSource implements CatalogSource {
  /** In the order in which SQLite looks for an unqualified name. */
  private static final String TABLES =
      """
      SELECT l.schema, l.name, l.type
      FROM pragma_table_list%s l JOIN pragma_database_list d ON d.name = l.schema
      WHERE l.type <> 'shadow' AND l.name NOT LIKE 'sqlite!_%%' ESCAPE '!'
      ORDER BY d.name <> 'temp', d.seq
      """;

  private static final String COLUMNS =
      "SELECT name, \"notnull\", dflt_value, pk, hidden, type FROM pragma_table_xinfo(?, ?) WHERE"
          + " hidden <> 1";

  private static final String INDEXES =
      """
      SELECT l.name, l.origin = 'pk', l.partial, i.name,
        (SELECT sql FROM %s.sqlite_master WHERE type = 'index' AND name = l.name)
      FROM pragma_index_list(?, ?) l JOIN pragma_index_info(l.name, ?) i
      WHERE l."unique" ORDER BY l.name, i.seqno
      """;

  private static final String DEFINITION =
      """
      SELECT (SELECT sql FROM %1$s.sqlite_master WHERE type = 'table' AND name = ?1),
        EXISTS (SELECT 1 FROM (SELECT type, tbl_name FROM %1$s.sqlite_master
                               UNION ALL SELECT type, tbl_name FROM sqlite_temp_master)
                WHERE type = 'trigger' AND tbl_name = ?1 COLLATE NOCASE),
        (SELECT foreign_keys FROM pragma_foreign_keys)
      """;

  /** Keys are numbered from the last one written. A target column left out is the primary key's. */
  private static final String FOREIGN_KEYS =
      """
      SELECT k.id, k."from", k."table", k.on_update, k.on_delete,
        COALESCE((SELECT c.name FROM pragma_table_xinfo(k."table", ?2) c
                  WHERE c.name = k."to" COLLATE NOCASE OR (k."to" IS NULL AND c.pk = k.seq + 1)),
                 k."to", '')
      FROM pragma_foreign_key_list(?1, ?2) k ORDER BY k.id DESC, k.seq
      """;

  private final Queries queries;

  SqliteSource(Queries queries) {
    this.queries = queries;
  }

  @Override
  public List<String> schemas() throws SQLException {
    return queries.strings("SELECT name FROM pragma_database_list");
  }

  @Override
  public List<TableName> tables(@Nullable String schema) throws SQLException {
    List<TableName> names = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (Stored stored : queries.list(TABLES.formatted(""), SqliteSource::stored)) {
      boolean first = seen.add(asciiFolded(stored.table));
      if (schema == null ? first : stored.schema.equals(schema)) {
        names.add(new TableName(first ? null : stored.schema, stored.table));
      }
    }
    return names;
  }

  @Override
  public List<String> viewTexts(TableName view) throws SQLException {
    return queries.strings(
        "SELECT sql FROM "
            + queries.quote(String.valueOf(view.schema()))
            + ".sqlite_master WHERE type = 'view' AND name = ?",
        view.name());
  }

  /** A key that names no column refers to the primary key. */
  @Override
  public List<String> referredColumns(TableName table) throws SQLException {
    return queries.strings(
        """
        SELECT c.name
        FROM %s.sqlite_master t, pragma_foreign_key_list(t.name, ?1) k, pragma_table_xinfo(?2, ?1) c
        WHERE t.type = 'table' AND k."table" = ?2 COLLATE NOCASE
          AND (c.name = k."to" COLLATE NOCASE OR (k."to" IS NULL AND c.pk > 0))
        """
            .formatted(queries.quote(String.valueOf(table.schema()))),
        table.schema(),
        table.name());
  }

  @Override
  public Optional<TableFacts> read(@Nullable String schema, String table) throws SQLException {
    Located located = locate(schema, table);
    if (located == null) {
      return Optional.empty();
    }
    Stored stored = located.stored;
    List<Field> fields = queries.list(COLUMNS, SqliteSource::field, stored.table, stored.schema);
    List<String> names = fields.stream().map(Field::name).toList();
    List<String> primaryKey =
        fields.stream()
            .filter(field -> field.keyPlace > 0)
            .sorted(Comparator.comparingInt(Field::keyPlace))
            .map(Field::name)
            .toList();
    List<IndexPart> indexes =
        queries.list(
            INDEXES.formatted(queries.quote(stored.schema)),
            row ->
                new IndexPart(
                    row.getString(1),
                    row.getBoolean(2),
                    row.getBoolean(3),
                    row.getString(4),
                    row.getString(5)),
            stored.table,
            stored.schema,
            stored.schema);
    // Every primary key has an index of its own, except one that is an alias of the rowid.
    boolean rowid = stored.type.equals("table") && indexes.stream().noneMatch(IndexPart::primary);
    boolean view = stored.type.equals("view");
    Definition definition =
        queries
            .list(
                DEFINITION.formatted(queries.quote(stored.schema)),
                row ->
                    new Definition(
                        Objects.toString(row.getString(1), ""),
                        row.getBoolean(2),
                        row.getBoolean(3)),
                stored.table)
            .get(0);
    return Optional.of(
        new TableFacts(
            located.name,
            new TableName(stored.schema, stored.table),
            fields.stream()
                .map(
                    field ->
                        field
                            .draft(rowid, view)
                            .typed(SqlType.declared(field.type), null, null, true))
                .toList(),
            primaryKey,
            uniqueKeys(indexes, names),
            foreignKeys(stored, definition),
            view,
            definition.triggered || !stored.type.equals("table"),
            true,
            false,
            new SqliteDefinition(definition.sql).resolvesConflicts(),
            TableFacts.Access.UNLIMITED));
  }

  private @Nullable Located locate(@Nullable String schema, String table) throws SQLException {
    List<Stored> namesakes = queries.list(TABLES.formatted("(?)"), SqliteSource::stored, table);
    for (int i = 0; i < namesakes.size(); i++) {
      Stored stored = namesakes.get(i);
      if (schema == null || stored.schema.equals(schema)) {
        return new Located(stored, new TableName(i == 0 ? null : stored.schema, stored.table));
      }
    }
    return null;
  }

  private static List<UniqueFacts> uniqueKeys(List<IndexPart> parts, List<String> tableColumns) {
    List<UniqueFacts> keys = new ArrayList<>();
    for (List<IndexPart> index : Queries.groups(parts, IndexPart::index)) {
      IndexPart first = index.get(0);
      List<String> columns =
          index.stream().flatMap(part -> Stream.ofNullable(part.column)).toList();
      boolean plain = !first.partial && columns.size() == index.size();
      if (!plain && first.sql != null) {
        columns =
            Stream.concat(
                    columns.stream(),
                    new SqliteDefinition(first.sql).mentioned(tableColumns).stream())
                .distinct()
                .toList();
      }
      if (!first.primary) {
        keys.add(new UniqueFacts(first.index, columns, plain, Deferral.NOT_DEFERRABLE));
      }
    }
    return List.copyOf(keys);
  }

  private List<ForeignKeyFacts> foreignKeys(Stored stored, Definition definition)
      throws SQLException {
    List<Reference> references =
        queries.list(
            FOREIGN_KEYS,
            row ->
                new Reference(
                    row.getInt(1),
                    row.getString(2),
                    row.getString(3),
                    row.getString(4),
                    row.getString(5),
                    row.getString(6)),
            stored.table,
            stored.schema);
    Iterator<SqliteDefinition.Clause> clauses =
        new SqliteDefinition(definition.sql).foreignKeys().iterator();
    List<ForeignKeyFacts> keys = new ArrayList<>();
    for (List<Reference> key : Queries.groups(references, Reference::id)) {
      SqliteDefinition.Clause clause = clauses.next();
      // SQLite lets a key name a table that is not there.
      Located located = locate(stored.schema, key.get(0).table);
      TableName target =
          located != null ? located.name : new TableName(stored.schema, key.get(0).table);
      List<KeyPart> parts =
          key.stream()
              .map(
                  part ->
                      new KeyPart(
                          clause.name(),
                          part.from,
                          target,
                          part.to,
                          KeyPart.action(part.onUpdate),
                          KeyPart.action(part.onDelete)))
              .toList();
      keys.add(KeyPart.join(parts, clause.deferral(), definition.checksKeys));
    }
    return List.copyOf(keys);
  }

  private static String asciiFolded(String name) {
    StringBuilder folded = new StringBuilder();
    name.chars().forEach(c -> folded.append((char) (c < 128 ? Character.toLowerCase(c) : c)));
    return folded.toString();
  }

  private static Stored stored(ResultSet row) throws SQLException {
    return new Stored(row.getString(1), row.getString(2), row.getString(3));
  }

  private static Field field(ResultSet row) throws SQLException {
    return new Field(
        row.getString(1),
        row.getBoolean(2),
        ColumnDraft.isDefault(row.getString(3)),
        row.getInt(4),
        row.getInt(5) > 1,
        row.getString(6));
  }

  private record Stored(String schema, String table, String type) {}

  private record Located(Stored stored, TableName name) {}

  private record Definition(String sql, boolean triggered, boolean checksKeys) {}

  private record Field(
      String name,
      boolean required,
      boolean defaulted,
      int keyPlace,
      boolean computed,
      String type) {
    ColumnDraft draft(boolean keyIsRowid, boolean view) {
      if (keyIsRowid && keyPlace > 0) {
        return new ColumnDraft(name, false, true, Generation.IDENTITY);
      }
      return new ColumnDraft(
          name, !required, defaulted || view, computed ? Generation.COMPUTED : Generation.NONE);
    }
  }

  private record IndexPart(
      String index,
      boolean primary,
      boolean partial,
      @Nullable String column,
      @Nullable String sql) {}

  private record Reference(
      int id, String from, String table, String onUpdate, String onDelete, String to) {}
}
