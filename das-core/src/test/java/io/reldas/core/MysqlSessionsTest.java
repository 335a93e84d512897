package io.reldas.core;

import static io.reldas.core.Bench.add;
import static io.reldas.testing.Engine.MARIADB;
import static io.reldas.testing.Engine.MYSQL;
import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.graph.DataObject;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** What MySQL and MariaDB, or their two drivers, tell in different ways. */
class MysqlSessionsTest {
  @DatabaseTest({MARIADB, MYSQL})
  void aTransactionBegunBySqlStaysTheCallers(TestDatabase db) throws SQLException {
    Bench bench = Bench.create(db, "CREATE TABLE t (id {AUTO}, v INT)");
    run(db.connection(), "START TRANSACTION", "INSERT INTO t (v) VALUES (1)");
    // A ping makes Connector/J forget the server's status.
    assertThat(db.connection().isValid(5)).isTrue();
    bench.save(add(bench.das.createRootDataObject(), "t", "v", 2));
    run(db.connection(), "ROLLBACK");
    assertThat(db.count("t")).isZero();
  }

  @DatabaseTest({MARIADB, MYSQL})
  void aTemporaryTableHidesThePermanentOne(TestDatabase db) throws SQLException {
    db.execute("CREATE TABLE t (other INT PRIMARY KEY)");
    run(db.connection(), "CREATE TEMPORARY TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, v INT)");
    Bench bench = Bench.of(db, "tables: [{name: t, columns: [id, v], PK: id}]");
    DataObject root = bench.das.createRootDataObject();
    add(root, "t", "v", 5);
    add(root, "t", "v", 6);
    bench.save(root);
    root.set("t.1/v", 7);
    bench.save(root);
    try (Statement statement = db.connection().createStatement();
        ResultSet rows =
            statement.executeQuery("SELECT GROUP_CONCAT(id, ':', v ORDER BY id) FROM t")) {
      assertThat(rows.next()).isTrue();
      assertThat(rows.getString(1)).isEqualTo("1:5,2:7");
    }
  }

  @DatabaseTest({MARIADB, MYSQL})
  void aConstraintIsNamedAsItWasDeclared(TestDatabase db) {
    String text = "for key 'x";
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, v VARCHAR(20), CONSTRAINT `one.v` UNIQUE (v))",
            "INSERT INTO t VALUES (1, 'for key ''x')");
    DataObject row = add(bench.das.createRootDataObject(), "t", "id", 1);
    assertThat(bench.fails(row, ConstraintException.class).constraint()).isEqualTo("PRIMARY");
    row.set("id", 2);
    row.set("v", text);
    assertThat(bench.fails(row, ConstraintException.class).constraint()).isEqualTo("one.v");
  }

  @DatabaseTest({MARIADB, MYSQL})
  void aBooleanColumnTakesOtherNumbers(TestDatabase db) {
    Bench bench =
        Bench.create(db, "CREATE TABLE t (id {AUTO}, v TINYINT(1))", "INSERT INTO t VALUES (1, 1)");
    DataObject root = bench.load("t");
    root.set("t.0/v", 3);
    bench.save(root);
    assertThat(db.rows("SELECT v FROM t")).containsExactly("3");
    assertThat(bench.load("t").get("t.0/v")).isEqualTo(3);
  }

  @DatabaseTest({MARIADB, MYSQL})
  void aDoubleIsReadOnceLikeAnInteger(TestDatabase db) throws SQLException {
    List<Long> queries = new ArrayList<>();
    for (String type : List.of("INT", "DOUBLE")) {
      Bench bench =
          Bench.create(
              db, "CREATE TABLE t (id {AUTO}, v " + type + ")", "INSERT INTO t (v) VALUES (1)");
      bench.load("t");
      long before = selects(db);
      bench.load("t");
      queries.add(selects(db) - before);
      db.execute("DROP TABLE t");
    }
    assertThat(queries.get(1)).isPositive().isEqualTo(queries.get(0));
  }

  @DatabaseTest(MYSQL)
  void triggersAreAssumedWhereTheUserCannotSeeThem(TestDatabase db) throws SQLException {
    String user = db.name();
    Bench plain = Bench.create(db, "CREATE TABLE t (id {AUTO}, v INT)", "CREATE USER " + user);
    try {
      for (String rights : List.of("SELECT, INSERT, UPDATE", "TRIGGER")) {
        db.execute("GRANT " + rights + " ON t TO " + user);
        Bench bench = plain.with(builder -> builder.setBasedWrites(SetBasedWrites.AUTO));
        DataObject root = bench.das.createRootDataObject();
        IntStream.range(0, 20).forEach(v -> add(root, "t", "v", v));
        try (Connection limited = DriverManager.getConnection(db.url(), user, "")) {
          assertThat(bench.das.applyChanges(limited, root).statements() < 20)
              .as("together")
              .isEqualTo(rights.equals("TRIGGER"));
        }
      }
    } finally {
      db.execute("DROP USER " + user);
    }
  }

  private static long selects(TestDatabase db) throws SQLException {
    try (Statement statement = db.connection().createStatement();
        ResultSet row = statement.executeQuery("SHOW SESSION STATUS LIKE 'Com_select'")) {
      row.next();
      return row.getLong(2);
    }
  }

  private static void run(Connection connection, String... statements) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      for (String sql : statements) {
        statement.execute(sql);
      }
    }
  }
}
