package io.reldas.core;

import static io.reldas.core.Bench.add;
import static io.reldas.testing.Engine.H2;
import static io.reldas.testing.Engine.MARIADB;
import static io.reldas.testing.Engine.MYSQL;
import static io.reldas.testing.Engine.POSTGRESQL;
import static io.reldas.testing.Engine.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.DasException;
import io.reldas.graph.DataObject;
import io.reldas.testing.AllEngines;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;

/** Saves that comparable tools refuse although nobody else touched the row. */
class FalseConflictTest {
  @DatabaseTest
  void singlePrecisionFloat(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, r "
                + (db.engine().speaksMysql() ? "FLOAT" : "REAL")
                + ", note VARCHAR(9))",
            "INSERT INTO t VALUES (1, 0.1, ''), (2, 1.2345678, ''), (3, 16777216, '')");
    String exact =
        "SELECT "
            + (db.engine().speaksMysql() ? "r * 1E0" : "CAST(r AS DOUBLE PRECISION)")
            + " FROM t ORDER BY id";
    List<String> bits = db.rows(exact);
    DataObject root = bench.load("t");
    assertThat(root.getFloat("t.1/r")).isEqualTo(1.2345678f);
    root.getList("t").forEach(row -> row.set("note", "a"));
    bench.save(root);
    assertThat(db.rows(exact)).isEqualTo(bits);

    db.execute("UPDATE t SET r = 1.2345679 WHERE id = 2");
    root.getList("t").forEach(row -> row.set("note", "b"));
    assertThat(bench.conflicts(root)).hasSize(1);
  }

  @DatabaseTest(POSTGRESQL)
  void typesWithoutEquality(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, doc json, x xml, p point, note text)",
            "INSERT INTO t VALUES (1, '{\"b\": 1, \"a\": 2}', '<a/>', '(1,2)', '')");
    DataObject row = bench.load("t").getDataObject("t.0");
    row.set("note", "a");
    assertThat(bench.save(row).statements()).isEqualTo(1);
    db.execute("UPDATE t SET doc = '{\"a\": 2, \"b\": 1}'");
    row.set("note", "b");
    assertThat(bench.conflicts(row)).hasSize(1);
  }

  @DatabaseTest({H2, POSTGRESQL, MARIADB, MYSQL})
  void theDatabaseRoundsWhatWasWritten(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, at "
                + (db.engine().speaksMysql() ? "DATETIME" : "TIMESTAMP(0)")
                + ", amt NUMERIC(6,2), note VARCHAR(9))",
            "INSERT INTO t (id) VALUES (1)");
    DataObject root = bench.load("t");
    add(root, "t", "id", 2);
    for (DataObject row : root.getList("t")) {
      row.set("at", "2024-05-01 10:00:00.700");
      row.set("amt", "1.005");
    }
    bench.save(root);
    assertThat(root.getList("t"))
        .map(row -> row.getString("at") + "|" + row.getString("amt"))
        .isEqualTo(db.rows("SELECT at, amt FROM t ORDER BY id"));
    assertThat(root.getString("t.0/amt")).isEqualTo("1.01");
    root.getList("t").forEach(row -> row.set("note", "x"));
    assertThat(bench.save(root).updated()).isEqualTo(2);
  }

  @AllEngines
  void nullOriginalsShareAStatement(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT NOT NULL PRIMARY KEY, note VARCHAR(9))",
            "INSERT INTO t VALUES (1, NULL)",
            "INSERT INTO t VALUES (2, 'a')");
    DataObject root = bench.load("t");
    for (int round = 0; round < 2; round++) {
      root.set("t." + round + "/note", "x");
      root.set("t." + (1 - round) + "/note", null);
      assertThat(bench.das.plan(db.connection(), root).toString())
          .containsPattern("(?i)WHERE [^ ]*id[\"`] = \\?");
      bench.save(root);
      assertThat(db.rows("SELECT id FROM t WHERE note IS NULL"))
          .containsExactly(String.valueOf(2 - round));
    }
  }

  @DatabaseTest({MARIADB, MYSQL})
  void changedRowsAreNotMatchedRows(TestDatabase db) throws SQLException {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, at DATETIME)",
            "INSERT INTO t VALUES (1, '2024-05-01 10:00:00')");
    for (boolean affected : List.of(true, false)) {
      try (Connection connection =
          DriverManager.getConnection(
              db.url() + "?useAffectedRows=" + affected, db.user(), db.password())) {
        DataObject row = bench.load("t").getDataObject("t.0");
        row.set("at", "2024-05-01 10:00:00.400");
        bench.das.applyChanges(connection, row);
        assertThat(row.getString("at")).isEqualTo("2024-05-01 10:00:00");
      }
    }
  }

  @DatabaseTest({SQLITE, POSTGRESQL, MARIADB, MYSQL})
  void aTriggerChangesACheckedColumn(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY, v INT, ver INT)", "INSERT INTO t VALUES (1, 0, 1)");
    if (db.engine().speaksMysql()) {
      db.execute("CREATE TRIGGER bump BEFORE UPDATE ON t FOR EACH ROW SET NEW.ver = OLD.ver + 1");
    } else {
      trigger(db, "AFTER UPDATE OF v ON t", "UPDATE t SET ver = ver + 1 WHERE id = NEW.id");
    }
    Bench bench = Bench.introspect(db);
    DataObject row = bench.load("t").getDataObject("t.0");
    for (int v = 1; v <= 2; v++) {
      row.set("v", v);
      bench.save(row);
      assertThat(row.getInt("ver")).isEqualTo(v + 1);
    }
    assertThat(db.rows("SELECT v, ver FROM t")).containsExactly("2|3");
  }

  @DatabaseTest({SQLITE, POSTGRESQL, MARIADB, MYSQL})
  void aLinesTriggerChangesItsOrder(TestDatabase db) {
    db.execute(
        "CREATE TABLE ord (id INT PRIMARY KEY, note VARCHAR(9), total INT)",
        "CREATE TABLE line (id {AUTO}, ord_id INT REFERENCES ord(id), amt INT)",
        "INSERT INTO ord VALUES (1, '', 0)");
    trigger(
        db, "AFTER INSERT ON line", "UPDATE ord SET total = total + NEW.amt WHERE id = NEW.ord_id");
    trigger(
        db, "AFTER DELETE ON line", "UPDATE ord SET total = total - OLD.amt WHERE id = OLD.ord_id");
    Bench bench = Bench.introspect(db, "ord>line");
    DataObject order = bench.load("ord").getDataObject("ord.0");
    add(order, "line", "amt", 5);
    order.set("note", "a");
    bench.save(order);
    assertThat(order.getInt("total")).isEqualTo(5);

    add(order, "line", "amt", 2);
    bench.save(order);
    assertThat(order.getInt("total")).as("an order that the save did not write").isEqualTo(7);

    db.execute("UPDATE ord SET note = 'theirs'");
    add(order, "line", "amt", 1);
    bench.save(order);
    order.set("note", "mine");
    assertThat(bench.conflicts(order).get(0).columns())
        .map(Conflict.Column::name)
        .containsExactly("note");

    db.execute("UPDATE ord SET note = 'a'");
    order.delete();
    bench.save(order);
    assertThat(db.count("ord")).isZero();
  }

  @DatabaseTest({H2, MARIADB, MYSQL})
  void aColumnThatEachUpdateRewrites(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id {AUTO}, v INT, at TIMESTAMP(6) DEFAULT CURRENT_TIMESTAMP(6) ON"
                + " UPDATE CURRENT_TIMESTAMP(6))");
    DataObject row = add(bench.das.createRootDataObject(), "t");
    for (int v = 0; v < 3; v++) {
      row.set("v", v);
      assertThat(bench.save(row).statements()).isLessThanOrEqualTo(2);
    }
    assertThat(db.rows("SELECT v FROM t")).containsExactly("2");
  }

  @DatabaseTest(POSTGRESQL)
  void aDivertedInsertIsItsOwnError(TestDatabase db) {
    db.execute(
        "CREATE TABLE log (id serial PRIMARY KEY, m text)",
        "CREATE TABLE log_part () INHERITS (log)",
        "CREATE FUNCTION route() RETURNS trigger AS $$ BEGIN INSERT INTO log_part VALUES (NEW.*);"
            + " RETURN NULL; END $$ LANGUAGE plpgsql",
        "CREATE TRIGGER route BEFORE INSERT ON log FOR EACH ROW EXECUTE FUNCTION route()");
    Bench bench = Bench.introspect(db);
    assertThat(
            bench.fails(add(bench.das.createRootDataObject(), "log", "m", "x"), DasException.class))
        .hasMessageContaining("reported 0 rows for the INSERT");
    assertThat(db.count("log")).isZero();
  }

  @DatabaseTest(POSTGRESQL)
  void aVetoedWriteIsNeitherSuccessNorConflict(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, v INT)",
            "INSERT INTO t VALUES (1, 0)",
            "CREATE FUNCTION veto() RETURNS trigger AS $$ BEGIN RETURN NULL; END $$ LANGUAGE"
                + " plpgsql",
            "CREATE TRIGGER veto BEFORE UPDATE OR DELETE ON t FOR EACH ROW EXECUTE FUNCTION"
                + " veto()");
    DataObject row = bench.load("t").getDataObject("t.0");
    row.set("v", 1);
    assertThat(bench.fails(row, DasException.class)).hasMessageContaining("did not update t(id=1)");
    row.delete();
    assertThat(bench.fails(row, DasException.class)).hasMessageContaining("did not delete t(id=1)");
  }

  @DatabaseTest({SQLITE, POSTGRESQL, MARIADB, MYSQL})
  void anAuditedTableSaves(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY, v INT)",
        "CREATE TABLE audit (id {AUTO}, v INT)",
        "INSERT INTO t VALUES (1, 0), (2, 0)");
    trigger(db, "AFTER UPDATE ON t", "INSERT INTO audit (v) VALUES (OLD.v), (NEW.v)");
    Bench bench = Bench.introspect(db);
    DataObject root = bench.load("t");
    root.set("t.0/v", 1);
    bench.save(root);
    root.getList("t").forEach(row -> row.set("v", 2));
    bench.save(root);
    assertThat(db.count("audit")).isEqualTo(6);
  }

  @DatabaseTest(SQLITE)
  void aViewThatCountsNothingIsProvenByReading(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY, v INT)",
        "INSERT INTO t VALUES (1, 0)",
        "CREATE VIEW w AS SELECT * FROM t");
    trigger(db, "INSTEAD OF UPDATE ON w", "UPDATE t SET v = NEW.v WHERE id = OLD.id");
    Bench bench = Bench.of(db, "tables: [{name: w, columns: [id, v], PK: id}]");
    DataObject row = bench.load("w").getDataObject("w.0");
    row.set("v", 1);
    bench.save(row);
    assertThat(db.rows("SELECT v FROM t")).containsExactly("1");
  }

  @DatabaseTest(SQLITE)
  void looseTypesKeepTheirStorageClass(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, at DATETIME, n INT, free, note TEXT)",
            "INSERT INTO t VALUES (1, '2024-05-01 10:00:00', 'n/a', 1, ''), (2,"
                + " '2024-05-01T10:00:00Z', 1.5, '1', ''), (3, 1714557600, x'00', 1.0, '')");
    String raw = "SELECT quote(at), quote(n), quote(free) FROM t ORDER BY id";
    List<String> before = db.rows(raw);
    DataObject root = bench.load("t");
    assertThat(root.get("t.0/at", LocalDateTime.class)).isEqualTo("2024-05-01T10:00:00");
    root.getList("t").forEach(row -> row.set("note", "a"));
    assertThat(bench.save(root).statements()).isEqualTo(3);
    assertThat(db.rows(raw)).isEqualTo(before);
    db.execute("UPDATE t SET free = 1.0 WHERE id = 1");
    root.set("t.0/at", LocalDateTime.of(2025, 1, 2, 3, 4));
    assertThat(bench.conflicts(root)).hasSize(1);
    bench.save(root, ApplyOption.MERGE);
    assertThat(db.rows("SELECT at FROM t WHERE id = 1")).containsExactly("2025-01-02 03:04:00");
  }

  @DatabaseTest({MARIADB, MYSQL})
  void zeroDates(TestDatabase db) throws SQLException {
    // Only the other writer is lenient. By default MySQL refuses a zero date, even in a comparison.
    Bench bench =
        Bench.create(
            db,
            "SET sql_mode = ''",
            "CREATE TABLE t (id INT PRIMARY KEY, a DATE NOT NULL, b DATE NULL, c DATETIME(3), d"
                + " TIMESTAMP NULL, note VARCHAR(9))",
            "INSERT INTO t VALUES (1, 0, 0, 0, 0, ''), (2, '2020-05-00', NULL, '2020-05-00"
                + " 10:00:00.5', NULL, '')");
    try (Connection binary =
        DriverManager.getConnection(
            db.url() + "?useServerPrepStmts=true", db.user(), db.password())) {
      boolean oldDriver = binary.getMetaData().getDriverVersion().startsWith("3.3.");
      if (oldDriver) {
        assertThatThrownBy(
                () ->
                    bench.das.executePreparedQuery(
                        binary, "SELECT * FROM t WHERE id > ?", List.of(0)))
            .hasMessageContaining("upgrade it");
      }
      for (Connection connection : List.of(db.connection(), oldDriver ? db.connection() : binary)) {
        DataObject root =
            bench.das.executePreparedQuery(connection, "SELECT * FROM t WHERE id > ?", List.of(0));
        root.getList("t").forEach(row -> row.set("note", row.getString("note") + "x"));
        assertThat(bench.das.applyChanges(connection, root).statements()).isEqualTo(2);
      }
    }
    assertThat(db.rows("SELECT CONCAT(a), CONCAT(b), note FROM t"))
        .containsExactly("0000-00-00|0000-00-00|xx", "2020-05-00|null|xx");
    DataObject stale = bench.load("t");
    db.execute("UPDATE t SET c = '2020-05-00 10:00:00.501'");
    stale.unset("t");
    assertThat(bench.conflicts(stale)).hasSize(2);
  }

  @DatabaseTest({MARIADB, MYSQL})
  void aTimestampIsTheSameInEverySessionZone(TestDatabase db) throws SQLException {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, at TIMESTAMP NULL, v INT)",
            "INSERT INTO t VALUES (1, '2024-05-01 10:00:00', 0)");
    DataObject row = bench.load("t").getDataObject("t.0");
    row.set("v", 1);
    try (Connection elsewhere =
        DriverManager.getConnection(
            db.url() + "?sessionVariables=time_zone='-05:45'", db.user(), db.password())) {
      assertThat(bench.das.applyChanges(elsewhere, row).statements()).isEqualTo(1);
    }
    assertThat(db.rows("SELECT CONCAT(at), v FROM t")).containsExactly("2024-05-01 10:00:00|1");
  }

  @DatabaseTest({MARIADB, MYSQL})
  void aKeyBeyondTheSignedRange(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id BIGINT UNSIGNED AUTO_INCREMENT PRIMARY KEY, v INT) AUTO_INCREMENT ="
                + " 9223372036854775808");
    DataObject root = bench.das.createRootDataObject();
    add(root, "t", "v", 1);
    DataObject second = add(root, "t", "v", 1);
    bench.save(root);
    assertThat(second.getString("id")).isEqualTo("9223372036854775809");
    second.set("v", 2);
    root.unset("t.0");
    bench.save(root);
    assertThat(db.rows("SELECT id, v FROM t")).containsExactly("9223372036854775809|2");
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL})
  void timesThatJavaCannotHold(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, tm TIME(6), n INT)",
            "INSERT INTO t VALUES (1, '24:00', 0), (2, '10:00:00.123456', 0), (3, '"
                + (db.engine().speaksMysql() ? "-30:00:00.000001" : "00:00")
                + "', 0)");
    List<String> before = db.rows("SELECT CONCAT(tm) FROM t ORDER BY id");
    for (int round = 1; round <= 10; round++) {
      DataObject root =
          bench.das.executePreparedQuery(
              db.connection(), "SELECT * FROM t WHERE id > ?", List.of(0));
      for (DataObject row : root.getList("t")) {
        row.set("n", round);
      }
      assertThat(bench.save(root).statements()).isLessThanOrEqualTo(3);
    }
    assertThat(db.rows("SELECT CONCAT(tm) FROM t WHERE n = 10 ORDER BY id")).isEqualTo(before);
  }

  @DatabaseTest(POSTGRESQL)
  void anEnumThatIsReportedAsText(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TYPE st AS ENUM ('new', 'paid')",
            "CREATE TABLE t (id INT PRIMARY KEY, s st)",
            "INSERT INTO t VALUES (1, 'new')");
    DataObject row = bench.load("t").getDataObject("t.0");
    for (String value : Arrays.asList("paid", null)) {
      row.set("s", value);
      bench.save(row);
      assertThat(db.rows("SELECT s FROM t")).containsExactly(String.valueOf(value));
    }
  }

  static void trigger(TestDatabase db, String when, String action) {
    String name = when.replace(' ', '_');
    if (db.engine() == POSTGRESQL) {
      db.execute(
          "CREATE FUNCTION "
              + name
              + "() RETURNS trigger AS $$ BEGIN "
              + action
              + "; RETURN NULL; END $$ LANGUAGE plpgsql",
          "CREATE TRIGGER " + name + " " + when + " FOR EACH ROW EXECUTE FUNCTION " + name + "()");
    } else {
      db.execute("CREATE TRIGGER " + name + " " + when + " FOR EACH ROW BEGIN " + action + "; END");
    }
  }
}
