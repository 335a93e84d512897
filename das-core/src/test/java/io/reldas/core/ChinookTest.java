package io.reldas.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.reldas.graph.DataObject;
import io.reldas.metadata.Column;
import io.reldas.metadata.Table;
import io.reldas.metadata.ValueType;
import io.reldas.testing.Chinook;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Every row of a real schema, through introspected metadata. */
class ChinookTest {
  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL, Engine.SQLITE})
  void everyRowIsEditedTwiceAndThenDeletedInOneSave(TestDatabase db) {
    assumeTrue(Chinook.isAvailable(), "needs -Ddas.shared");
    Chinook.load(db);
    Bench bench = Bench.introspect(db);
    List<Table> tables = bench.das.metadata().tables();
    DataObject root = bench.load(tables.stream().map(Table::name).toArray(String[]::new));
    assertThat(tables.stream().mapToInt(table -> root.getList(table.typeName()).size()).sum())
        .isEqualTo(15_607);

    for (int round = 1; round <= 2; round++) {
      Map<String, String> edited = new HashMap<>();
      for (Table table : tables) {
        Optional<Column> column = plainColumn(table);
        for (DataObject row :
            column.isPresent() ? root.getList(table.typeName()) : List.<DataObject>of()) {
          row.set(column.get().propertyName(), String.valueOf(-round));
          edited.put(table.name(), column.get().name());
        }
      }
      ApplyResult result = bench.save(root);
      assertThat(result.updated()).isEqualTo(15_607 - 8_715);
      assertThat(result.statements()).as("no second attempt").isLessThan(result.updated() + 50);
      assertThat(edited).hasSize(10);
      String expected = "'" + -round + "'";
      edited.forEach(
          (table, column) ->
              assertThat(db.count(table + " WHERE " + column + " = " + expected))
                  .isEqualTo(root.getList(table).size()));
    }

    tables.forEach(table -> root.unset(table.typeName()));
    assertThat(bench.save(root).deleted()).isEqualTo(15_607);
    tables.forEach(table -> assertThat(db.count(table.name())).isZero());
  }

  private static Optional<Column> plainColumn(Table table) {
    return table.columns().stream()
        .filter(column -> column.type() == ValueType.STRING || column.type() == ValueType.DECIMAL)
        .findFirst();
  }
}
