package io.reldas.core;

import static io.reldas.core.Bench.add;
import static io.reldas.testing.Engine.H2;
import static io.reldas.testing.Engine.MARIADB;
import static io.reldas.testing.Engine.MYSQL;
import static io.reldas.testing.Engine.POSTGRESQL;
import static io.reldas.testing.Engine.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.reldas.graph.DataObject;
import io.reldas.testing.AllEngines;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.IntStream;

/** Rows that exchange unique values, in columns that cannot be NULL meanwhile. */
class ReorderingTest {
  @AllEngines
  void positionsAreReversedAroundRowsThatWereNotLoaded(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id INT NOT NULL PRIMARY KEY, album INT NOT NULL, pos SMALLINT NOT NULL"
            + " CHECK (pos > 0), v INT, UNIQUE (album, pos))");
    IntStream.rangeClosed(1, 120)
        .forEach(i -> db.execute("INSERT INTO t VALUES (" + i + ", 1, " + i + ", 1)"));
    Bench bench =
        Bench.of(db, "tables: [{name: t, columns: [id, pos, v], PK: id, check: {version: v}}]");
    DataObject root = bench.query("SELECT id, pos, v FROM t WHERE id <= 10");
    root.getList("t").forEach(row -> row.set("pos", 11 - row.getInt("pos")));
    bench.save(root);
    assertThat(db.count("t WHERE pos = 11 - id AND v = 2")).isEqualTo(10);
    assertThat(db.count("t WHERE pos = id AND v = 1")).isEqualTo(110);

    swap(root, "pos", 0, 1);
    db.execute("UPDATE t SET v = 3 WHERE id <= 2");
    assertThat(bench.conflicts(root)).hasSize(2);
  }

  @DatabaseTest
  void everyKindOfColumnHasASpareValue(TestDatabase db) {
    swaps(db, "SMALLINT", "32766", "32767");
    swaps(db, "INT CHECK (c BETWEEN 1 AND 3)", "2", "3");
    swaps(db, "BIGINT", "9223372036854775806", "9223372036854775807");
    swaps(db, "NUMERIC(3,2)", "9.98", "9.99");
    swaps(db, "DOUBLE PRECISION", "1.5", "2.5");
    swaps(db, "CHAR(1)", "'y'", "'z'");
    swaps(db, "VARCHAR(3)", "'é'", "'ü'");
    swaps(db, "DATE", "'2024-02-28'", "'2024-02-29'");
    swaps(db, "TIME", "'23:59:58'", "'23:59:59'");
    swaps(db, "TIMESTAMP", "'2024-02-28 10:00:00'", "'2024-02-28 10:00:01'");
    if (db.engine() != MYSQL) {
      swaps(
          db,
          "UUID",
          "'123e4567-e89b-42d3-a456-426614174000'",
          "'123e4567-e89b-42d3-a456-426614174001'");
    }
    if (db.engine().speaksMysql()) {
      swaps(db, "TINYINT UNSIGNED", "254", "255");
      swaps(db, "BINARY(2)", "'ab'", "'ac'");
    }
  }

  @DatabaseTest
  void aColumnWithNoRoomIsRefused(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, c INT NOT NULL UNIQUE CHECK (c IN (1, 2)))",
            "INSERT INTO t VALUES (1, 1), (2, 2)");
    DataObject root = bench.load("t");
    swap(root, "c", 0, 1);
    bench.fails(root, ConstraintException.class);
    assertThat(db.count("t WHERE c = id")).isEqualTo(2);
  }

  @DatabaseTest({POSTGRESQL, H2})
  void nullCanBeAValueLikeAnyOther(TestDatabase db) {
    assumeTrue(db.engine() == H2 || ExclusionConstraintsTest.serverVersion(db) >= 15);
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, c INT, UNIQUE NULLS NOT DISTINCT (c))",
            "INSERT INTO t VALUES (1, 1), (2, 2), (3, 3), (4, 4), (5, NULL), (6, 6)");
    DataObject root = bench.load("t");
    IntStream.of(0, 2, 4).forEach(i -> swap(root, "c", i, i + 1));
    bench.save(root);
    assertThat(db.rows("SELECT c FROM t ORDER BY id"))
        .containsExactly("2", "1", "4", "3", "6", "null");
  }

  @DatabaseTest({POSTGRESQL, SQLITE})
  void positionsUnderAPartialIndex(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, c INT NOT NULL, gone INT NOT NULL)",
            "CREATE UNIQUE INDEX live ON t (c) WHERE gone = 0",
            "INSERT INTO t VALUES (1, 1, 0), (2, 2, 0)");
    DataObject root = bench.load("t");
    swap(root, "c", 0, 1);
    bench.save(root);
    assertThat(db.rows("SELECT c, gone FROM t ORDER BY id")).containsExactly("2|0", "1|0");
  }

  @DatabaseTest
  void rowsThatReferToASwappedValueFollowIt(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, c INT UNIQUE)",
            "CREATE TABLE bill (id INT PRIMARY KEY, c INT, FOREIGN KEY (c) REFERENCES t(c) ON"
                + " UPDATE CASCADE)",
            "INSERT INTO t VALUES (1, 1), (2, 2)",
            "INSERT INTO bill VALUES (1, 1), (2, 2)");
    DataObject alone = bench.load("t");
    swap(alone, "c", 0, 1);
    bench.save(alone);
    assertThat(db.rows("SELECT c FROM bill ORDER BY id")).containsExactly("2", "1");
    DataObject root = bench.load("t", "bill");
    swap(root, "c", 0, 1);
    bench.save(root);
    assertThat(db.rows("SELECT c FROM bill ORDER BY id")).containsExactly("1", "2");
  }

  @DatabaseTest
  void primaryKeysAreSwappedWithWhatTheyContain(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY, name CHAR(1))",
        "CREATE TABLE k (t INT NOT NULL, n INT NOT NULL, name CHAR(1), PRIMARY KEY (t, n), FOREIGN"
            + " KEY (t) REFERENCES t(id) ON UPDATE CASCADE)",
        "INSERT INTO t VALUES (1, 'a'), (2, 'b')",
        "INSERT INTO k VALUES (1, 1, 'a'), (1, 2, 'a'), (2, 1, 'b'), (2, 2, 'b')");
    Bench bench = Bench.introspect(db, "t>k");
    DataObject root = bench.load("t", "k");
    root.unset("t.0/k[n=2]");
    root.unset("t.1/k[n=2]");
    swap(root, "id", 0, 1);
    bench.save(root);
    assertThat(db.rows("SELECT * FROM t ORDER BY id")).containsExactly("1|b", "2|a");
    assertThat(db.rows("SELECT * FROM k ORDER BY t")).containsExactly("1|1|b", "2|1|a");
  }

  @DatabaseTest(POSTGRESQL)
  void deferrablePrimaryKeysAreSwapped(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY DEFERRABLE, n INT)",
            "INSERT INTO t VALUES (1, 1), (2, 2)");
    DataObject root = bench.load("t");
    swap(root, "id", 0, 1);
    bench.save(root);
    assertThat(db.rows("SELECT n FROM t ORDER BY id")).containsExactly("2", "1");
  }

  @DatabaseTest(POSTGRESQL)
  void aCallersConstraintsAreLeftAsTheyWere(TestDatabase db) throws SQLException {
    for (String declared : List.of("IMMEDIATE", "DEFERRED")) {
      Bench bench =
          Bench.create(
              db,
              "CREATE TABLE t (id INT PRIMARY KEY, c INT NOT NULL CONSTRAINT one UNIQUE DEFERRABLE"
                  + " INITIALLY "
                  + declared
                  + ", d INT NOT NULL CONSTRAINT two UNIQUE DEFERRABLE)",
              "INSERT INTO t VALUES (1, 1, 1), (2, 2, 2)");
      for (String set : List.of("IMMEDIATE", "DEFERRED")) {
        try (Connection connection = db.connect();
            Statement statement = connection.createStatement()) {
          connection.setAutoCommit(false);
          statement.execute("SET CONSTRAINTS one " + set);
          DataObject root = bench.load("t");
          swap(root, "c", 0, 1);
          swap(root, "d", 0, 1);
          bench.das.applyChanges(connection, root);
          if (set.equals("DEFERRED")) {
            statement.execute("UPDATE t SET c = 1");
            assertThatThrownBy(() -> statement.execute("UPDATE t SET d = 1"))
                .hasMessageContaining("two");
          } else {
            assertThatThrownBy(() -> statement.execute("UPDATE t SET c = 1"))
                .hasMessageContaining("one");
          }
          connection.rollback();
          connection.setAutoCommit(true);
        }
      }
      db.execute("DROP TABLE t");
    }
  }

  @DatabaseTest(SQLITE)
  void aConflictClauseNeverReplacesOrDropsARow(TestDatabase db) {
    for (String clause : List.of("REPLACE", "IGNORE", "ROLLBACK")) {
      Bench bench =
          Bench.create(
              db,
              "CREATE TABLE t (id INT PRIMARY KEY, c INT UNIQUE ON CONFLICT " + clause + ")",
              "INSERT INTO t VALUES (1, 1), (2, 2)");
      DataObject root = bench.query("SELECT * FROM t WHERE id = 1");
      root.set("t.0/c", 2);
      bench.fails(root, ConstraintException.class);
      root.getDataGraph().undoChanges();
      add(root, "t", "id", 3, "c", 2);
      bench.fails(root, ConstraintException.class);
      assertThat(db.rows("SELECT * FROM t")).containsExactly("1|1", "2|2");
      db.execute("DROP TABLE t");
    }
  }

  @DatabaseTest(SQLITE)
  void otherTablesLeaveTheConflictClausesOfTriggersAlone(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY)",
            "CREATE TABLE seen (id INT PRIMARY KEY)",
            "INSERT INTO seen VALUES (1)",
            "CREATE TRIGGER note AFTER INSERT ON t BEGIN INSERT OR IGNORE INTO seen VALUES (1);"
                + " END");
    DataObject root = bench.load("t");
    add(root, "t", "id", 1);
    bench.save(root);
    assertThat(db.count("t")).isEqualTo(1);
  }

  @DatabaseTest({H2, POSTGRESQL, MARIADB, MYSQL})
  void aVersionAtItsLimitStartsAgain(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY, n INT, v SMALLINT)",
        "INSERT INTO t VALUES (1, 0, 32767)");
    Bench bench =
        Bench.of(db, "tables: [{name: t, columns: [id, n, v], PK: id, check: {version: v}}]");
    DataObject root = bench.load("t");
    root.set("t.0/n", 1);
    bench.save(root);
    assertThat(db.rows("SELECT n, v FROM t")).containsExactly("1|1");
  }

  /** In a database of its own, as a driver keeps the types of the statements it has prepared. */
  private static void swaps(TestDatabase like, String type, String one, String other) {
    try (TestDatabase db = TestDatabase.create(like.engine())) {
      Bench bench =
          Bench.create(
              db,
              "CREATE TABLE t (id INT PRIMARY KEY, c "
                  + type.replaceFirst("( CHECK|$)", " NOT NULL$1")
                  + ", UNIQUE (c))",
              "INSERT INTO t VALUES (1, " + one + "), (2, " + other + ")");
      List<String> before = db.rows("SELECT c FROM t ORDER BY id DESC");
      DataObject root = bench.load("t");
      Object first = root.get("t.0/c");
      root.set("t.0/c", root.get("t.1/c"));
      root.set("t.1/c", first);
      bench.save(root);
      assertThat(db.rows("SELECT c FROM t ORDER BY id")).as(type).isEqualTo(before);
    }
  }

  /** By way of a third value, so that references stay with their objects. */
  private static void swap(DataObject root, String column, int one, int other) {
    DataObject a = root.getList("t").get(one);
    DataObject b = root.getList("t").get(other);
    Object first = a.get(column);
    Object second = b.get(column);
    a.set(column, -1);
    b.set(column, first);
    a.set(column, second);
  }
}
