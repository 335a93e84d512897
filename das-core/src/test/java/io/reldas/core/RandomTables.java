package io.reldas.core;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A small random schema for {@link RandomQuery}. Its tables share column names and key values, so
 * that a value or a parent taken from the wrong place still looks plausible.
 */
final class RandomTables {
  /** A foreign key of one column. It has no constraint, so some rows point at nothing. */
  record Key(Table from, String column, Table to, String target) {}

  /** One table. Every column but {@code name} is an integer. */
  static final class Table {
    final String name;
    final List<String> key;
    final List<String> columns = new ArrayList<>();
    Key container;

    Table(String name, List<String> key) {
      this.name = name;
      this.key = key;
      columns.addAll(key);
      columns.addAll(List.of("name", "a", "num", "v"));
    }
  }

  static final int ROWS = 5;

  final List<Table> tables = new ArrayList<>();
  final List<Key> keys = new ArrayList<>();
  private final Random random;

  RandomTables(Random random) {
    this.random = random;
    for (int i = 0, count = 2 + random.nextInt(3); i < count; i++) {
      String id = random.nextBoolean() ? "id" : "t" + i + "_id";
      tables.add(new Table("t" + i, random.nextInt(5) == 0 ? List.of(id, "part") : List.of(id)));
    }
    for (Table table : tables) {
      for (int i = 0, count = 1 + random.nextInt(2); i < count; i++) {
        addKey(table, tables.get(random.nextInt(tables.size())));
      }
      Collections.shuffle(table.columns, random);
    }
  }

  private void addKey(Table from, Table to) {
    String target = to.key.size() > 1 || random.nextInt(4) == 0 ? "num" : to.key.get(0);
    String column = from.columns.contains(target) ? "ref" + keys.size() : target;
    from.columns.add(column);
    Key key = new Key(from, column, to, target);
    keys.add(key);
    if (from.container == null
        && tables.indexOf(to) < tables.indexOf(from)
        && random.nextInt(3) > 0) {
      from.container = key;
    }
  }

  List<String> createStatements() {
    List<String> statements = new ArrayList<>();
    for (Table table : tables) {
      statements.add(
          table.columns.stream()
              .map(
                  column ->
                      column
                          + (column.equals("name") ? " VARCHAR(20)" : " INT")
                          + (table.key.contains(column) ? " NOT NULL" : ""))
              .collect(
                  Collectors.joining(
                      ", ",
                      "CREATE TABLE " + table.name + " (",
                      ", UNIQUE (num), PRIMARY KEY (" + String.join(", ", table.key) + "))")));
      List<Integer> numbers = IntStream.rangeClosed(1, ROWS).boxed().collect(Collectors.toList());
      Collections.shuffle(numbers, random);
      statements.add(
          IntStream.rangeClosed(1, ROWS)
              .mapToObj(
                  row ->
                      table.columns.stream()
                          .map(column -> value(table, column, row, numbers.get(row - 1)))
                          .collect(Collectors.joining(", ", "(", ")")))
              .collect(Collectors.joining(", ", "INSERT INTO " + table.name + " VALUES ", "")));
    }
    return statements;
  }

  private String value(Table table, String column, int row, int number) {
    if (table.key.contains(column)) {
      return String.valueOf(
          table.key.size() == 1 ? row : column.equals("part") ? row % 2 : (row + 1) / 2);
    }
    if (table.container != null && column.equals(table.container.column)) {
      return String.valueOf(1 + random.nextInt(ROWS));
    }
    return switch (column) {
      case "num" -> String.valueOf(number);
      case "v" -> "1";
      case "name" -> random.nextInt(6) == 0 ? "NULL" : "'" + table.name + " row " + row + "'";
      default -> random.nextInt(6) == 0 ? "NULL" : String.valueOf(1 + random.nextInt(ROWS + 1));
    };
  }

  /** The metadata, with one {@code check} for all tables. */
  String yaml(String check) {
    StringBuilder yaml = new StringBuilder("tables:\n");
    for (Table table : tables) {
      List<String> foreign =
          keys.stream()
              .filter(key -> key.from == table)
              .map(
                  key ->
                      "{from: %s, to: %s, references: %s}"
                          .formatted(key.column, key.to.name, key.target))
              .toList();
      yaml.append(
          "- {name: %s, columns: %s, PK: %s, FK: %s, check: %s}\n"
              .formatted(table.name, table.columns, table.key, foreign, check));
    }
    List<String> containments =
        tables.stream()
            .filter(table -> table.container != null)
            .map(
                table ->
                    "{parent: %s, child: %s, via: %s}"
                        .formatted(table.container.to.name, table.name, table.container.column))
            .toList();
    return yaml + "containment: " + containments;
  }

  Table named(String name) {
    return tables.stream().filter(table -> table.name.equals(name)).findFirst().orElseThrow();
  }
}
