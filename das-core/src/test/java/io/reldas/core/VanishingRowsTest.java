package io.reldas.core;

import static io.reldas.core.Bench.add;
import static io.reldas.testing.Engine.H2;
import static io.reldas.testing.Engine.MARIADB;
import static io.reldas.testing.Engine.MYSQL;
import static io.reldas.testing.Engine.POSTGRESQL;
import static io.reldas.testing.Engine.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.DasException;
import io.reldas.graph.DataObject;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;

/** Rows that cannot be read back after they are written. */
class VanishingRowsTest {
  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL})
  void rowsLeaveTheirView(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY, gone INT, v INT DEFAULT 7)",
        "CREATE VIEW live AS SELECT * FROM t WHERE gone IS NULL",
        "INSERT INTO t (id) VALUES (1), (2), (3)");
    Bench bench = Bench.of(db, "tables: [{name: live, columns: [id, gone, v], PK: id}]");
    DataObject root = bench.load("live");
    root.set("live.0/gone", 1);
    bench.save(root);
    root.set("live.1/gone", 2);
    root.set("live.2/v", 8);
    add(root, "live", "id", 4, "gone", 4);
    bench.save(root);
    assertThat(root.get("live.1/gone")).isEqualTo(2);
    assertThat(db.rows("SELECT * FROM t ORDER BY id"))
        .containsExactly("1|1|7", "2|2|7", "3|null|8", "4|4|7");
  }

  @DatabaseTest(SQLITE)
  void aRowLeavesAViewThatCountsNothing(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY, gone INT)",
        "CREATE VIEW live AS SELECT * FROM t WHERE gone IS NULL",
        "CREATE TRIGGER z INSTEAD OF UPDATE ON live BEGIN UPDATE t SET gone = NEW.gone WHERE id ="
            + " OLD.id; END",
        "INSERT INTO t (id) VALUES (1)");
    Bench bench = Bench.of(db, "tables: [{name: live, columns: [id, gone], PK: id}]");
    DataObject root = bench.load("live");
    root.set("live.0/gone", 1);
    bench.save(root);
    assertThat(db.rows("SELECT * FROM t")).containsExactly("1|1");
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL})
  void aKeyThatIsRoundedIsNotTakenForARowOutOfSight(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id DECIMAL(5,1) PRIMARY KEY)",
        "CREATE VIEW w AS SELECT * FROM t",
        "INSERT INTO t VALUES (1)");
    Bench bench = Bench.of(db, "tables: [{name: w, columns: [id], PK: id}]");
    DataObject root = bench.load("w");
    root.set("w.0/id", "2.26");
    assertThat(bench.fails(root, DasException.class)).hasMessageContaining("rounded");
    assertThat(db.rows("SELECT * FROM t")).containsExactly("1.0");
  }

  @DatabaseTest(POSTGRESQL)
  void aKeyIsRespelled(TestDatabase db) {
    Bench bench =
        Bench.create(
            db, "CREATE TABLE t (id INET PRIMARY KEY)", "INSERT INTO t VALUES ('::1'), ('::2')");
    DataObject root = bench.load("t");
    root.set("t.0/id", "0:0:0:0:0:0:0:3");
    root.set("t.1/id", "0:0:0:0:0:0:0:4");
    bench.save(root);
    assertThat(root.getList("t")).map(row -> row.get("id")).containsExactly("::3", "::4");
  }

  @DatabaseTest(POSTGRESQL)
  void aConditionalRuleLetsOtherRowsThrough(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, v INT DEFAULT 7)",
            "CREATE RULE z AS ON INSERT TO t WHERE NEW.id < 0 DO INSTEAD NOTHING");
    DataObject root = bench.das.createRootDataObject();
    add(root, "t", "id", 1);
    bench.save(root);
    assertThat(root.get("t.0/v")).isEqualTo(7);
    add(root, "t", "id", -1);
    assertThat(bench.fails(root, DasException.class)).hasMessageContaining("rule");
  }

  @DatabaseTest(H2)
  void aKeyChangesOnlyItsCase(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (k VARCHAR_IGNORECASE(9) PRIMARY KEY, v INT)",
            "INSERT INTO t VALUES ('abc', 1)");
    DataObject root = bench.load("t");
    root.set("t.0/k", "ABC");
    bench.save(root);
    root.set("t.0/v", 2);
    bench.save(root);
    assertThat(root.get("t.0/k")).isEqualTo("ABC");
    assertThat(db.rows("SELECT * FROM t")).containsExactly("ABC|2");
  }

  @DatabaseTest(POSTGRESQL)
  void aViewThatCannotBeLocked(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY, v INT)",
        "CREATE VIEW w AS SELECT DISTINCT * FROM t",
        "CREATE FUNCTION z() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN UPDATE t SET v = NEW.v"
            + " WHERE id = OLD.id; RETURN NEW; END $$",
        "CREATE TRIGGER z INSTEAD OF UPDATE ON w FOR EACH ROW EXECUTE FUNCTION z()",
        "INSERT INTO t VALUES (1, 0), (2, 0)");
    Bench bench = Bench.of(db, "tables: [{name: w, columns: [id, v], PK: id}]");
    DataObject root = bench.load("w");
    root.getList("w").forEach(row -> row.set("v", 1));
    bench.save(root);
    assertThat(db.count("t WHERE v = 1")).isEqualTo(2);
    db.execute("UPDATE t SET v = 2");
    root.set("w.0/v", 3);
    assertThat(bench.conflicts(root)).hasSize(1);
  }

  @DatabaseTest(H2)
  void anInsertReturnsWhatItsUserMayNotSelect(TestDatabase db) throws SQLException {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id {AUTO}, v INT)",
            "CREATE USER clerk PASSWORD ''",
            "GRANT INSERT ON t TO clerk");
    DataObject root = bench.das.createRootDataObject();
    add(root, "t", "v", 1);
    add(root, "t", "v", 2);
    try (Connection clerk =
        DriverManager.getConnection(db.url().replaceFirst(";.*", ""), "clerk", "")) {
      bench.das.applyChanges(clerk, root);
    }
    assertThat(root.getList("t"))
        .map(row -> row.get("id") + "|" + row.get("v"))
        .isEqualTo(db.rows("SELECT * FROM t ORDER BY v"));
  }
}
