package io.reldas.metadata;

import io.reldas.metadata.internal.Names;
import io.reldas.metadata.internal.catalog.Catalog;
import io.reldas.metadata.internal.catalog.TableFacts;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import io.reldas.metadata.internal.catalog.TableFacts.UniqueFacts;
import io.reldas.metadata.internal.catalog.TableName;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a database says of the tables asked about so far, each of which is described once. */
final class Survey {
  private final Catalog catalog;
  private final Map<TableName, Optional<TableFacts>> described = new HashMap<>();
  private final Map<Optional<String>, List<TableName>> listed = new HashMap<>();

  Survey(Connection connection) throws SQLException {
    this.catalog = Catalog.of(connection);
  }

  Optional<TableFacts> describe(TableName name) throws SQLException {
    Optional<TableFacts> facts = described.get(name);
    if (facts == null) {
      facts = catalog.describe(name.schema(), name.name());
      described.put(name, facts);
      if (facts.isPresent()) {
        described.put(facts.get().name(), facts);
      }
    }
    return facts;
  }

  /** Finds a name that may begin with a schema; a table whose own name has the dot comes first. */
  Optional<TableFacts> describe(String written) throws SQLException {
    Optional<TableFacts> facts = describe(new TableName(null, written));
    int dot = written.indexOf('.');
    return facts.isPresent() || dot < 0
        ? facts
        : describe(new TableName(written.substring(0, dot), written.substring(dot + 1)));
  }

  /** Whether a table's own definition was at fault, and not the connection or a passing lock. */
  static boolean isAboutOneTable(SQLException failure) {
    // SQLite has no SQLSTATE; its code 1 is an error in SQL. MariaDB has codes for a view whose
    // tables or definer are gone.
    String state = failure.getSQLState();
    return state == null
        ? failure.getErrorCode() == 1
        : state.startsWith("42")
            || failure.getErrorCode() == 1356
            || failure.getErrorCode() == 1449;
  }

  List<TableName> tables(@Nullable String schema) throws SQLException {
    List<TableName> names = listed.get(Optional.ofNullable(schema));
    if (names == null) {
      names = catalog.tables(schema);
      listed.put(Optional.ofNullable(schema), names);
    }
    return names;
  }

  List<String> tableNames(@Nullable String schema) throws SQLException {
    return tables(schema).stream().map(TableName::name).toList();
  }

  /** The exact names of columns; one that the table lacks is left as written. */
  List<String> exact(List<String> written, TableFacts table) {
    List<String> names = columnNames(table);
    return written.stream().map(name -> catalog.match(name, names).orElse(name)).toList();
  }

  /** A name in lower case, if only the engine's folding made it upper and no sibling has that. */
  String natural(String name, Collection<String> siblings) {
    String lower = Names.fold(name);
    boolean folded = catalog.foldsToUpper() && lower.toUpperCase(Locale.ROOT).equals(name);
    return folded && !siblings.contains(lower) ? lower : name;
  }

  TableName natural(TableName name) throws SQLException {
    if (!catalog.foldsToUpper()) {
      return name;
    }
    String schema = name.schema();
    if (schema != null && tables(natural(schema, List.of())).equals(tables(schema))) {
      schema = natural(schema, List.of());
    }
    return new TableName(schema, natural(name.name(), tableNames(name.schema())));
  }

  static List<String> columnNames(TableFacts table) {
    return table.columns().stream().map(ColumnFacts::name).toList();
  }

  /**
   * The primary key, else the shortest unique key that is never null; empty if there is neither.
   */
  static List<String> key(TableFacts table) {
    if (!table.primaryKey().isEmpty()) {
      return table.primaryKey();
    }
    Set<String> required =
        table.columns().stream()
            .filter(column -> !column.nullable())
            .map(ColumnFacts::name)
            .collect(Collectors.toSet());
    return table.uniqueKeys().stream()
        .filter(key -> key.plain() && required.containsAll(key.columns()))
        .map(UniqueFacts::columns)
        .min(Comparator.comparingInt(List::size))
        .orElse(List.of());
  }
}
