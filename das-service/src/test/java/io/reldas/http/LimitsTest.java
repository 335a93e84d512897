package io.reldas.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.http.wire.Problem;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import java.io.ByteArrayInputStream;
import java.net.http.HttpRequest;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;

class LimitsTest extends ServiceFixture {
  private Client limited(String limits) {
    return serve("limits: {" + limits + "}\n" + Firms.VIEWS);
  }

  @DatabaseTest(Engine.H2)
  void bodySizeWhetherDeclaredOrNot() {
    Client client = limited("bodyBytes: 1000");
    String graph = client.load("companies");
    byte[] fits = ("{}" + " ".repeat(998)).getBytes(UTF_8);
    byte[] over = ("{}" + " ".repeat(999)).getBytes(UTF_8);
    client
        .send("PUT", graph, HttpRequest.BodyPublishers.ofByteArray(over))
        .refused(Problem.Kind.TOO_LARGE, "1000");
    client
        .send(
            "PUT",
            graph,
            HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(over)))
        .refused(Problem.Kind.TOO_LARGE);
    client.send("PUT", graph, HttpRequest.BodyPublishers.ofByteArray(fits)).ok();
  }

  @DatabaseTest(Engine.H2)
  void aBodyMayBeLargerThanJavalinsOwnLimit() {
    Client client = serve();
    client.put(client.load("companies"), "{}" + " ".repeat(3 << 20)).ok();
  }

  @DatabaseTest(Engine.H2)
  void nestingInABodyOrBuiltUpByAPatch() {
    Client client = limited("nesting: 10");
    String graph = client.load("companies");
    client.put(graph, "[".repeat(100_000)).refused(Problem.Kind.TOO_LARGE, "10 deep");
    client
        .set(graph, Firms.SUE + "/name", "[[[[[1]]]]]")
        .refused(Problem.Kind.TOO_LARGE, "10 deep");
  }

  @DatabaseTest(Engine.H2)
  void rowsReadAndObjectsAdded() {
    Client client = limited("rows: 8");
    String graph = client.load("companies");
    client
        .set(graph, Firms.IT + "/employee/-", "{'name':'Ninth'}")
        .refused(Problem.Kind.TOO_LARGE, "8");
    database.execute("INSERT INTO company (name) SELECT 'More' FROM SYSTEM_RANGE(1, 9)");
    client.get("/views/companies").refused(Problem.Kind.TOO_MANY_ROWS, "8");
    client.post("/graphs", "{'view':'companies'}").refused(Problem.Kind.TOO_MANY_ROWS);
    client.get("/views/one?id=1").ok();
  }

  @DatabaseTest(Engine.H2)
  void graphsPerCaller() {
    Client north = serve("limits: {graphsPerCaller: 2}\n" + Firms.TENANTS).bearing(Firms.NORTH);
    String first = north.load("mine");
    north.load("mine");
    north.post("/graphs", "{'view':'mine'}").refused(Problem.Kind.TOO_MANY_GRAPHS, "2");
    north.bearing(Firms.SOUTH).load("mine");
    north.send("DELETE", first, "").expect(204);
    north.load("mine");
  }

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void timeOfAQuery() {
    String sleep =
        database.engine().speaksMysql() ? "SLEEP(:seconds) = 0" : "pg_sleep(:seconds) IS NOT NULL";
    Client client =
        serve(
            "limits: {querySeconds: 1}\n"
                + "views: {slow: {params: {seconds: int}, sql: 'SELECT id FROM company WHERE "
                + sleep
                + "'}}");
    client.get("/views/slow?seconds=20").refused(Problem.Kind.TIMEOUT, "querySeconds");
    client.get("/views/slow?seconds=0").ok();
  }

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void timeThatASaveWaitsForALock() throws SQLException {
    Client client = limited("querySeconds: 1");
    String graph = client.load("companies");
    client.set(graph, Firms.SUE + "/name", "'Susan'").ok();
    try (Connection holder = database.connect();
        Statement statement = holder.createStatement()) {
      holder.setAutoCommit(false);
      statement.execute("UPDATE employee SET note = 'held' WHERE id = 1");
      client.post(graph + "/apply").refused(Problem.Kind.TIMEOUT);
      holder.rollback();
      holder.setAutoCommit(true);
    }
    client.post(graph + "/apply").ok();
    assertThat(names("employee")).contains("Susan");
  }
}
