package io.reldas.core;

import static io.reldas.core.Bench.add;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.InstanceOfAssertFactories.type;

import io.reldas.graph.DataObject;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.sql.Connection;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Timeout;

/** The statements that write many rows at once keep every guarantee of those that write one. */
class SetBasedWritesTest {
  private static final List<Consumer<DataObject>> EDITS =
      List.of(row -> row.set("n", 1), DataObject::delete);

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL, Engine.H2})
  void manyRowsTakeFewStatements(TestDatabase db) {
    // The names are those that the statements use for their own aliases.
    db.execute("CREATE TABLE v (c0 INT PRIMARY KEY, c1 VARCHAR(9), t INT)");
    fill(db, "v", 450, i -> i + ", " + (i % 2 == 0 ? "NULL" : "'a" + i + "'") + ", 0");
    Bench bench = byDefault(db);
    DataObject root = bench.load("v");

    root.getList("v")
        .forEach(row -> row.set("c1", row.getInt("c0") % 3 == 0 ? null : "b" + row.getInt("c0")));
    assertThat(bench.save(root).statements()).isLessThanOrEqualTo(6);
    assertThat(db.rows("SELECT c0 FROM v WHERE c1 IS NULL ORDER BY c0"))
        .isEqualTo(IntStream.rangeClosed(1, 150).mapToObj(i -> String.valueOf(3 * i)).toList());
    assertThat(db.count("v WHERE c1 = CONCAT('b', c0)")).isEqualTo(300);

    root.getList("v").removeIf(row -> row.getInt("c0") != 7);
    assertThat(bench.save(root).statements()).isLessThanOrEqualTo(6);
    assertThat(db.rows("SELECT * FROM v")).containsExactly("7|b7|0");
  }

  @DatabaseTest
  void eachPartOfACompositeKeyCounts(TestDatabase db) {
    db.execute("CREATE TABLE t (a INT NOT NULL, b VARCHAR(9) NOT NULL, n INT, PRIMARY KEY (a, b))");
    fill(db, "t", 144, i -> i % 12 + ", 'k" + (i - 1) / 12 + "', 0");
    Bench bench = byDefault(db);
    DataObject root = bench.load("t");
    // Like the squares of a chessboard, so that every part of a key is in rows of both kinds.
    for (DataObject row : root.getList("t")) {
      if ((row.getInt("a") + Integer.parseInt(row.getString("b").substring(1))) % 2 == 0) {
        row.delete();
      } else {
        row.set("n", row.getInt("a") + 100);
      }
    }

    bench.save(root);

    List<String> expected = new ArrayList<>();
    for (int a = 0; a < 12; a++) {
      for (int b = 1 - a % 2; b < 12; b += 2) {
        expected.add(a + "|k" + b + "|" + (a + 100));
      }
    }
    assertThat(db.rows("SELECT * FROM t")).containsExactlyInAnyOrderElementsOf(expected);
  }

  @DatabaseTest
  void everyConflictAmongThemIsReported(TestDatabase db) {
    db.execute("CREATE TABLE t (id INT PRIMARY KEY, s VARCHAR(9), n INT)");
    Bench bench = byDefault(db);
    List<String> changes =
        List.of(
            "UPDATE t SET s = 'ABC' WHERE id = 3",
            "UPDATE t SET s = 'abc ' WHERE id = 101",
            "UPDATE t SET s = NULL WHERE id = 150",
            "DELETE FROM t WHERE id = 250");
    List<Integer> changed = List.of(3, 101, 150, 250);
    for (Consumer<DataObject> edit : EDITS) {
      // Each alone, since one miscount has all rows compared; then all together.
      for (int from = 0; from <= changes.size(); from++) {
        int first = from % changes.size();
        int end = from < changes.size() ? from + 1 : changes.size();
        db.execute("DELETE FROM t");
        fill(db, "t", 250, i -> i + ", 'abc', 0");
        DataObject root = bench.load("t");
        root.getList("t").forEach(edit);
        changes.subList(first, end).forEach(db::execute);
        List<String> before = db.rows("SELECT * FROM t ORDER BY id");

        assertThat(bench.conflicts(root))
            .map(conflict -> conflict.object().getInt("id"))
            .isEqualTo(changed.subList(first, end));
        assertThat(db.rows("SELECT * FROM t ORDER BY id")).isEqualTo(before);
      }
    }
  }

  @Timeout(60)
  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL, Engine.H2})
  void rowsAreLockedInKeyOrderAndGuardedAfterTheWait(TestDatabase db) throws Exception {
    db.mayChange("auto-commit", "lock_timeout");
    db.execute("CREATE TABLE t (id INT PRIMARY KEY, s VARCHAR(9), n INT)");
    Bench bench = byDefault(db);
    for (int size : new int[] {40, 3000}) {
      for (Consumer<DataObject> edit : EDITS) {
        db.execute("TRUNCATE TABLE t");
        fillBackwards(db, size);
        if (db.engine() == Engine.POSTGRESQL) {
          db.execute("ANALYZE t");
        }
        saveAgainstARivalOnRow20(bench, edit, size);
      }
    }
  }

  /** Such statistics tempt the planner to scan the table, and all the keys for each of its rows. */
  @Timeout(60)
  @DatabaseTest(Engine.POSTGRESQL)
  void soTheyAreInATableThatWasEmptyWhenAnalyzed(TestDatabase db) throws Exception {
    db.mayChange("auto-commit");
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY, s VARCHAR(9), n INT) WITH (autovacuum_enabled = off)");
    fillBackwards(db, 3000);
    db.execute("DELETE FROM t", "ANALYZE t");
    fillBackwards(db, 3000);
    for (Consumer<DataObject> edit : EDITS) {
      saveAgainstARivalOnRow20(byDefault(db), edit, 3000);
    }
  }

  private static void fillBackwards(TestDatabase db, int size) {
    fill(db, "t", size, i -> (size + 1 - i) + ", 'abc', 0");
  }

  private static void saveAgainstARivalOnRow20(Bench bench, Consumer<DataObject> edit, int size)
      throws Exception {
    TestDatabase db = bench.db;
    DataObject root = bench.query("SELECT * FROM t ORDER BY id DESC");
    root.getList("t").forEach(edit);
    ExecutorService pool = Executors.newSingleThreadExecutor();
    try (Connection ours = db.connect();
        Connection rival = db.connect();
        Statement statement = rival.createStatement()) {
      if (db.engine() == Engine.H2) {
        try (Statement patience = ours.createStatement()) {
          patience.execute("SET LOCK_TIMEOUT 30000");
        }
      }
      rival.setAutoCommit(false);
      statement.execute("UPDATE t SET s = CONCAT(s, '!') WHERE id = 20");
      Future<ApplyResult> save = pool.submit(() -> bench.das.applyChanges(ours, root));
      while (unlocked(db, "id = 19") == 1 && unlocked(db, "id = 21") == 1 && !save.isDone()) {
        Thread.sleep(1);
      }
      assertThat(unlocked(db, "id > 20")).as("free rows of %d", size).isEqualTo(size - 20);
      rival.commit();

      assertThatThrownBy(save::get)
          .cause()
          .asInstanceOf(type(ConflictException.class))
          .satisfies(
              failure ->
                  assertThat(failure.conflicts())
                      .map(conflict -> conflict.object().getInt("id"))
                      .containsExactly(20));
      assertThat(db.count("t WHERE n = 0")).isEqualTo(size);
    } finally {
      pool.shutdown();
    }
  }

  @DatabaseTest
  void wideRowsStayWithinTheParameterLimit(TestDatabase db) {
    List<String> columns = IntStream.range(0, 400).mapToObj(i -> "c" + i).toList();
    db.execute("CREATE TABLE t (id INT PRIMARY KEY, " + String.join(" INT, ", columns) + " INT)");
    Bench bench = byDefault(db);
    DataObject root = bench.das.createRootDataObject();
    IntStream.range(0, 100).forEach(id -> add(root, "t", "id", id));
    for (int step = 1; step <= 2; step++) {
      for (DataObject row : root.getList("t")) {
        for (String column : columns) {
          row.set(column, row.getInt("id") + step);
        }
      }
      bench.save(root);
      assertThat(db.count("t WHERE c0 = id + " + step + " AND c399 = c0")).isEqualTo(100);
    }
    root.unset("t");
    bench.save(root);
    assertThat(db.count("t")).isZero();
  }

  @DatabaseTest
  void whatTheDatabaseComputesIsReadBack(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY, n INT, twice INT GENERATED ALWAYS AS (n * 2)"
            + (db.engine() == Engine.H2 ? ")" : " STORED)"));
    fill(db, "t (id, n)", 50, i -> i + ", 0");
    Bench bench = byDefault(db);
    DataObject root = bench.load("t");
    root.getList("t").forEach(row -> row.set("n", row.getInt("id")));

    bench.save(root);

    assertThat(root.getList("t"))
        .hasSize(50)
        .allMatch(row -> row.getInt("twice") == 2 * row.getInt("id"));
  }

  /** With the default settings, whatever mode the other tests are run in. */
  private static Bench byDefault(TestDatabase db) {
    return Bench.introspect(db).with(builder -> builder.setBasedWrites(SetBasedWrites.AUTO));
  }

  private static void fill(TestDatabase db, String table, int rows, IntFunction<String> values) {
    db.execute(
        IntStream.rangeClosed(1, rows)
            .mapToObj(values)
            .collect(Collectors.joining("), (", "INSERT INTO " + table + " VALUES (", ")")));
  }

  private static int unlocked(TestDatabase db, String condition) {
    return db.rows("SELECT id FROM t WHERE " + condition + " FOR UPDATE SKIP LOCKED").size();
  }
}
