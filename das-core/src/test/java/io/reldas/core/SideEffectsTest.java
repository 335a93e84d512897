package io.reldas.core;

import static io.reldas.core.Bench.add;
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
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;

/**
 * What the database's own actions, triggers and policies do to a save and to the rest of the graph.
 */
class SideEffectsTest {
  @DatabaseTest({POSTGRESQL, SQLITE})
  void aDeferredKeysActionSparesARowThatKeepsItsValue(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE p (id INT PRIMARY KEY)",
            "CREATE TABLE k (id INT PRIMARY KEY, p INT REFERENCES p(id) ON DELETE CASCADE"
                + " DEFERRABLE INITIALLY DEFERRED)",
            "INSERT INTO p VALUES (1)",
            "INSERT INTO k VALUES (7, 1)");
    DataObject root = bench.load("p", "k");
    root.unset("p");
    add(root, "p", "id", 1);
    bench.save(root);
    assertThat(db.rows("SELECT * FROM k")).containsExactly("7|1");
  }

  @DatabaseTest({POSTGRESQL, SQLITE})
  void aCascadeIsNeverTakenOnTrust(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE p (code VARCHAR(5) PRIMARY KEY)",
            "CREATE TABLE k (id INT PRIMARY KEY, code VARCHAR(5) REFERENCES p(code) ON UPDATE"
                + " CASCADE)",
            "INSERT INTO p VALUES ('us'), ('US')",
            "INSERT INTO k VALUES (1, 'US')");
    DataObject root = bench.load("p", "k");
    root.set("p[code='us']/code", "USA");
    root.set("k.0/code", "USA");
    bench.save(root);
    assertThat(db.rows("SELECT code FROM k")).containsExactly("USA");

    root.set("p[code='USA']/code", "U");
    db.execute("UPDATE k SET code = 'US'");
    assertThat(bench.conflicts(root)).map(Conflict::table).containsExactly("k");
  }

  @DatabaseTest
  void actionsOfAKeyToAUniqueColumnReachTheGraph(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE p (id INT PRIMARY KEY, code INT UNIQUE)",
            "CREATE TABLE k (id INT PRIMARY KEY, code INT, n INT, FOREIGN KEY (code) REFERENCES"
                + " p(code) ON DELETE SET NULL ON UPDATE CASCADE)",
            "INSERT INTO p VALUES (1, 10), (2, 20)",
            "INSERT INTO k VALUES (1, 10, 0), (2, 20, 0)");
    DataObject root = bench.load("p", "k");
    root.set("p.0/code", 11);
    root.unset("p.1");
    bench.save(root);
    root.getList("k").forEach(row -> row.set("n", 1));
    bench.save(root);
    assertThat(db.rows("SELECT code, n FROM k ORDER BY id")).containsExactly("11|1", "null|1");
  }

  @DatabaseTest({POSTGRESQL, SQLITE})
  void aTriggerChangesASibling(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY, main INT, n INT)",
        "INSERT INTO t VALUES (1, 1, 0), (2, 0, 0)");
    FalseConflictTest.trigger(
        db,
        "AFTER UPDATE OF main ON t",
        "UPDATE t SET main = 0 WHERE NEW.main = 1 AND main = 1 AND id <> NEW.id");
    Bench bench = Bench.introspect(db);
    DataObject root = bench.load("t");
    root.set("t.1/main", 1);
    bench.save(root);
    root.set("t.0/n", 1);
    bench.save(root);
    assertThat(db.rows("SELECT main, n FROM t ORDER BY id")).containsExactly("0|1", "1|0");
  }

  @DatabaseTest
  void aCascadeThroughRowsThatWereNotLoaded(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE a (id INT PRIMARY KEY)",
            "CREATE TABLE b (id INT PRIMARY KEY, a INT REFERENCES a(id) ON DELETE CASCADE)",
            "CREATE TABLE c (id INT PRIMARY KEY, b INT REFERENCES b(id) ON DELETE CASCADE, n INT)",
            "CREATE TABLE e (id INT PRIMARY KEY, b INT REFERENCES b(id))",
            "INSERT INTO a VALUES (1), (2)",
            "INSERT INTO b VALUES (1, 1), (2, 2)",
            "INSERT INTO c VALUES (1, 1, 0)",
            "INSERT INTO e VALUES (1, 1)");
    DataObject root = bench.load("a", "c", "e");
    root.unset("a.0");
    root.unset("e");
    root.set("c.0/b", 2);
    bench.save(root);
    assertThat(db.rows("SELECT id, b FROM c")).containsExactly("1|2");

    root.set("c.0/n", 1);
    root.unset("a");
    assertThat(bench.fails(root, DasException.class))
        .hasMessageContaining("c(id=1)")
        .hasMessageContaining("cascade");
    assertThat(db.count("c")).isEqualTo(1);
  }

  @DatabaseTest(POSTGRESQL)
  void anUpdateThatIsSuppressedAsRedundant(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, amt NUMERIC(6,2))",
            "INSERT INTO t VALUES (1, 1)",
            "CREATE TRIGGER z BEFORE UPDATE ON t FOR EACH ROW EXECUTE FUNCTION"
                + " suppress_redundant_updates_trigger()");
    DataObject root = bench.load("t");
    root.set("t.0/amt", "1.001");
    bench.save(root);
    assertThat(root.getString("t.0/amt")).isEqualTo("1.00");
  }

  @DatabaseTest(POSTGRESQL)
  void aRowPolicyIsNotADeletion(TestDatabase db) throws SQLException {
    db.mayChange("role");
    String role = db.name();
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, v INT)",
            "INSERT INTO t VALUES (1, 0)",
            "ALTER TABLE t ENABLE ROW LEVEL SECURITY",
            "CREATE POLICY reading ON t FOR SELECT USING (true)",
            "CREATE ROLE " + role);
    try (Connection limited = db.connect();
        Statement statement = limited.createStatement()) {
      db.execute("GRANT USAGE ON SCHEMA " + db.name() + " TO " + role, "GRANT ALL ON t TO " + role);
      statement.execute("SET ROLE " + role);
      DataObject root = bench.load("t");
      root.unset("t");
      assertThatThrownBy(() -> bench.das.applyChanges(limited, root, ApplyOption.MERGE))
          .isExactlyInstanceOf(DasException.class)
          .hasMessageContaining("row policy");
    } finally {
      db.execute("DROP OWNED BY " + role, "DROP ROLE " + role);
    }
  }

  @DatabaseTest({MARIADB, MYSQL})
  void aVersionThatChangesDuringTheReadIsNotTakenIn(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY, balance INT, at TIMESTAMP(6) NOT NULL DEFAULT"
            + " CURRENT_TIMESTAMP(6) ON UPDATE CURRENT_TIMESTAMP(6))",
        "INSERT INTO t (id, balance) VALUES (1, 100)");
    Bench bench =
        Bench.of(
            db, "tables: [{name: t, columns: [id, balance, at], PK: id, check: {version: at}}]");
    Connection interrupted =
        (Connection)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Connection.class},
                (proxy, method, arguments) -> {
                  if (method.getName().equals("prepareStatement")
                      && arguments[0].toString().contains("UNIX_TIMESTAMP")) {
                    db.execute("UPDATE t SET balance = 150");
                  }
                  return method.invoke(db.connection(), arguments);
                });
    DataObject root = bench.das.executeQuery(interrupted, "SELECT * FROM t");
    root.set("t.0/balance", root.getInt("t.0/balance") + 1);
    bench.conflicts(root);
    assertThat(db.rows("SELECT balance FROM t")).containsExactly("150");
  }

  @DatabaseTest
  void aLaterQuerysVersionDoesNotVouchForOlderColumns(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY, balance INT, ver INT)",
        "INSERT INTO t VALUES (1, 100, 1)");
    Bench bench =
        Bench.of(
            db, "tables: [{name: t, columns: [id, balance, ver], PK: id, check: {version: ver}}]");
    DataObject root = bench.query("SELECT id, balance FROM t");
    db.execute("UPDATE t SET balance = 150, ver = 2");
    bench.das.executeQuery(db.connection(), Query.of("SELECT * FROM t").into(root));
    root.set("t.0/balance", 101);
    assertThat(bench.fails(root, DasException.class)).hasMessageContaining("version column");
  }

  @DatabaseTest({MARIADB, MYSQL})
  void aVersionInWholeSecondsDoesNotHideAQuickSave(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY, v INT, at TIMESTAMP NOT NULL DEFAULT CURRENT_TIMESTAMP"
            + " ON UPDATE CURRENT_TIMESTAMP)",
        "INSERT INTO t (id, v) VALUES (1, 0)");
    Bench bench =
        Bench.of(db, "tables: [{name: t, columns: [id, v, at], PK: id, check: {version: at}}]");
    DataObject root = bench.load("t");
    db.execute("UPDATE t SET v = 5, at = at");
    root.set("t.0/v", 1);
    assertThat(bench.conflicts(root)).hasSize(1);
  }

  @DatabaseTest
  void unsettingTheVersionDoesNotTurnItsCheckOff(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY, v INT, ver INT)", "INSERT INTO t VALUES (1, 0, 1)");
    Bench bench =
        Bench.of(db, "tables: [{name: t, columns: [id, v, ver], PK: id, check: {version: ver}}]");
    DataObject root = bench.load("t");
    root.set("t.0/v", 1);
    root.unset("t.0/ver");
    db.execute("UPDATE t SET v = 5, ver = 2");
    assertThat(bench.conflicts(root)).hasSize(1);
  }

  @AllEngines
  void twoMovesInATreeDoNotMakeARing(TestDatabase db) {
    db.execute(
        "CREATE TABLE n (id INT NOT NULL PRIMARY KEY, up INT REFERENCES n(id))",
        "INSERT INTO n VALUES (1, NULL)",
        "INSERT INTO n VALUES (2, NULL)",
        "INSERT INTO n VALUES (3, 2)");
    Bench bench = Bench.introspect(db, "n>n");
    DataObject root = bench.load("n");
    root.getList("n[id=2]/n.0/n").add(root.getDataObject("n[id=1]"));
    db.execute("UPDATE n SET up = 1 WHERE id = 2");
    assertThat(bench.conflicts(root, ApplyOption.MERGE)).hasSize(1);
    bench.das.rebase(db.connection(), root).resolveAll(Resolution.MINE);
    bench.save(root);
    assertThat(db.rows("SELECT * FROM n ORDER BY id")).containsExactly("1|3", "2|null", "3|2");
  }
}
