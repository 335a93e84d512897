package io.reldas.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.http.wire.Problem;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;

class TenantsTest extends ServiceFixture {
  private Client north;
  private Client south;
  private String graph;

  @BeforeEach
  void signIn() {
    north = serve(Firms.TENANTS).bearing(Firms.NORTH);
    south = north.bearing(Firms.SOUTH);
    graph = north.load("mine");
  }

  @DatabaseTest(Engine.H2)
  void aPinnedParameterComesFromTheTokenAlone() {
    assertThat(north.get("/views/mine").ok().text()).contains("Acme").doesNotContain("MegaCorp");
    assertThat(south.get("/views/mine").ok().text()).contains("MegaCorp").doesNotContain("Acme");
    north.get("/views/mine?tenant=south").refused(Problem.Kind.FORBIDDEN, "token");
    north
        .post("/graphs", "{'view':'mine','params':{'tenant':'south'}}")
        .refused(Problem.Kind.FORBIDDEN);
    assertThat(north.get("/views").json().at("/views/0").toString())
        .doesNotContain("SELECT", "tenant");
  }

  @DatabaseTest(Engine.H2)
  void aGraphIsOnlyItsLoaders() {
    for (Client stranger : List.of(south, north.bearing(Firms.NORTH_COLLEAGUE))) {
      for (String route :
          List.of(
              "GET ",
              "PUT ",
              "PATCH ",
              "DELETE ",
              "GET /changes",
              "GET /plan",
              "POST /apply",
              "POST /rebase",
              "POST /undo")) {
        String[] parts = route.split(" ", 2);
        stranger.send(parts[0], graph + parts[1], "{}").refused(Problem.Kind.NOT_FOUND);
      }
      assertThat(stranger.get("/graphs").json().get("graphs")).isEmpty();
    }
    north.get(graph).ok();
  }

  @DatabaseTest
  void aPinnedColumnIsFilledInAndCannotBeChanged() {
    north.set(graph, "/company/0/tenant", "'south'").refused(Problem.Kind.FORBIDDEN);
    north
        .set(graph, "/company/-", "{'name':'Planted','tenant':'south'}")
        .refused(Problem.Kind.FORBIDDEN);
    north
        .set(graph, "/company/-", "{'name':'Planted','tenant':null}")
        .refused(Problem.Kind.FORBIDDEN);
    north.set(graph, "/company/-", "{'name':'Offshoot','department':[{'name':'New'}]}").ok();
    north.post(graph + "/apply").ok();
    assertThat(database.rows("SELECT tenant, name FROM company WHERE id > 2"))
        .containsExactly("north|Offshoot");
  }

  @DatabaseTest
  void evenWithoutAPinNoRowCanBeWrittenOutOfTheView() {
    Client.Answer read = north.get("/views/unpinned");
    for (String document :
        List.of(
            read.text().replace("north", "south"), "{'company':[{'id':1},{'tenant':'south'}]}")) {
      north
          .ifMatch(read)
          .put("/views/unpinned", document)
          .refused(Problem.Kind.FORBIDDEN, "outside");
    }
    assertThat(database.rows("SELECT tenant FROM company ORDER BY id"))
        .containsExactly("north", "south");
  }

  @DatabaseTest(Engine.H2)
  void aReferenceStaysInTheViewUnlessItsTableIsShared() {
    north.set(graph, "/company/0/star", "3").refused(Problem.Kind.FORBIDDEN, "this view returns");
    north.set(graph, "/company/0/star", "99").refused(Problem.Kind.FORBIDDEN, "this view returns");
    north.set(graph, "/company/-", "{'star':3}").refused(Problem.Kind.FORBIDDEN);
    north.set(graph, "/company/0/star", "2").ok();
    north.set(graph, Firms.SUE + "/grade_id", "2").ok();
    north.post(graph + "/apply").ok();
    assertThat(database.rows("SELECT star FROM company ORDER BY id")).containsExactly("2", "null");
  }

  @DatabaseTest(Engine.H2)
  void nothingIsCreatedOrMovedUnderAnothersKey() {
    north.set(graph, Firms.IT + "/co_id", "2").refused(Problem.Kind.INVALID_DOCUMENT);
    north
        .put(
            graph,
            "{'company':[{'id':1,'department':[{'id':2},{'id':3,'employee':[{'id':1},{'name':'Mole'}]}]}]}")
        .ok();
    Client.Answer refused = north.post(graph + "/apply").refused(Problem.Kind.CONSTRAINT);
    assertThat(refused.text()).doesNotContain("Research");
    assertThat(database.rows("SELECT name FROM employee WHERE dept_id = 3"))
        .containsExactly("Tomasz");
  }

  @DatabaseTest(Engine.H2)
  void aViewOfEveryonesRowsWritesOnlyTheCallers() {
    String all = north.load("everyones");
    String theirs = "/company/1/department/0";
    north.set(all, "/company/1/name", "'x'").refused(Problem.Kind.FORBIDDEN);
    north.set(all, theirs + "/employee/0/name", "'x'").refused(Problem.Kind.FORBIDDEN);
    north.set(all, theirs + "/employee/-", "{'name':'x'}").refused(Problem.Kind.FORBIDDEN);
    north.set(all, "/company/0/star", "3").refused(Problem.Kind.FORBIDDEN);
    north.remove(all, theirs + "/employee/0").refused(Problem.Kind.FORBIDDEN);
    north.move(all, Firms.SUE, theirs + "/employee/-").refused(Problem.Kind.FORBIDDEN);
    north.move(all, theirs, "/company/0/department/-").refused(Problem.Kind.FORBIDDEN);

    north.set(all, Firms.SUE + "/name", "'Susan'").ok();
    database.execute("UPDATE company SET tenant = 'south'");
    north.post(all + "/apply").refused(Problem.Kind.CONFLICT);
    assertThat(names("employee")).containsExactly("Sue", "Billy", "Tomasz");
  }

  @DatabaseTest
  void anOldGraphCannotReachRowsThatHaveSinceBecomeAnothers() {
    database.execute("INSERT INTO employee (name, dept_id) VALUES ('Kofi', 2)");
    List<Consumer<String>> edits =
        List.of(
            path -> north.set(path, Firms.SUE + "/name", "'Renamed'").ok(),
            path -> north.remove(path, Firms.SUE).ok(),
            path -> north.set(path, Firms.SHOE + "/employee/-", "{'name':'Mole'}").ok(),
            path -> north.set(path, "/company/0/star", "1").ok(),
            path -> north.move(path, Firms.SUE, Firms.IT + "/employee/-").ok(),
            path -> north.move(path, Firms.IT + "/employee/0", Firms.SHOE + "/employee/-").ok());
    List<String> graphs = edits.stream().map(edit -> north.load("mine")).toList();
    IntStream.range(0, edits.size()).forEach(i -> edits.get(i).accept(graphs.get(i)));
    database.execute("UPDATE department SET co_id = 2 WHERE id = 1");

    for (String stale : graphs) {
      assertThat(
              north.post(stale + "/apply").refused(Problem.Kind.CONFLICT).at("/conflicts/0/kind"))
          .isEqualTo("left-view");
      north.post(stale + "/rebase", "{'resolve':'mine'}").refused(Problem.Kind.CONFLICT);
      assertThat(north.post(stale + "/rebase", "{'resolve':'theirs'}").ok().text())
          .contains("Kofi")
          .doesNotContain("Shoe", "Sue");
      north.post(stale + "/apply").ok();
    }
    assertThat(database.rows("SELECT name, dept_id FROM employee ORDER BY id"))
        .containsExactly("Sue|1", "Billy|1", "Tomasz|3", "Kofi|2");
    assertThat(database.count("company WHERE star IS NOT NULL")).isZero();
  }

  @DatabaseTest
  void neitherAConflictNorARebaseShowsWhatARowHoldsOnceItHasLeft() {
    north.set(graph, Firms.SUE + "/name", "'Mine'").ok();
    north.set(graph, "/company/0/name", "'Kept'").ok();
    database.execute(
        "INSERT INTO department (id, name, co_id) VALUES (7777, 'SECRET', 2)",
        "UPDATE employee SET dept_id = 7777, name = 'SECRET' WHERE dept_id = 1");

    List<Client.Answer> answers =
        List.of(
            north.post(graph + "/apply").refused(Problem.Kind.CONFLICT),
            north.post(graph + "/rebase").refused(Problem.Kind.CONFLICT),
            north.post(graph + "/rebase", "{'resolve':'mine'}").refused(Problem.Kind.CONFLICT),
            north.post(graph + "/rebase", "{'resolve':'theirs'}").ok(),
            north.get(graph + "/changes").ok(),
            north.get(graph + "/plan").ok(),
            north.post(graph + "/apply").ok(),
            north.post(graph + "/undo").ok());

    answers.forEach(
        answer -> assertThat(answer.text()).doesNotContain("SECRET", ":7777", "MegaCorp"));
    assertThat(north.get(graph).json().get("company")).hasSize(1);
    assertThat(names("company")).containsExactly("Kept", "MegaCorp");
    assertThat(names("employee")).containsExactly("SECRET", "SECRET", "Tomasz");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void aRefusalDoesNotQuoteColumnsThatTheViewHides() {
    north.remove(graph, Firms.SUE + "/name").ok();
    assertThat(north.post(graph + "/apply").refused(Problem.Kind.CONSTRAINT, "23502").text())
        .doesNotContain("private");
  }
}
