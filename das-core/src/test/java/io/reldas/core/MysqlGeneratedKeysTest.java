package io.reldas.core;

import static io.reldas.core.Bench.add;
import static io.reldas.testing.Engine.MARIADB;
import static io.reldas.testing.Engine.MYSQL;
import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.DasException;
import io.reldas.graph.DataObject;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** MySQL has no RETURNING, and its drivers report only the AUTO_INCREMENT value. */
class MysqlGeneratedKeysTest {
  @DatabaseTest({MARIADB, MYSQL})
  void aTriggersKeyIsNotConfusedWithACounter(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY DEFAULT 0, seq INT AUTO_INCREMENT UNIQUE, v INT)",
        "INSERT INTO t VALUES (2, 1, 0)",
        "CREATE TRIGGER keyed BEFORE INSERT ON t FOR EACH ROW SET NEW.id = 100 + NEW.v");
    Bench bench = Bench.of(db, "tables: [{name: t, columns: [id, v], PK: id}]");
    DataObject root = bench.das.createRootDataObject();
    add(root, "t", "v", 1);
    add(root, "t", "id", 2, "v", 2);
    bench.save(root);
    assertThat(root.getList("t")).map(row -> row.getInt("id")).containsExactly(101, 102);
    root.getList("t").forEach(row -> row.set("v", 9));
    bench.save(root);
    assertThat(db.rows("SELECT id, v FROM t ORDER BY id")).containsExactly("2|0", "101|9", "102|9");
  }

  @DatabaseTest({MARIADB, MYSQL})
  void aTriggerMayFillTheCounterFromATable(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id {AUTO}, v INT)",
            "CREATE TABLE tickets (n INT PRIMARY KEY)",
            "CREATE TABLE log (id {AUTO}) AUTO_INCREMENT = 500",
            "INSERT INTO tickets VALUES (4)",
            "INSERT INTO t VALUES (5, 0), (500, 0)",
            "CREATE TRIGGER keyed BEFORE INSERT ON t FOR EACH ROW BEGIN INSERT INTO log VALUES ();"
                + " UPDATE tickets SET n = LAST_INSERT_ID(n + 1); SET NEW.id = -LAST_INSERT_ID();"
                + " END");
    DataObject row = add(bench.das.createRootDataObject(), "t", "v", 1);
    bench.save(row);
    assertThat(db.rows("SELECT id FROM t WHERE v = 1"))
        .containsExactly("-5")
        .contains(row.getString("id"));
  }

  @DatabaseTest({MARIADB, MYSQL})
  void aKeyOfADefaultAndACounter(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (tenant INT DEFAULT 7, id INT AUTO_INCREMENT, v INT, PRIMARY KEY"
                + " (tenant, id), KEY (id))");
    DataObject root = bench.das.createRootDataObject();
    for (int rows : List.of(1, 3)) {
      IntStream.range(0, rows).forEach(v -> add(root, "t", "v", v));
      bench.save(root);
    }
    assertThat(root.getList("t"))
        .map(row -> row.get("tenant") + "|" + row.get("id") + "|" + row.get("v"))
        .containsExactlyElementsOf(db.rows("SELECT * FROM t ORDER BY id"))
        .startsWith("7|1|0", "7|2|0");
  }

  @DatabaseTest({MARIADB, MYSQL})
  void aGivenValueOfTheCounterStaysAsItIs(TestDatabase db) throws SQLException {
    db.mayChange("sql_mode");
    run(db, "SET sql_mode = 'NO_AUTO_VALUE_ON_ZERO'");
    Map<String, String> keys =
        Map.of("-1", "INT", "0", "INT", "18446744073709551614", "BIGINT UNSIGNED");
    for (boolean triggered : List.of(false, true)) {
      keys.forEach(
          (key, type) -> {
            db.execute("CREATE TABLE t (id " + type + " AUTO_INCREMENT PRIMARY KEY, v INT)");
            if (triggered) {
              db.execute("CREATE TRIGGER noted BEFORE INSERT ON t FOR EACH ROW SET NEW.v = 1");
            }
            Bench bench = Bench.introspect(db);
            DataObject row = add(bench.das.createRootDataObject(), "t", "id", key);
            bench.save(row);
            assertThat(row.getString("id")).isEqualTo(key);
            assertThat(db.rows("SELECT id FROM t")).containsExactly(key);
            db.execute("DROP TABLE t");
          });
    }
  }

  @DatabaseTest(MYSQL)
  void aDefaultKeyIsFoundByAUniqueValueOrRefused(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id DATETIME(6) DEFAULT NOW(6) PRIMARY KEY, code VARCHAR(5) UNIQUE)");
    DataObject row = add(bench.das.createRootDataObject(), "t");
    assertThat(bench.fails(row, DasException.class))
        .hasMessageContainingAll("key column id", "set the key");
    assertThat(db.count("t")).isZero();
    row.set("code", "a");
    bench.save(row);
    assertThat(db.count("t WHERE code = 'a' AND id = '" + row.getString("id") + "'")).isOne();
  }

  @DatabaseTest(MYSQL)
  void aKeyThatATriggerReplacesUnseenIsRefused(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, v INT)",
            "INSERT INTO t VALUES (1, 0)",
            "CREATE TRIGGER keyed BEFORE INSERT ON t FOR EACH ROW SET NEW.id = NEW.id + 100");
    DataObject row = add(bench.das.createRootDataObject(), "t", "id", 1, "v", 1);
    assertThat(bench.fails(row, DasException.class))
        .hasMessageContaining("Another row has the key");
    row.set("id", 2);
    assertThat(bench.fails(row, DasException.class)).hasMessageContaining("could not be read back");
    assertThat(db.rows("SELECT * FROM t")).containsExactly("1|0");
  }

  @DatabaseTest(MYSQL)
  void manyRowsShareAStatementWhateverTheIncrement(TestDatabase db) throws SQLException {
    db.mayChange("auto_increment_increment");
    run(db, "SET auto_increment_increment = 7");
    Bench bench = together(db, "CREATE TABLE t (id {AUTO}, v DOUBLE, d INT DEFAULT 3)");
    DataObject root = bench.das.createRootDataObject();
    IntStream.range(0, 200).forEach(v -> add(root, "t", "v", v));
    IntStream.range(200, 400).forEach(v -> add(root, "t", "id", -v, "v", v));
    assertThat(bench.save(root).statements()).isLessThan(10);
    assertStored(db, root, "d = 3");
  }

  /** A row that looks like ours cannot be told from them, so they are inserted again one by one. */
  @DatabaseTest(MYSQL)
  void anotherWritersNewRowsAreNotTakenForOurs(TestDatabase db) {
    Bench bench = together(db, "CREATE TABLE t (id {AUTO}, v INT, theirs INT DEFAULT 0)");
    for (int theirs : List.of(-1, 0)) {
      DataObject root = bench.das.createRootDataObject();
      IntStream.range(0, 20).forEach(v -> add(root, "t", "v", v));
      Connection interrupted =
          beforeReadingNewRows(db, "INSERT INTO t (v, theirs) VALUES (" + theirs + ", 1)");
      assertThat(bench.das.applyChanges(interrupted, root).statements() > 20)
          .as("one by one")
          .isEqualTo(theirs == 0);
      assertThat(db.count("t WHERE theirs = 1")).isOne();
      assertStored(db, root, "theirs = 0");
      db.execute("DELETE FROM t");
    }
  }

  @DatabaseTest({MARIADB, MYSQL})
  void aGivenKeyAndAZeroShareAStatementText(TestDatabase db) {
    Bench bench = together(db, "CREATE TABLE t (id {AUTO}, v INT)");
    DataObject root = bench.das.createRootDataObject();
    add(root, "t", "id", 100, "v", 1);
    add(root, "t", "id", 0, "v", 2);
    bench.save(root);
    assertStored(db, root, "v > 0");
  }

  @DatabaseTest({MARIADB, MYSQL})
  void aRoundedPartOfTheKeyIsFoundByTheCounter(TestDatabase db) {
    Bench bench =
        together(db, "CREATE TABLE t (id INT AUTO_INCREMENT, at DATETIME, PRIMARY KEY (id, at))");
    DataObject row = add(bench.das.createRootDataObject(), "t", "at", "2024-01-01T00:00:00.6");
    bench.save(row);
    assertThat(db.count("t WHERE at = '" + row.getString("at") + "'")).isOne();
  }

  @DatabaseTest(MYSQL)
  void aTriggersKeyIsFoundByAUniqueValueThatNoRowHad(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY DEFAULT 0, v INT UNIQUE)",
            "INSERT INTO t VALUES (1, 5)",
            "CREATE TRIGGER keyed BEFORE INSERT ON t FOR EACH ROW SET NEW.id = 100 + NEW.v, NEW.v ="
                + " IF(NEW.v = 5, 6, NEW.v)");
    DataObject row = add(bench.das.createRootDataObject(), "t", "v", 5);
    assertThat(bench.fails(row, DasException.class)).hasMessageContaining("Another row has");
    row.set("v", 7);
    bench.save(row);
    assertThat(row.getInt("id")).isEqualTo(107);
    assertThat(db.rows("SELECT * FROM t ORDER BY id")).containsExactly("1|5", "107|7");
  }

  private static Bench together(TestDatabase db, String table) {
    return Bench.create(db, table).with(builder -> builder.setBasedWrites(SetBasedWrites.AUTO));
  }

  private static void assertStored(TestDatabase db, DataObject root, String condition) {
    assertThat(root.getList("t"))
        .map(row -> row.getInt("id") + "|" + row.getInt("v"))
        .containsExactlyElementsOf(
            db.rows("SELECT id, CAST(v AS SIGNED) FROM t WHERE " + condition + " ORDER BY v"));
  }

  private static Connection beforeReadingNewRows(TestDatabase db, String otherWrite) {
    return (Connection)
        Proxy.newProxyInstance(
            Connection.class.getClassLoader(),
            new Class<?>[] {Connection.class},
            (proxy, method, arguments) -> {
              if (method.getName().equals("prepareStatement")
                  && arguments[0].toString().contains(">=")) {
                db.execute(otherWrite);
              }
              return method.invoke(db.connection(), arguments);
            });
  }

  private static void run(TestDatabase db, String sql) throws SQLException {
    try (Statement statement = db.connection().createStatement()) {
      statement.execute(sql);
    }
  }
}
