package io.reldas.core;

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
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** A graph holds what the tables hold under each key, whatever the query did on the way. */
class QueryMeaningTest {
  private static final String STAFF =
      """
      tables:
        - {name: dept, columns: [id, head], PK: id, FK: {from: head, to: emp}}
        - {name: emp, columns: [id, name, boss, dept_id, v], PK: id, FK: {from: dept_id, to: dept}, check: %s}
      containment: [{parent: dept, child: emp}]
      """;

  /** Employee 20 is in department 2, and heads department 1. */
  private static Bench staff(TestDatabase db, String check) {
    db.execute(
        "CREATE TABLE dept (id INT NOT NULL PRIMARY KEY, head INT)",
        "CREATE TABLE emp (id INT NOT NULL PRIMARY KEY, name VARCHAR(9), boss INT, dept_id INT, v"
            + " INT)",
        "INSERT INTO dept VALUES (1, 20)",
        "INSERT INTO dept VALUES (2, NULL)",
        "INSERT INTO emp VALUES (10, 'Ann', NULL, 1, 0)",
        "INSERT INTO emp VALUES (20, 'Bob', 10, 2, 0)");
    return Bench.of(db, STAFF.formatted(check));
  }

  @AllEngines
  void aRowIsNeverPlacedUnderAParentThatOnlyCameWithIt(TestDatabase db) {
    Bench bench = staff(db, "{version: v}");
    for (String from :
        List.of(
            "dept d JOIN emp e ON e.id = d.head WHERE d.id = 1 ORDER BY e.dept_id",
            "dept d JOIN emp e ON e.id = d.head /* e.dept_id = d.id */ WHERE 'e.dept_id = d.id' <>"
                + " e.name",
            "dept d JOIN emp e ON e.dept_id <> d.id WHERE d.id = 1",
            "dept d JOIN emp e ON e.dept_id = d.id + 1",
            "dept d JOIN emp e ON e.dept_id = d.id AND e.id < 0 OR e.id = d.head",
            "dept d JOIN emp e ON NOT e.dept_id = d.id WHERE d.id = 1",
            "dept d JOIN emp x ON x.dept_id = d.id JOIN emp e ON e.boss = x.id",
            "dept d JOIN emp e ON e.id = 20 LEFT JOIN emp x ON e.dept_id = d.id AND x.id = 0 WHERE"
                + " d.id = 1",
            "dept d JOIN emp e ON e.id = 20 LEFT JOIN emp x ON x.id = e.dept_id AND x.id = d.id"
                + " WHERE d.id = 1",
            "dept d JOIN (SELECT id, v, boss - 9 AS dept_id FROM emp) e ON e.dept_id = d.id")) {
      String sql = "SELECT d.id, e.id, e.v FROM " + from;
      assertThatThrownBy(() -> bench.query(sql), sql)
          .hasMessageContaining("select emp.dept_id as well");
      assertThatThrownBy(() -> bench.query(sql, "dept.id", "emp.id", "emp.v"), sql)
          .hasMessageContaining("select emp.dept_id as well");
    }
  }

  @AllEngines
  void aJoinThatTheTextDoesNotProveLoadsIfTheTableBearsItOut(TestDatabase db) {
    Bench bench = staff(db, "all");
    for (String on :
        List.of("e.dept_id + 0 = d.id", "e.dept_id IN (d.id)", "e.dept_id = 2 AND d.id = 2")) {
      DataObject root = bench.query("SELECT d.id, e.id, e.name FROM dept d JOIN emp e ON " + on);
      assertThat(root.getString("dept[id=2]/emp.0/name")).isEqualTo("Bob");
    }
  }

  @AllEngines
  void anInferredParentKeyIsGuardedUnderEveryCheck(TestDatabase db) {
    staff(db, "all");
    for (String check : List.of("none", "changed", "{version: v}", "[name]")) {
      Bench bench = Bench.of(db, STAFF.formatted(check));
      db.execute("UPDATE emp SET dept_id = 1 WHERE id = 10");
      DataObject root =
          bench.query(
              "SELECT d.id, e.id, e.v FROM dept d JOIN emp e ON e.dept_id = d.id WHERE d.id = 1");
      // Reading the column for other rows proves nothing of this one.
      bench.das.executeQuery(
          db.connection(), Query.of("SELECT * FROM emp WHERE id < 0").into(root));
      db.execute("UPDATE emp SET dept_id = 2 WHERE id = 10");
      DataObject edited = Bench.restored(root);
      edited.set("dept.0/emp.0/name", "Eve");
      assertThat(bench.conflicts(edited)).as(check).hasSize(1);
      root.unset("dept.0");
      assertThat(bench.conflicts(root)).as(check).hasSize(1);
      assertThat(db.rows("SELECT name FROM emp ORDER BY id")).containsExactly("Ann", "Bob");
    }
  }

  @DatabaseTest
  void aParentKeyThatWasReadIsLeftToTheCheck(TestDatabase db) {
    Bench bench = staff(db, "none");
    DataObject root = bench.load("dept", "emp");
    db.execute("UPDATE emp SET dept_id = 2 WHERE id = 10");
    root.set("dept.0/emp.0/name", "Eve");
    bench.save(root);
    assertThat(db.rows("SELECT name, dept_id FROM emp WHERE id = 10")).containsExactly("Eve|2");
  }

  @DatabaseTest
  void theValuesOfAnotherRowOrColumnAreRefused(TestDatabase db) {
    staff(db, "all");
    Bench bench = Bench.introspect(db);
    String bosses = "SELECT e.id, b.name AS %s FROM emp e JOIN emp b ON b.id = e.boss";
    for (String sql :
        List.of(
            "WITH p AS (" + bosses.formatted("boss_name") + ") SELECT * FROM p",
            "SELECT * FROM (" + bosses.formatted("name") + ") p",
            "SELECT id, UPPER(name) AS name FROM emp",
            "SELECT id, 'x' AS name FROM emp",
            "SELECT id + 10 AS id, name FROM emp WHERE id = 10",
            "SELECT id, (SELECT b.name FROM emp b WHERE b.id = emp.boss) AS name FROM emp",
            "SELECT id, name FROM emp WHERE id = 10 UNION ALL SELECT e.id, b.name FROM emp e JOIN"
                + " emp b ON b.id = e.boss")) {
      assertThatThrownBy(() -> bench.query(sql), sql)
          .isInstanceOf(DasException.class)
          .hasMessageContaining("column specifier");
    }
    assertThat(
            bench
                .query(
                    "SELECT x.id, x.boss AS v, x.v AS boss FROM (SELECT id, v AS boss, boss AS v"
                        + " FROM emp) x WHERE id = 20")
                .getDataGraph()
                .toJson())
        .contains("{\"id\":20,\"boss\":10,\"v\":0}");
  }

  @DatabaseTest
  void aUnionOfTwoTablesIsNeitherOfThem(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE cat (id INT PRIMARY KEY, name VARCHAR(9))",
            "CREATE TABLE dog (id INT PRIMARY KEY, name VARCHAR(9))",
            "CREATE TABLE stray (id INT, name VARCHAR(9))",
            "CREATE VIEW pet AS SELECT id, name FROM cat UNION ALL SELECT id, name FROM dog",
            "INSERT INTO cat VALUES (1, 'Tom'), (2, 'Kit')",
            "INSERT INTO dog VALUES (1, 'Rex')",
            "INSERT INTO stray VALUES (1, 'Bo')");
    for (String sql :
        List.of(
            "SELECT * FROM (SELECT id, name FROM cat UNION ALL SELECT id, name FROM dog) x",
            "WITH x AS (SELECT * FROM cat UNION SELECT * FROM dog) SELECT id, name FROM x",
            "SELECT * FROM cat UNION ALL SELECT * FROM stray",
            "SELECT * FROM pet")) {
      assertThatThrownBy(() -> bench.query(sql), sql)
          .isInstanceOf(DasException.class)
          .hasMessageContaining("specifier");
    }
    DataObject cats =
        bench.query(
            "SELECT * FROM cat WHERE id = 1 UNION SELECT * FROM cat WHERE id = 2 ORDER BY id");
    assertThat(cats.getList("cat")).map(cat -> cat.getString("name")).containsExactly("Tom", "Kit");
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL})
  void whatARoutineOrViewHidesIsReadFromTheTable(TestDatabase db) {
    staff(db, "all");
    String select = "SELECT e.id, b.name FROM emp e JOIN emp b ON b.id = e.boss";
    db.execute(
        "CREATE VIEW led AS " + select,
        db.engine().speaksMysql()
            ? "CREATE PROCEDURE staff() " + select
            : "CREATE FUNCTION staff() RETURNS refcursor AS $$ DECLARE c refcursor; BEGIN OPEN c"
                + " FOR "
                + select
                + "; RETURN c; END $$ LANGUAGE plpgsql");
    Bench bench = Bench.introspect(db);
    assertThat(
            bench
                .query((db.engine().speaksMysql() ? "CALL" : "SELECT") + " staff()")
                .getString("emp[id=20]/name"))
        .isEqualTo("Bob");
    assertThatThrownBy(() -> bench.query("SELECT * FROM led")).hasMessageContaining("specifier");
  }

  @DatabaseTest
  void usingGivesItsColumnToEachTableThatHasARow(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE hue (hue_id INT PRIMARY KEY, name VARCHAR(9))",
            "CREATE TABLE pen (id INT PRIMARY KEY, hue_id INT, name VARCHAR(9))",
            "INSERT INTO hue VALUES (1, 'red'), (2, NULL)",
            "INSERT INTO pen VALUES (1, 1, 'a'), (2, 2, 'b'), (3, 9, 'c'), (4, NULL, 'd')");
    for (String from :
        List.of("pen LEFT JOIN hue USING (hue_id)", "hue RIGHT JOIN pen USING (hue_id)")) {
      DataObject root = bench.query("SELECT * FROM " + from + " ORDER BY id");
      assertThat(root.getList("hue"))
          .as(from)
          .map(hue -> hue.get("hue_id") + " " + hue.get("name"))
          .containsExactly("1 red", "2 null");
      assertThat(root.getList("pen"))
          .as(from)
          .map(pen -> pen.get("hue_id") + " " + pen.get("name"))
          .containsExactly("1 a", "2 b", "9 c", "null d");
    }
    // H2 takes the bare name for ambiguous.
    if (db.engine() != H2) {
      assertThat(
              bench
                  .query("SELECT hue_id, hue.name FROM pen JOIN hue USING (hue_id)")
                  .getList("hue"))
          .hasSize(2);
    }
  }

  @DatabaseTest
  void parentsArePagedInASubquery(TestDatabase db) {
    Bench bench = staff(db, "all");
    for (String sql :
        List.of(
            "SELECT * FROM (SELECT * FROM dept ORDER BY id LIMIT 1) d LEFT JOIN emp e ON e.dept_id"
                + " = d.id",
            "WITH page AS (SELECT id FROM dept ORDER BY id LIMIT 1) SELECT page.id, e.id, name FROM"
                + " page LEFT JOIN emp e ON page.id = dept_id")) {
      DataObject root = bench.query(sql);
      assertThat(root.getList("dept")).hasSize(1);
      assertThat(root.getString("dept[id=1]/emp.0/name")).isEqualTo("Ann");
    }
  }

  @DatabaseTest
  void aTreeIsReadByARecursiveQuery(TestDatabase db) {
    staff(db, "all");
    DataObject root =
        Bench.introspect(db, "emp>emp(via boss)")
            .query(
                "WITH RECURSIVE t (id, name, boss) AS (SELECT id, name, boss FROM emp WHERE boss IS"
                    + " NULL UNION ALL SELECT e.id, e.name, e.boss FROM emp e JOIN t ON e.boss ="
                    + " t.id) SELECT * FROM t");
    assertThat(root.getString("emp[id=10]/emp.0/name")).isEqualTo("Bob");
  }

  @DatabaseTest
  void anExpressionIsNotMatchedToATableThatTheQueryNeverNames(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE orders (id INT PRIMARY KEY, x INT)",
            "CREATE TABLE invoice (id INT PRIMARY KEY, total INT)");
    assertThatThrownBy(() -> bench.query("SELECT id, sum(x) AS total FROM orders GROUP BY id"))
        .hasMessageContaining("it is an expression")
        .hasMessageContaining("\"orders.id\", \"-\"")
        .hasMessageNotContaining("invoice");
  }

  @DatabaseTest
  void aSubqueryMayGiveAComputedColumnFromAnotherTable(TestDatabase db) {
    staff(db, "all");
    Bench bench =
        Bench.of(
            db,
            "tables: [{name: emp, columns: [id, name, {name: boss_name, readOnly: true}], PK:"
                + " id}]");
    DataObject root =
        bench.query(
            "SELECT * FROM (SELECT e.id, e.name, b.name AS boss_name FROM emp e JOIN emp b ON b.id"
                + " = e.boss) p");
    assertThat(root.getDataGraph().toJson())
        .isEqualTo("{\"emp\":[{\"id\":20,\"name\":\"Bob\",\"boss_name\":\"Ann\"}]}");
  }

  @DatabaseTest
  void aRefusedStatementWritesNothing(TestDatabase db) throws SQLException {
    Bench bench = staff(db, "all");
    List<String> statements =
        new ArrayList<>(
            List.of(
                "UPDATE emp SET v = 9",
                "/* SELECT */ DELETE FROM emp",
                "DROP TABLE emp",
                "INSERT INTO emp (id) SELECT 7"));
    statements.addAll(
        switch (db.engine()) {
          case H2 ->
              List.of(
                  "SELECT v FROM FINAL TABLE (UPDATE emp SET v = 9)",
                  "UPDATE emp SET v = 9; SELECT * FROM emp");
          case MARIADB, MYSQL -> List.of("DELETE FROM emp RETURNING *", "CALL bump()");
          default ->
              List.of(
                  "UPDATE emp SET v = 9 RETURNING *", "WITH x AS (SELECT 1) UPDATE emp SET v = 9");
        });
    if (db.engine().speaksMysql()) {
      db.execute("CREATE PROCEDURE bump() UPDATE emp SET v = 9");
    }
    for (boolean inTransaction : new boolean[] {false, true}) {
      db.connection().setAutoCommit(!inTransaction);
      for (String sql : statements) {
        assertThatThrownBy(() -> bench.query(sql), sql).isInstanceOf(DasException.class);
      }
      db.connection().setAutoCommit(true);
      assertThat(db.rows("SELECT v FROM emp")).containsExactly("0", "0");
    }
  }

  @DatabaseTest({POSTGRESQL, SQLITE, MARIADB})
  void aWriteThatReturnsRowsIsKept(TestDatabase db) {
    Bench bench = staff(db, "all");
    assertThat(bench.query("DELETE FROM dept WHERE id = 1 RETURNING *").getInt("dept.0/head"))
        .isEqualTo(20);
    assertThat(db.rows("SELECT id FROM dept")).containsExactly("2");
  }
}
