package io.reldas.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.http.settings.Settings;
import io.reldas.http.wire.Problem;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;

class ViewsTest extends ServiceFixture {
  private static final String VIEW = "/views/companies";

  @DatabaseTest
  void savesParentsAndChildrenAndAnswersWithTheirKeys() {
    Client client = serve();
    Client.Answer read = client.get(VIEW).ok();
    assertThat(read.at(Firms.BILLY + "/name")).isEqualTo("Billy");
    client.with("If-None-Match", read.tag()).get(VIEW).expect(304);

    Client.Answer saved =
        client
            .ifMatch(read)
            .put(
                VIEW,
                "{'company':[{'id':1,'name':'Acme Ltd','star':{'$ref':'z'},'department':["
                    + "{'id':2,'employee':[{'id':1}]},"
                    + "{'name':'Toys','employee':[{'$id':'z','name':'Zoë'}]}]},{'id':2}]}")
            .ok();

    assertThat(
            database.rows(
                "SELECT e.name, d.name FROM employee e JOIN department d ON d.id = e.dept_id ORDER"
                    + " BY e.id"))
        .containsExactly("Sue|IT", "Tomasz|Research", "Zoë|Toys");
    assertThat(database.rows("SELECT name, star FROM company WHERE id = 1"))
        .containsExactly("Acme Ltd|" + saved.at("/company/0/department/1/employee/0/id"));
    assertThat(saved.tag()).isEqualTo(client.get(VIEW).tag()).isNotEqualTo(read.tag());
  }

  @DatabaseTest
  void needsTheTagOfTheWholeDocumentAsItIsNow() {
    Client client = serve();
    Client.Answer read = client.get(VIEW);
    String edited = read.text().replace("Sue", "Susan");
    client.put(VIEW, edited).refused(Problem.Kind.PRECONDITION_REQUIRED);
    client.with("If-Match", "*").put(VIEW, edited).refused(Problem.Kind.PRECONDITION_REQUIRED);

    database.execute("UPDATE company SET name = 'GigaCorp' WHERE id = 2");
    client.ifMatch(read).put(VIEW, edited).refused(Problem.Kind.STALE);

    read = client.get(VIEW);
    database.execute("INSERT INTO employee (name, dept_id) VALUES ('Newcomer', 2)");
    client.ifMatch(read).put(VIEW, read.text()).refused(Problem.Kind.STALE);
    assertThat(names("employee")).containsExactly("Sue", "Billy", "Tomasz", "Newcomer");
  }

  @DatabaseTest
  void oneOfSeveralWithTheSameTagWinsThoughTheyTouchDifferentRows() {
    Client first = serve();
    boolean embedded = database.engine() == Engine.H2;
    List<Client> instances = List.of(first, embedded ? first : serve());
    for (int round = 1; round <= 3; round++) {
      Client.Answer read = first.get(VIEW);
      String added = read.text().replaceFirst("\\[", "[{'name':'Rival'},");
      List<Integer> statuses =
          atOnce(6, i -> instances.get(i % 2).ifMatch(read).put(VIEW, added).status());
      assertThat(statuses).containsOnlyOnce(200).containsOnly(200, 412);
      assertThat(database.count("company")).isEqualTo(2 + round);
    }
  }

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void aSaveBetweenAnothersCheckAndCommitDoesNotAlsoSucceed() {
    Commits commits = new Commits(database);
    Settings settings = Firms.settings(database, false, Firms.VIEWS);
    Client slow = serve(settings, commits.source(), Service.store(settings));
    Client other = serve();
    Client.Answer read = other.get(VIEW);
    AtomicReference<CompletableFuture<Integer>> rival = new AtomicReference<>();
    commits.onNext(
        real -> {
          rival.set(
              CompletableFuture.supplyAsync(
                  () ->
                      other
                          .ifMatch(read)
                          .put(VIEW, read.text().replace("Tomasz", "Tom"))
                          .status()));
          // PostgreSQL lets the rival finish; on MariaDB it waits for our locks.
          rival.get().copy().completeOnTimeout(0, 1, TimeUnit.SECONDS).join();
          real.commit();
        });

    int status = slow.ifMatch(read).put(VIEW, read.text().replace("Sue", "Susan")).status();

    assertThat(List.of(status, rival.get().join())).containsExactlyInAnyOrder(200, 412);
    assertThat(names("employee"))
        .isEqualTo(
            status == 200 ? List.of("Susan", "Billy", "Tomasz") : List.of("Sue", "Billy", "Tom"));
  }

  @DatabaseTest
  void aRefusedRowTakesTheWholeSaveWithIt() {
    Client client = serve();
    Client.Answer read = client.get(VIEW);
    client
        .ifMatch(read)
        .put(VIEW, read.text().replace("Acme", "Other").replace("\"badge\":2", "\"badge\":3"))
        .refused(Problem.Kind.CONSTRAINT, "employee");
    assertThat(client.get(VIEW).tag()).isEqualTo(read.tag());
    assertThat(names("company")).containsExactly("Acme", "MegaCorp");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void anUnansweredCommitIsNotReportedAsAFailureAndCanBeRepeated() {
    Commits commits = new Commits(database);
    Settings settings = Firms.settings(database, false, Firms.VIEWS);
    Client client = serve(settings, commits.source(), Service.store(settings));
    Client.Answer read = client.get(VIEW);
    String added = read.text().replaceFirst("\\[", "[{'name':'Once'},");
    commits.loseNextAnswer(true, false);

    client.ifMatch(read).put(VIEW, added).refused(Problem.Kind.COMMIT_UNKNOWN);
    client.ifMatch(read).put(VIEW, added).refused(Problem.Kind.STALE);
    assertThat(names("company")).containsExactly("Acme", "MegaCorp", "Once");
  }

  @DatabaseTest(Engine.H2)
  void parametersAreTypedAndBound() {
    Client client = serve();
    assertThat(client.get("/views/one?id=2").ok().json().get("company")).hasSize(1);
    client.get("/views/one").refused(Problem.Kind.BAD_REQUEST, "id", "int");
    client.get("/views/one?id=1%20OR%201=1").refused(Problem.Kind.BAD_REQUEST, "int");
    client.get("/views/one?id=1&id=2").refused(Problem.Kind.BAD_REQUEST, "twice");
    client.get("/views/one?id=1&idd=2").refused(Problem.Kind.BAD_REQUEST, "did you mean id?");
    client.get("/views/one?id=%E9").refused(Problem.Kind.BAD_REQUEST, "UTF-8");
    client.get("/views/none").refused(Problem.Kind.NOT_FOUND);
    client
        .post("/graphs", "{'view':'one','sql':'SELECT 1'}")
        .refused(Problem.Kind.BAD_REQUEST, "sql");
    client.post("/graphs", "{'view':'one','params':{'id':[1]}}").refused(Problem.Kind.BAD_REQUEST);
    client.post("/graphs").refused(Problem.Kind.BAD_REQUEST);
    assertThat(client.post("/graphs", "{'view':'one','params':{'id':2}}").at("/company/0/name"))
        .isEqualTo("MegaCorp");
  }

  @DatabaseTest(Engine.H2)
  void onlyWhatTheViewAllowsIsWritten() {
    Client client = serve();
    String graph = client.post("/graphs", "{'view':'one','params':{'id':1}}").header("Location");
    client.set(graph, Firms.SUE + "/pay", "5").refused(Problem.Kind.FORBIDDEN, "pay");
    client.set(graph, Firms.SUE + "/note", "'x'").refused(Problem.Kind.FORBIDDEN, "note");
    client.set(graph, "/company/0/name", "'x'").refused(Problem.Kind.FORBIDDEN, "name");
    client
        .set(graph, Firms.IT + "/employee/-", "{'name':'x'}")
        .refused(Problem.Kind.FORBIDDEN, "create");
    client.set(graph, "/grade/-", "{'name':'x'}").refused(Problem.Kind.FORBIDDEN, "create");
    client.remove(graph, Firms.SUE).refused(Problem.Kind.FORBIDDEN, "delete");
    client.move(graph, Firms.SUE, Firms.IT + "/employee/-").refused(Problem.Kind.FORBIDDEN, "move");
    client
        .put(
            graph,
            "{'company':[{'id':1,'department':[{'id':1,'employee':[{'$key':1,'id':9},{'id':2}]},{'id':2}]}]}")
        .refused(Problem.Kind.FORBIDDEN, "id");
    Client.Answer read = client.get("/views/one?id=1");
    client
        .ifMatch(read)
        .put("/views/one?id=1", read.text().replace("Acme", "x"))
        .refused(Problem.Kind.FORBIDDEN);

    client.set(graph, Firms.SUE + "/name", "'Susan'").ok();
    assertThat(client.post(graph + "/apply").ok().at("/updated")).isEqualTo("1");
    assertThat(names("employee")).containsExactly("Susan", "Billy", "Tomasz");
  }

  @DatabaseTest
  void aKeyFromOutsideTheViewIsANewRowAndNeverAnUpdate() {
    Client client = serve();
    String graph = client.load("shoes");
    client
        .set(graph, Firms.SHOE + "/employee/-", "{'$key':3,'name':'Taken'}")
        .refused(Problem.Kind.INVALID_DOCUMENT);
    client.set(graph, Firms.SHOE + "/employee/-", "{'id':3,'name':'Taken'}").ok();
    client.post(graph + "/apply").refused(Problem.Kind.CONSTRAINT);
    assertThat(database.rows("SELECT name, dept_id FROM employee WHERE id = 3"))
        .containsExactly("Tomasz|3");
  }
}
