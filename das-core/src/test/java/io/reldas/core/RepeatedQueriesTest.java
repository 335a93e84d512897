package io.reldas.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.graph.DataObject;
import io.reldas.pdo.Pdo;
import io.reldas.pdo.PdoStatement;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.LoopbackProxy;
import io.reldas.testing.TestDatabase;
import java.io.StringReader;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.apache.commons.dbcp2.BasicDataSource;

/** What a service remembers of a query never changes the query's result. */
class RepeatedQueriesTest {
  private static final String FIRST_ROWS = "SELECT * FROM t WHERE id <= ?";
  private static final int MANY = 10_500;

  @DatabaseTest
  void theMatchFollowsAChangedTable(TestDatabase db) {
    db.execute("CREATE TABLE t (id INT, a INT)", "INSERT INTO t VALUES (1, 2)");
    Bench bench = Bench.of(db, "tables: [{name: t, columns: [id, a, b], PK: id}]");
    assertThat(json(bench.query("SELECT * FROM t"))).isEqualTo("{\"t\":[{\"id\":1,\"a\":2}]}");

    db.execute("DROP TABLE t", "CREATE TABLE t (b INT, id INT)", "INSERT INTO t VALUES (3, 4)");
    assertThat(json(bench.query("SELECT * FROM t"))).isEqualTo("{\"t\":[{\"id\":4,\"b\":3}]}");

    db.execute(
        "DROP TABLE t", "CREATE TABLE t (b VARCHAR(9), id INT)", "INSERT INTO t VALUES ('05', 6)");
    assertThat(json(bench.query("SELECT * FROM t"))).isEqualTo("{\"t\":[{\"id\":6,\"b\":\"05\"}]}");
  }

  @DatabaseTest
  void theMatchFollowsTheSpecifierAndTheGraph(TestDatabase db) {
    db.execute("CREATE TABLE t (id INT, a INT)", "INSERT INTO t VALUES (1, 2)");
    Bench bench = Bench.of(db, "tables: [{name: t, columns: [id, a], PK: id}]");
    String sql = "SELECT id, a FROM t";
    assertThat(bench.query(sql, "t.id", "t.a").getInt("t.0/id")).isEqualTo(1);
    assertThat(bench.query(sql, "t.a", "t.id").getInt("t.0/id")).isEqualTo(2);
    assertThat(bench.query(sql).getInt("t.0/id")).isEqualTo(1);

    DataObject other =
        Bench.of(db, "tables: [{name: t, columns: [a, id], PK: id}]").das.createRootDataObject();
    bench.das.executeQuery(db.connection(), Query.of(sql).into(other));
    assertThat(json(other)).isEqualTo("{\"t\":[{\"a\":2,\"id\":1}]}");
  }

  @DatabaseTest
  void childrenKeepTheirOrderWhereARowLacksTheirContainer(TestDatabase db) {
    Bench bench = Bench.company(db);
    db.execute("INSERT INTO employee (name, dept_id) VALUES ('Ann', 1)");
    // Bob's row has another department than his own.
    DataObject root =
        bench.query(
            "SELECT c.id, d.id, d.co_id, e.id, e.name, e.dept_id FROM company c, department d,"
                + " employee e WHERE d.id = CASE WHEN e.name = 'Bob' THEN 2 ELSE e.dept_id END"
                + " ORDER BY e.id");

    assertThat(root.getList("company.0/department[id=1]/employee"))
        .map(employee -> employee.getString("name"))
        .containsExactly("Sue", "Bob", "Ann");
    assertThat(root.getList("company.0/department[id=2]/employee")).hasSize(1);
    assertThat(root.getChangeSummary().isEmpty()).isTrue();
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void aSmallSelectTakesOneRoundTripUntilItHasBeenLarge(TestDatabase db) throws SQLException {
    Bench bench = numbers(db);
    try (LoopbackProxy proxy = LoopbackProxy.before(db);
        Connection connection = proxy.connect()) {
      // Latency keeps the parts of one request together, so that they count once.
      proxy.addLatency(Duration.ofMillis(20));
      IntFunction<Integer> roundTrips =
          rows -> {
            proxy.resetCounts();
            assertThat(
                    bench
                        .das
                        .executePreparedQuery(connection, FIRST_ROWS, List.of(rows))
                        .getList("t"))
                .hasSize(rows);
            return proxy.roundTrips();
          };
      roundTrips.apply(3);
      roundTrips.apply(4);
      assertThat(roundTrips.apply(5)).isEqualTo(1);
      roundTrips.apply(MANY);
      assertThat(roundTrips.apply(5)).isEqualTo(2);
      assertThat(roundTrips.apply(5)).isEqualTo(2);
      assertThat(connection.getAutoCommit()).isTrue();
    }
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void aSelectThatGrowsIsReadWhole(TestDatabase db) {
    numbers(db);
    for (int rows : new int[] {10_000, 10_001, MANY}) {
      Bench bench = Bench.introspect(db);
      DataObject root = bench.das.executePreparedQuery(db.connection(), FIRST_ROWS, List.of(2));
      root.set("t[id=1]/s", "edited");

      bench.das.executeQuery(
          db.connection(), Query.of(FIRST_ROWS).values(List.of(rows)).into(root));

      assertThat(root.getList("t")).hasSize(rows);
      assertThat(root.getString("t[id=1]/s")).isEqualTo("edited");
    }

    Bench bench = Bench.introspect(db);
    db.execute("UPDATE t SET s = 'y' WHERE id = 1");
    assertThat(bench.query("SELECT * FROM t WHERE s = 'y'").getList("t")).hasSize(1);
    db.execute("UPDATE t SET s = 'y'");
    assertThat(bench.query("SELECT * FROM t WHERE s = 'y'").getList("t")).hasSize(MANY);
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void theRowLimitHolds(TestDatabase db) {
    numbers(db);
    for (int limit : new int[] {10, 10_000, 10_200}) {
      RelationalDas das = Bench.introspect(db).with(builder -> builder.maxRows(limit)).das;
      das.executePreparedQuery(db.connection(), FIRST_ROWS, List.of(2));

      assertThatThrownBy(() -> das.executePreparedQuery(db.connection(), FIRST_ROWS, List.of(MANY)))
          .hasMessage(new RowLimitException(limit, FIRST_ROWS).getMessage());
    }
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void aQueryThatWritesRunsOnce(TestDatabase db) {
    Bench bench = numbers(db);
    String writes = " RETURNS INT LANGUAGE sql AS 'INSERT INTO calls VALUES (1) RETURNING n'";
    db.execute(
        "CREATE TABLE calls (n INT)",
        "INSERT INTO calls VALUES (0)",
        "CREATE FUNCTION note()" + writes,
        "CREATE FUNCTION noted(t)" + writes,
        "CREATE FUNCTION lower(INT)" + writes,
        "CREATE FUNCTION \"take Note\"()" + writes,
        "CREATE FUNCTION \"a\"\"b\"()" + writes,
        "CREATE FUNCTION Élan()" + writes,
        "CREATE VIEW watched AS SELECT * FROM t WHERE (SELECT note()) = 1");
    List<String> queries =
        new ArrayList<>(
            List.of(
                "SELECT * FROM watched WHERE id <= ?",
                "WITH w AS (INSERT INTO calls VALUES (1)) " + FIRST_ROWS,
                "WITH w AS (UPDATE calls SET n = n + 1 WHERE ctid = (SELECT MIN(ctid) FROM calls)) "
                    + FIRST_ROWS));
    for (String call :
        List.of(
            "NOTE/* it */()",
            "t.noted FROM t WHERE id = 1",
            "lower(1)",
            "\"take Note\"()",
            "\"a\"\"b\"()",
            "U&\"n\\006Fte\"()",
            "ÉLAN()")) {
      queries.add(FIRST_ROWS + " AND 1 = (SELECT " + call + ")");
    }

    for (String sql : queries) {
      db.execute("DELETE FROM calls", "INSERT INTO calls VALUES (0)");
      for (int rows : new int[] {1, 2, MANY}) {
        assertThat(
                bench
                    .das
                    .executePreparedQuery(db.connection(), sql, List.of(rows), "t.id", "t.s")
                    .getList("t"))
            .hasSize(rows);
      }
      assertThat(db.rows("SELECT SUM(n) FROM calls")).as(sql).containsExactly("3");
    }
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void aSequenceIsDrawnOncePerRow(TestDatabase db) {
    Bench bench = numbers(db);
    db.execute("CREATE SEQUENCE tickets");
    for (int rows : new int[] {1, 2, MANY}) {
      bench.das.executePreparedQuery(
          db.connection(),
          "SELECT id, nextval('tickets') FROM t WHERE id <= ?",
          List.of(rows),
          "t.id",
          "-");
    }
    assertThat(db.rows("SELECT last_value FROM tickets")).containsExactly("" + (MANY + 3));
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void aPoolThatKeepsStatementsGetsThemBackWithoutALimit(TestDatabase db) throws SQLException {
    Bench bench = numbers(db);
    try (BasicDataSource pool = new BasicDataSource()) {
      pool.setUrl(db.url());
      pool.setUsername(db.user());
      pool.setPassword(db.password());
      pool.setMaxTotal(1);
      pool.setPoolPreparedStatements(true);
      for (int rows : new int[] {1, 2, 3, MANY}) {
        assertThat(bench.das.executePreparedQuery(pool, FIRST_ROWS, List.of(rows)).getList("t"))
            .hasSize(rows);
        try (Connection connection = pool.getConnection();
            PreparedStatement theirs = connection.prepareStatement(FIRST_ROWS)) {
          assertThat(theirs.getMaxRows()).isZero();
        }
      }
    }
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void aStreamIsBoundOnce(TestDatabase db) {
    numbers(db);
    String sql = "SELECT * FROM t WHERE s = ?";
    for (Object value : List.of(new StringReader("x"), Optional.of(new StringReader("x")))) {
      RelationalDas das = Bench.introspect(db).das;
      assertThat(das.executePreparedQuery(db.connection(), sql, List.of("none")).getList("t"))
          .isEmpty();
      assertThat(das.executePreparedQuery(db.connection(), sql, List.of(value)).getList("t"))
          .hasSize(MANY);
    }
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void theCallersStatementIsLeftWithoutALimit(TestDatabase db) {
    Bench bench = numbers(db);
    try (Pdo pdo = Pdo.wrap(db.connection());
        PdoStatement statement = pdo.prepare(FIRST_ROWS)) {
      for (int rows : new int[] {1, 2, MANY}) {
        assertThat(bench.das.executePreparedQuery(pdo, statement, List.of(rows)).getList("t"))
            .hasSize(rows);
      }
    }
  }

  private static Bench numbers(TestDatabase db) {
    return Bench.create(
        db,
        "CREATE TABLE t (id INT PRIMARY KEY, s TEXT)",
        "INSERT INTO t SELECT n, 'x' FROM generate_series(1, " + MANY + ") n");
  }

  private static String json(DataObject root) {
    return root.getDataGraph().toJson();
  }
}
