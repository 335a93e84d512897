package io.reldas.core;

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
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;

/**
 * Collisions that comparable tools overlook or misreport, and the policies that choose the guards.
 */
class MissedConflictTest {
  @DatabaseTest
  void aChangeThatTheCollationCannotSee(TestDatabase db) {
    String type =
        switch (db.engine()) {
          case SQLITE -> "TEXT COLLATE NOCASE";
          case H2 -> "VARCHAR_IGNORECASE(20)";
          default -> "VARCHAR(20)";
        };
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id " + type + " PRIMARY KEY, name " + type + ")",
            "INSERT INTO t VALUES ('k', 'Muller')");
    DataObject row = bench.load("t").getDataObject("t.0");
    row.set("name", "Miller");
    // H2 itself goes on returning the old spelling of such a key.
    int changes = db.engine() == Engine.H2 ? 3 : 4;
    for (String change :
        List.of(
                "name = 'muller'",
                "name = 'Müller'",
                "name = 'Muller '",
                "name = 'Muller', id = 'K'")
            .subList(0, changes)) {
      db.execute("UPDATE t SET " + change);
      assertThat(bench.conflicts(row)).as(change).hasSize(1);
    }
  }

  @DatabaseTest({MARIADB, MYSQL})
  void aBatchThatGivesNoCounts(TestDatabase db) throws SQLException {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, v INT)",
            "INSERT INTO t VALUES (1, 0), (2, 0), (3, 0)");
    DataObject root = bench.load("t");
    root.getList("t").forEach(row -> row.set("v", 1));
    db.execute("UPDATE t SET v = 9 WHERE id = 2");
    try (Connection bulk =
        DriverManager.getConnection(db.url() + "?useBulkStmts=true", db.user(), db.password())) {
      assertThatThrownBy(() -> bench.das.applyChanges(bulk, root))
          .isInstanceOf(ConflictException.class)
          .hasMessageContaining("a conflict: t(id=2)");
      assertThat(db.rows("SELECT v FROM t")).containsExactly("0", "9", "0");
      db.execute("UPDATE t SET v = 0");
      bench.das.applyChanges(bulk, root);
      assertThat(db.count("t WHERE v = 1")).isEqualTo(3);
      root.unset("t");
      bench.das.applyChanges(bulk, root);
    }
    assertThat(db.count("t")).isZero();
  }

  @DatabaseTest
  void originalsSurviveJavaSerialization(TestDatabase db) throws Exception {
    Bench bench =
        Bench.create(
            db, "CREATE TABLE t (id INT PRIMARY KEY, v INT)", "INSERT INTO t VALUES (1, 1)");
    DataObject root = bench.load("t");
    root.set("t.0/v", 2);
    root.set("t.0/v", 3);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(root);
    }
    DataObject copy =
        (DataObject)
            new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    db.execute("UPDATE t SET v = 9");
    assertThat(bench.conflicts(copy).get(0).columns().get(0))
        .hasToString("v was 1, ours 3, theirs 9");
    db.execute("UPDATE t SET v = 1");
    bench.save(copy);
    assertThat(db.rows("SELECT v FROM t")).containsExactly("3");
  }

  @DatabaseTest(SQLITE)
  void aReusedKey(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT, note TEXT)",
            "INSERT INTO t (name) VALUES ('a'), ('b')");
    DataObject root = bench.load("t");
    db.execute("DELETE FROM t WHERE id = 2", "INSERT INTO t (name) VALUES ('c')");
    root.set("t[id=2]/note", "about b");
    assertThat(bench.conflicts(root)).hasSize(1);
    assertThat(db.rows("SELECT name, note FROM t WHERE id = 2")).containsExactly("c|null");
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL})
  void aConflictUnderSnapshotIsolation(TestDatabase db) throws SQLException {
    Bench bench =
        Bench.create(
            db, "CREATE TABLE t (id INT PRIMARY KEY, v INT)", "INSERT INTO t VALUES (1, 1)");
    for (String option : db.engine() == MARIADB ? List.of("0", "1") : List.of("")) {
      String url =
          db.url()
              + (option.isEmpty() ? "" : "?sessionVariables=innodb_snapshot_isolation=" + option);
      try (Connection connection = DriverManager.getConnection(url, db.user(), db.password())) {
        connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
        connection.setAutoCommit(false);
        DataObject root = bench.das.executeQuery(connection, "SELECT * FROM t");
        db.execute("UPDATE t SET v = v + 10");
        root.set("t.0/v", 2);
        assertThatThrownBy(() -> bench.das.applyChanges(connection, root))
            .isInstanceOf(
                option.equals("0") || db.engine() == MYSQL
                    ? ConflictException.class
                    : ContentionException.class);
        assertThat(root.getChangeSummary().isEmpty()).isFalse();
        connection.rollback();
      }
    }
    assertThat(db.count("t WHERE v = 2")).isZero();
  }

  @DatabaseTest
  void aKeyThatMatchesSeveralRows(TestDatabase db) {
    db.execute("CREATE TABLE t (a INT, b INT)", "INSERT INTO t VALUES (1, 1), (1, 1), (2, 1)");
    Bench bench = Bench.of(db, "tables: [{name: t, columns: [a, b], PK: a}]");
    assertThatThrownBy(() -> bench.query("SELECT b FROM t"))
        .isInstanceOf(DasException.class)
        .hasMessageContaining("add t.a to the query");
    DataObject root = bench.load("t");
    root.getList("t").forEach(row -> row.set("b", 2));
    // One row too many and one too few must not pass as the right total.
    db.execute("DELETE FROM t WHERE a = 2");
    assertThat(bench.fails(root, DasException.class)).hasMessageContaining("Several rows of");
    assertThat(db.count("t WHERE b = 2")).isZero();
  }

  @DatabaseTest
  void eachPolicyGuardsItsColumns(TestDatabase db) {
    db.execute("CREATE TABLE t (id INT PRIMARY KEY, a INT, b INT, c INT)");
    Map<String, String> conflicting =
        Map.of("all", "abc", "changed", "a", "none", "", "[b]", "b", "{version: c}", "c");
    conflicting.forEach(
        (policy, columns) -> {
          Bench bench =
              Bench.of(
                  db, "tables: [{name: t, columns: [id, a, b, c], PK: id, check: " + policy + "}]");
          for (String column : List.of("a", "b", "c")) {
            db.execute("DELETE FROM t", "INSERT INTO t VALUES (1, 0, 0, 0)");
            DataObject root = bench.load("t");
            root.set("t.0/a", 1);
            db.execute("UPDATE t SET " + column + " = 9");
            if (columns.contains(column)) {
              bench.conflicts(root);
            } else {
              bench.save(root);
            }
            assertThat(db.count("t WHERE a = 1"))
                .as(policy + " against " + column)
                .isEqualTo(columns.contains(column) ? 0 : 1);
          }
        });
  }

  @AllEngines
  void aVersionColumnIsKeptUp(TestDatabase db) {
    db.execute("CREATE TABLE t (id INT NOT NULL PRIMARY KEY, a INT, b INT, ver INT NOT NULL)");
    Bench bench =
        Bench.of(
            db, "tables: [{name: t, columns: [id, a, b, ver], PK: id, check: {version: ver}}]");
    DataObject mine = Bench.add(bench.das.createRootDataObject(), "t", "id", 1);
    bench.save(mine);
    DataObject theirs = bench.load("t").getDataObject("t.0");
    theirs.set("b", 5);
    bench.save(theirs);
    mine.set("a", 1);
    bench.conflicts(mine);
    bench.save(mine, ApplyOption.MERGE);
    assertThat(db.rows("SELECT a, b, ver FROM t")).containsExactly("1|5|3");
    assertThat(mine.getInt("ver")).isEqualTo(3);

    DataObject blind = bench.query("SELECT id, a FROM t").getDataObject("t.0");
    blind.set("a", 2);
    assertThat(bench.fails(blind, DasException.class))
        .hasMessageContaining("version column, and the query did not select it");
  }

  @DatabaseTest
  void aColumnThatWasSetUnreadIsNotMergedOverTheirs(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY, w INT, ver INT)", "INSERT INTO t VALUES (1, 0, 1)");
    Bench versioned =
        Bench.of(db, "tables: [{name: t, columns: [id, w, ver], PK: id, check: {version: ver}}]");
    DataObject blind = versioned.query("SELECT id, ver FROM t");
    blind.set("t.0/w", 5);
    Bench plain = Bench.introspect(db);
    DataObject readLater = plain.query("SELECT id FROM t");
    readLater.set("t.0/w", 5);
    plain.das.executeQuery(db.connection(), Query.of("SELECT * FROM t").into(readLater));
    db.execute("UPDATE t SET w = 9, ver = 2");

    assertThat(versioned.conflicts(blind, ApplyOption.MERGE)).hasSize(1);
    assertThat(plain.conflicts(readLater, ApplyOption.MERGE)).hasSize(1);
    versioned.das.rebase(db.connection(), blind).resolveAll(Resolution.MINE);
    versioned.save(blind);
    assertThat(db.rows("SELECT w, ver FROM t")).containsExactly("5|3");
  }
}
