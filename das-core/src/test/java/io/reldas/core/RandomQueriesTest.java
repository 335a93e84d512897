package io.reldas.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.DasException;
import io.reldas.core.RandomTables.Table;
import io.reldas.graph.DataObject;
import io.reldas.graph.Property;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A random query is either refused, or every value and parent in its graph is what plain SQL finds
 * under that key. An edit then changes that row and no other. {@code -Ddas.queries} sets how many
 * are run, and {@code -Ddas.seed} the first schema.
 */
class RandomQueriesTest {
  private static final int QUERIES = Integer.getInteger("das.queries", 400);
  private static final int PER_SCHEMA = 80;
  private static final List<String> CHECKS =
      List.of("all", "changed", "none", "{version: v}", "[a]");

  private final Map<String, Integer> counts = new TreeMap<>();
  private TestDatabase db;
  private RandomTables schema;

  /** Each row's columns as text, by table and key. */
  private Map<String, Map<String, String>> stored;

  @DatabaseTest
  void aGraphHoldsWhatItsTablesHold(TestDatabase database) {
    db = database;
    for (int seed = Integer.getInteger("das.seed", 0);
        count("ordinary") + count("other") < QUERIES;
        seed++) {
      Random random = new Random(seed);
      schema = new RandomTables(random);
      db.execute(schema.createStatements().toArray(String[]::new));
      stored = readAll();
      List<Bench> benches = CHECKS.stream().map(check -> Bench.of(db, schema.yaml(check))).toList();
      for (int i = 0; i < PER_SCHEMA; i++) {
        RandomQuery query = new RandomQuery(random, schema, db.engine());
        int check = random.nextInt(CHECKS.size());
        try {
          run(benches.get(check), CHECKS.get(check), query, new Random(random.nextLong()));
        } catch (AssertionError | RuntimeException e) {
          throw new AssertionError(
              db.engine()
                  + ", seed "
                  + seed
                  + "\n"
                  + schema.yaml(CHECKS.get(check))
                  + "\n"
                  + query.sql
                  + "\n"
                  + e,
              e);
        }
      }
      schema.tables.forEach(table -> db.execute("DROP TABLE " + table.name));
    }
    System.out.println(db.engine() + ": " + counts);
    assertThat(count("ordinary, refused"))
        .as("ordinary queries refused")
        .isLessThanOrEqualTo(count("ordinary") / 100);
    assertThat(count("other, refused"))
        .as("misleading queries refused")
        .isBetween(1, count("other") - 1);
    assertThat(count("saves")).isGreaterThan(QUERIES / 3);
  }

  private void run(Bench bench, String check, RandomQuery query, Random random) {
    String kind = query.ordinary ? "ordinary" : "other";
    DataObject root;
    try {
      root = bench.query(query.sql);
    } catch (DasException e) {
      if (e.sqlState() != null) {
        // Not every engine takes every form. The engine alone must refuse it too.
        assertThatThrownBy(() -> db.rows(query.sql), "%s", e.getMessage())
            .isInstanceOf(IllegalStateException.class);
        tally("not valid on this engine");
      } else {
        tally(kind);
        tally(kind + ", refused");
        if (query.ordinary) {
          System.out.println(e.getMessage());
        }
      }
      return;
    }
    tally(kind);
    List<DataObject> objects = contents(root);
    objects.forEach(this::checkObject);
    if (query.ordinary) {
      assertThat(objects.isEmpty())
          .as("whether the graph is empty")
          .isEqualTo(db.rows(query.sql).isEmpty());
    }
    if (!objects.isEmpty()) {
      edit(bench, check, objects.get(random.nextInt(objects.size())), random);
    }
  }

  private void checkObject(DataObject object) {
    Table table = schema.named(object.getType().getName());
    Map<String, String> row = stored.get(identity(object));
    assertThat(row).as("the row of " + object).isNotNull();
    for (String column : table.columns) {
      if (table.container != null && column.equals(table.container.column())) {
        assertThat(stored.get(identity(object.getContainer())).get(table.container.target()))
            .as("the container of " + object)
            .isEqualTo(row.get(column));
      } else if (object.isSet(column)) {
        assertThat(String.valueOf(object.getString(column)))
            .as(column + " of " + object)
            .isEqualTo(row.get(column));
      }
    }
    tally("objects");
  }

  private void edit(Bench bench, String check, DataObject object, Random random) {
    Map<String, Map<String, String>> expected = new TreeMap<>(stored);
    boolean versioned = check.contains("version");
    List<DataObject> doomed = Stream.concat(Stream.of(object), contents(object).stream()).toList();
    if (versioned && !doomed.stream().allMatch(row -> row.isSet("v"))) {
      return;
    }
    boolean delete = random.nextInt(3) == 0;
    if (delete) {
      doomed.forEach(row -> expected.remove(identity(row)));
      object.delete();
    } else {
      Map<String, String> row = new LinkedHashMap<>(stored.get(identity(object)));
      row.put("name", "edited");
      row.put("v", versioned ? "2" : "1");
      expected.put(identity(object), row);
      object.set("name", "edited");
    }
    try {
      bench.das.applyChanges(db.connection(), Bench.restored(object));
      tally("saves");
    } catch (DasException e) {
      assertThat(e).hasMessageContaining("which is deleted");
      assertThat(readAll()).isEqualTo(stored);
      return;
    }
    assertThat(readAll()).isEqualTo(expected);
    stored.forEach(
        (identity, row) -> {
          if (!row.equals(expected.get(identity))) {
            putBack(schema.named(identity.substring(0, identity.indexOf('['))), row);
          }
        });
  }

  private void putBack(Table table, Map<String, String> row) {
    db.execute(
        table.key.stream()
            .map(column -> column + " = " + row.get(column))
            .collect(Collectors.joining(" AND ", "DELETE FROM " + table.name + " WHERE ", "")),
        row.values().stream()
            .map(value -> value.contains(" ") ? "'" + value + "'" : value)
            .collect(Collectors.joining(", ", "INSERT INTO " + table.name + " VALUES (", ")")));
  }

  private Map<String, Map<String, String>> readAll() {
    Map<String, Map<String, String>> rows = new TreeMap<>();
    for (Table table : schema.tables) {
      for (String text : db.rows("SELECT * FROM " + table.name)) {
        Iterator<String> values = List.of(text.split("\\|", -1)).iterator();
        Map<String, String> row = new LinkedHashMap<>();
        table.columns.forEach(column -> row.put(column, values.next()));
        rows.put(table.name + table.key.stream().map(row::get).toList(), row);
      }
    }
    return rows;
  }

  private String identity(DataObject object) {
    Table table = schema.named(object.getType().getName());
    return table.name + table.key.stream().map(object::getString).toList();
  }

  /** All that an object contains, at any depth. */
  private static List<DataObject> contents(DataObject top) {
    List<DataObject> all = new ArrayList<>(List.of(top));
    for (int i = 0; i < all.size(); i++) {
      DataObject object = all.get(i);
      object.getType().getProperties().stream()
          .filter(Property::isContainment)
          .forEach(list -> all.addAll(object.getList(list.getName())));
    }
    return all.subList(1, all.size());
  }

  private void tally(String outcome) {
    counts.merge(outcome, 1, Integer::sum);
  }

  private int count(String outcome) {
    return counts.getOrDefault(outcome, 0);
  }
}
