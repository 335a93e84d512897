package io.reldas.core;

import static io.reldas.core.Bench.add;
import static io.reldas.testing.Engine.H2;
import static io.reldas.testing.Engine.MARIADB;
import static io.reldas.testing.Engine.MYSQL;
import static io.reldas.testing.Engine.POSTGRESQL;
import static io.reldas.testing.Engine.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.reldas.DasException;
import io.reldas.graph.DataObject;
import io.reldas.testing.AllEngines;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

class StatementOrderTest {
  @AllEngines
  void deleteAndAddTheSameUniqueValue(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT NOT NULL PRIMARY KEY, code INT NOT NULL UNIQUE)",
            "INSERT INTO t VALUES (1, 7)");
    for (String select : List.of("*", "*", "id")) {
      DataObject root = bench.query("SELECT " + select + " FROM t");
      add(root, "t", "id", 2, "code", 7);
      root.unset("t.0");
      assertThat(bench.planned(root)).containsExactly("DELETE t", "INSERT t");
      bench.save(root);
      assertThat(db.rows("SELECT * FROM t")).containsExactly("2|7");
    }
  }

  @AllEngines
  void uniqueValuesShift(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT NOT NULL PRIMARY KEY, pos INT NOT NULL UNIQUE)",
            "INSERT INTO t VALUES (1, 1)",
            "INSERT INTO t VALUES (2, 2)",
            "INSERT INTO t VALUES (3, 3)");
    DataObject root = bench.load("t");

    root.getList("t").forEach(row -> row.set("pos", row.getInt("pos") + 1));
    bench.save(root);
    assertThat(db.rows("SELECT pos FROM t ORDER BY id")).containsExactly("2", "3", "4");
    root.set("t.2/pos", 3);
    root.unset("t.1");
    bench.save(root);
    assertThat(db.rows("SELECT * FROM t ORDER BY id")).containsExactly("1|2", "3|3");
  }

  @DatabaseTest
  void uniqueValuesSwapThroughNullOrDeferral(TestDatabase db) {
    List<String> columns =
        db.engine() == POSTGRESQL
            ? List.of(
                "UNIQUE",
                "NOT NULL UNIQUE DEFERRABLE",
                "NOT NULL UNIQUE DEFERRABLE INITIALLY DEFERRED")
            : List.of("UNIQUE");
    for (String column : columns) {
      Bench bench =
          Bench.create(
              db,
              "CREATE TABLE t (id INT PRIMARY KEY, pos INT " + column + ")",
              "INSERT INTO t VALUES (1, 1), (2, 2), (3, 3)");
      DataObject root = bench.load("t");
      root.getList("t").forEach(row -> row.set("pos", row.getInt("pos") % 3 + 1));
      assertThat(bench.save(root).statements()).isLessThanOrEqualTo(5);
      assertThat(db.rows("SELECT pos FROM t ORDER BY id")).containsExactly("2", "3", "1");
      db.execute("DROP TABLE t");
    }
  }

  @DatabaseTest({POSTGRESQL, SQLITE})
  void partialAndExpressionIndexes(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, owner INT NOT NULL, main INT NOT NULL, code TEXT"
                + " NOT NULL)",
            "CREATE UNIQUE INDEX one_main ON t (owner) WHERE main = 1",
            "CREATE UNIQUE INDEX first_letter ON t (substr(code, 1, 1))",
            "INSERT INTO t VALUES (1, 1, 0, 'a1'), (2, 1, 1, 'b1'), (3, 2, 1, 'c1')");
    DataObject root = bench.load("t");
    root.set("t.0/main", 1);
    root.set("t.1/main", 0);
    bench.save(root);
    root.getList("t")
        .forEach(row -> row.set("code", (char) (row.getString("code").charAt(0) + 1) + "2"));
    bench.save(root);
    assertThat(db.rows("SELECT main, code FROM t ORDER BY id"))
        .containsExactly("1|b2", "0|c2", "1|d2");
    root.set("t.1/main", 1);
    root.set("t.2/code", "z");
    assertThat(bench.fails(root, ConstraintException.class).object())
        .isSameAs(root.getDataObject("t.1"));
  }

  @AllEngines
  void rowsOfOneTableAreOrderedByTheirLinks(TestDatabase db) {
    Bench bench = Bench.create(db, "CREATE TABLE n (id {AUTO}, up INT REFERENCES n(id))");
    DataObject root = bench.das.createRootDataObject();
    DataObject below = add(root, "n");
    for (int i = 0; i < 4; i++) {
      DataObject above = add(root, "n");
      below.set("up", above);
      below = above;
    }
    below.set("up", below);
    bench.save(root);
    assertThat(db.rows("SELECT id, up FROM n ORDER BY id"))
        .containsExactly("1|1", "2|1", "3|2", "4|3", "5|4");
    DataObject loaded = bench.load("n");
    loaded.getList("n").clear();
    bench.save(loaded);
    assertThat(db.count("n")).isZero();
  }

  @DatabaseTest
  void aCycleIsCutAtItsNullableKeyOrRefused(TestDatabase db) {
    Bench bench = cycle(db, "INT", "");
    DataObject root = bench.das.createRootDataObject();
    for (int i = 0; i < 40; i++) {
      DataObject emp = add(root, "emp");
      emp.set("dept", add(root, "dept", "boss", emp));
    }
    bench.save(root);
    assertThat(db.count("dept d JOIN emp e ON d.boss = e.id AND e.dept = d.id")).isEqualTo(40);
    root.unset("dept");
    root.unset("emp");
    assertThat(bench.das.plan(db.connection(), root).toString())
        .containsPattern("(?i)DELETE FROM .dept. WHERE .*boss.* -- 1, null");
    bench.save(root);
    assertThat(db.count("dept") + db.count("emp")).isZero();
  }

  @DatabaseTest
  void aCycleOfRequiredKeysIsRefusedWithItsRows(TestDatabase db) {
    Bench bench = cycle(db, "INT NOT NULL", "");
    DataObject root = bench.das.createRootDataObject();
    DataObject emp = add(root, "emp", "id", 1);
    emp.set("dept", add(root, "dept", "id", 2, "boss", emp));
    assertThat(bench.fails(root, DasException.class))
        .hasMessageContaining("new emp(id=1) must wait for new dept(id=2)")
        .hasMessageContaining("nullable");
  }

  @DatabaseTest({POSTGRESQL, SQLITE})
  void aCycleOfRequiredKeysIsDeferred(TestDatabase db) {
    Bench bench =
        cycle(
            db,
            "INT NOT NULL",
            db.engine() == SQLITE ? " DEFERRABLE INITIALLY DEFERRED" : " DEFERRABLE");
    DataObject root = bench.das.createRootDataObject();
    DataObject emp = add(root, "emp", "id", 1);
    emp.set("dept", add(root, "dept", "id", 2, "boss", emp));
    bench.save(root);
    assertThat(db.rows("SELECT id, boss FROM dept")).containsExactly("2|1");
    root.unset("dept");
    root.unset("emp");
    bench.save(root);
    assertThat(db.count("emp")).isZero();
  }

  @DatabaseTest({POSTGRESQL, SQLITE})
  void aCycleOfRequiredKeysIsDeletedByTheDatabasesCascade(TestDatabase db) {
    Bench bench = cycle(db, "INT NOT NULL", " ON DELETE CASCADE");
    db.execute(
        db.engine() == SQLITE
            ? new String[] {
              "PRAGMA foreign_keys = off",
              "INSERT INTO emp VALUES (1, 2)",
              "INSERT INTO dept VALUES (2, 1)"
            }
            : new String[] {
              "WITH e AS (INSERT INTO emp VALUES (1, 2)) INSERT INTO dept VALUES (2, 1)"
            });
    DataObject root = bench.load("dept", "emp");
    root.unset("dept");
    root.unset("emp");
    bench.save(root);
    assertThat(db.count("dept") + db.count("emp")).isZero();
  }

  @AllEngines
  void aMovedChildOutlivesItsOldParent(TestDatabase db) {
    db.execute(
        "CREATE TABLE p (id INT NOT NULL PRIMARY KEY)",
        "CREATE TABLE c (id INT NOT NULL PRIMARY KEY, pid INT REFERENCES p(id) ON DELETE CASCADE)",
        "INSERT INTO p VALUES (1)",
        "INSERT INTO c VALUES (1, 1)");
    Bench bench = Bench.introspect(db, "p>c");
    DataObject root = bench.load("p", "c");
    DataObject child = root.getDataObject("p.0/c.0");
    root.unset("p.0");
    add(root, "p", "id", 2).getList("c").add(child);
    assertThat(bench.planned(root)).containsExactly("INSERT p", "UPDATE c", "DELETE p");
    bench.save(root);
    assertThat(db.rows("SELECT * FROM c")).containsExactly("1|2");

    root.unset("p.0");
    add(root, "p", "id", 2).getList("c").add(child);
    bench.save(root);
    assertThat(db.rows("SELECT * FROM c"))
        .as("under a new parent with the old one's key")
        .containsExactly("1|2");
  }

  @DatabaseTest({H2, SQLITE, POSTGRESQL, MARIADB, MYSQL})
  void aChangedKeyReachesChildrenAndReferences(TestDatabase db) {
    db.execute(
        "CREATE TABLE p (code VARCHAR(5) PRIMARY KEY)",
        "CREATE TABLE c (code VARCHAR(5) NOT NULL, n INT NOT NULL, v INT, PRIMARY KEY (code, n),"
            + " FOREIGN KEY (code) REFERENCES p(code) ON UPDATE CASCADE)",
        "CREATE TABLE g (id INT PRIMARY KEY, code VARCHAR(5) NOT NULL, n INT NOT NULL, FOREIGN KEY"
            + " (code, n) REFERENCES c(code, n) ON UPDATE CASCADE)",
        "CREATE TABLE r (id INT PRIMARY KEY, code VARCHAR(5) REFERENCES p(code))",
        "INSERT INTO p VALUES ('a')",
        "INSERT INTO c VALUES ('a', 1, 0), ('a', 2, 0), ('a', 3, 0)",
        "INSERT INTO g VALUES (1, 'a', 1), (2, 'a', 2)",
        "INSERT INTO r VALUES (1, 'a')");
    Bench bench = Bench.introspect(db, "p>c", "c>g");
    DataObject root = bench.load("p", "c", "g", "r");
    root.set("p.0/code", "b");
    root.set("p.0/c[n=1]/v", 5);
    root.unset("p.0/c[n=2]/g");
    root.unset("p.0/c[n=3]");
    bench.save(root);
    assertThat(db.rows("SELECT * FROM c ORDER BY n")).containsExactly("b|1|5", "b|2|0");
    assertThat(db.rows("SELECT * FROM g")).containsExactly("1|b|1");
    assertThat(db.rows("SELECT * FROM r")).containsExactly("1|b");
    root.unset("r");
    root.unset("p");
    bench.save(root);
    assertThat(db.count("p")).isZero();
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL})
  void opposedEditOrdersDoNotDeadlock(TestDatabase db) throws Exception {
    db.execute("CREATE TABLE t (id INT PRIMARY KEY, v INT)");
    db.execute(
        "INSERT INTO t VALUES "
            + IntStream.range(0, 100)
                .mapToObj(i -> "(" + i * 37 % 100 + ", 0)")
                .collect(Collectors.joining(", ")));
    Bench bench = Bench.introspect(db).with(builder -> builder.maxRetries(0));
    ExecutorService pool = Executors.newFixedThreadPool(2);
    try (Connection one = db.connect();
        Connection other = db.connect()) {
      for (int round = 0; round < 20; round++) {
        CyclicBarrier together = new CyclicBarrier(2);
        List<Callable<Boolean>> saves = new ArrayList<>();
        for (Connection connection : List.of(one, other)) {
          // One writes all rows, the other some of them, in opposite orders.
          List<DataObject> rows =
              bench
                  .query(
                      "SELECT * FROM t"
                          + (connection == one
                              ? " ORDER BY id"
                              : " WHERE MOD(id, 7) = 0 ORDER BY id DESC"))
                  .getList("t");
          rows.forEach(row -> row.set("v", row.getInt("v") + 1));
          saves.add(
              () -> {
                together.await();
                return catchThrowableOfType(
                        ConflictException.class,
                        () -> bench.das.applyChanges(connection, rows.get(0)))
                    == null;
              });
        }
        List<Future<Boolean>> results = pool.invokeAll(saves);
        assertThat(List.of(results.get(0).get(), results.get(1).get()))
            .containsExactlyInAnyOrder(true, false);
      }
    } finally {
      pool.shutdown();
    }
    assertThat(db.rows("SELECT v FROM t WHERE id = 0")).containsExactly("20");
  }

  private static Bench cycle(TestDatabase db, String boss, String clause) {
    boolean sqlite = db.engine() == SQLITE;
    db.execute(
        "CREATE TABLE dept (id {AUTO}, boss "
            + boss
            + (sqlite ? " REFERENCES emp(id)" + clause : "")
            + ")",
        "CREATE TABLE emp (id {AUTO}, dept INT NOT NULL REFERENCES dept(id))");
    if (!sqlite) {
      db.execute("ALTER TABLE dept ADD FOREIGN KEY (boss) REFERENCES emp(id)" + clause);
    }
    return Bench.introspect(db);
  }

  @DatabaseTest
  void aTreeMovesWholeToTheRowThatTakesItsContainersKey(TestDatabase db) {
    db.execute(
        "CREATE TABLE p (id INT PRIMARY KEY, name VARCHAR(9))",
        "CREATE TABLE t (id INT PRIMARY KEY, p INT, up INT, FOREIGN KEY (p) REFERENCES p (id) ON"
            + " UPDATE CASCADE, FOREIGN KEY (up) REFERENCES t (id))",
        "INSERT INTO p VALUES (1, 'old'), (2, 'new')",
        "INSERT INTO t VALUES (1, 1, NULL), (2, 1, 1)");
    Bench bench = Bench.introspect(db, "p>t", "t>t");
    DataObject root = bench.load("p", "t");
    DataObject old = root.getDataObject("p.0");
    DataObject heir = root.getDataObject("p.1");
    heir.getList("t").add(old.getDataObject("t.0"));
    old.set("id", 3);
    heir.set("id", 1);
    bench.save(root);
    assertThat(db.rows("SELECT name FROM t JOIN p ON p.id = t.p")).containsExactly("new", "new");
  }
}
