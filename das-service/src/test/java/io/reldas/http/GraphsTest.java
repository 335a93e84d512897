package io.reldas.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.http.wire.Problem;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;

class GraphsTest extends ServiceFixture {
  @DatabaseTest
  void editsAreShownPlannedAndSavedOnce() {
    Client client = serve();
    String graph = client.load("companies");
    client.set(graph, Firms.SUE + "/name", "'Susan'").ok();
    client.set(graph, Firms.IT + "/employee/-", "{'name':'Kofi'}").ok();
    client.remove(graph, Firms.BILLY).ok();
    client.move(graph, Firms.IT, "/company/1/department/-").ok();

    assertThat(client.get(graph + "/changes").json().get("changes"))
        .extracting(
            change ->
                change.get("change").asText()
                    + " "
                    + change.get("path").asText()
                    + " "
                    + change.get("new"))
        .containsExactly(
            "modified /company/0/department/0/employee/0 {\"name\":\"Susan\"}",
            "created /company/1/department/1/employee/0 {\"name\":\"Kofi\"}",
            "deleted null {}",
            "modified /company/1/department/1 {}");
    assertThat(client.get(graph + "/plan").json().get("statements"))
        .extracting(statement -> statement.get("sql").asText().substring(0, 6))
        .containsExactlyInAnyOrder("UPDATE", "UPDATE", "INSERT", "DELETE");
    assertThat(names("employee")).containsExactly("Sue", "Billy", "Tomasz");

    Client.Answer saved = client.post(graph + "/apply").ok();
    assertThat(saved.text()).startsWith("{\"inserted\":1,\"updated\":2,\"deleted\":1");
    assertThat(client.post(graph + "/apply").ok().text())
        .startsWith("{\"inserted\":0,\"updated\":0");
    assertThat(database.rows("SELECT id FROM employee WHERE name = 'Kofi'"))
        .containsExactly(saved.at("/data/company/1/department/1/employee/0/id"));
    assertThat(names("employee")).containsExactly("Susan", "Tomasz", "Kofi");
    assertThat(client.get(graph).tag()).isEqualTo(saved.tag());

    assertThat(graph).endsWith(client.get("/graphs").at("/graphs/0"));
    client.send("DELETE", graph, "").expect(204);
    client.get(graph).refused(Problem.Kind.NOT_FOUND);
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void numbersStayExact() {
    Client client = serve();
    String graph = client.load("companies");
    client.set(graph, Firms.SUE + "/pay", "12345678901234567890.0123456789").ok();
    client.set(graph, Firms.SUE + "/badge", "9007199254740993").ok();
    assertThat(client.get(graph + "/plan").text()).contains("12345678901234567890.0123456789");
    client.post(graph + "/apply").ok();
    assertThat(database.rows("SELECT pay, badge FROM employee WHERE id = 1"))
        .containsExactly("12345678901234567890.0123456789|9007199254740993");
  }

  @DatabaseTest(Engine.H2)
  void undoTakesBackOneChangeOrAll() {
    Client client = serve();
    String graph = client.load("companies");
    String loaded = client.get(graph).text();
    client.set(graph, "/company/0/name", "'Other'").ok();
    client.remove(graph, Firms.SHOE).ok();

    int last = client.get(graph + "/changes").json().get("changes").size() - 1;
    assertThat(client.post(graph + "/undo", "{'change':" + last + "}").ok().text())
        .contains("Other", "Billy");
    client.post(graph + "/undo", "{'change':1}").refused(Problem.Kind.BAD_REQUEST);
    client.post(graph + "/undo", "{'chnage':0}").refused(Problem.Kind.BAD_REQUEST);
    assertThat(client.post(graph + "/undo").ok().text()).isEqualTo(loaded);
  }

  @DatabaseTest(Engine.H2)
  void patchesAtOnceAllLand() {
    Client client = serve();
    String graph = client.load("companies");
    atOnce(16, i -> client.set(graph, Firms.IT + "/employee/-", "{'name':'E" + i + "'}").ok());
    client.post(graph + "/apply").ok();
    assertThat(database.rows("SELECT DISTINCT name FROM employee WHERE dept_id = 2")).hasSize(16);
    assertThat(database.count("employee WHERE dept_id = 2")).isEqualTo(16);
  }

  @DatabaseTest(Engine.H2)
  void aWholeDocumentCannotTakeBackAnEditThatItHasNotSeen() {
    Client client = serve();
    String graph = client.load("companies");
    Client.Answer read = client.get(graph);
    Client.Answer first = client.put(graph, read.text().replace("Sue", "Susan")).ok();

    String second = read.text().replace("Billy", "Bill");
    client.put(graph, second).refused(Problem.Kind.PRECONDITION_REQUIRED);
    client.ifMatch(read).put(graph, second).refused(Problem.Kind.STALE);
    client.ifMatch(read).post(graph + "/apply").refused(Problem.Kind.STALE);
    client.ifMatch(read).send("DELETE", graph, "").refused(Problem.Kind.STALE);
    assertThat(client.ifMatch(first).put(graph, first.text().replace("Billy", "Bill")).ok().text())
        .contains("\"Susan\"", "\"Bill\"");
  }

  @DatabaseTest(Engine.H2)
  void aBadEditChangesNothing() {
    Client client = serve();
    String graph = client.load("companies");
    String tag = client.get(graph).tag();
    String rename = "{'op':'replace','path':'/company/0/name','value':'Other'}";
    client
        .patch(graph, rename, "{'op':'test','path':'/company/0/id','value':2}")
        .refused(Problem.Kind.PATCH_FAILED, "operation 1");
    client
        .set(graph, Firms.SUE + "/badge", "'many'")
        .refused(Problem.Kind.INVALID_DOCUMENT, "badge");
    client.set(graph, Firms.SUE + "/nmae", "'x'").refused(Problem.Kind.INVALID_DOCUMENT, "name");
    client.put(graph, "{'company':[").refused(Problem.Kind.BAD_REQUEST, "line 1");
    client.put(graph, "").expect(422);
    client
        .send(
            "PUT",
            graph,
            HttpRequest.BodyPublishers.ofByteArray(
                "{\"é\":1}".getBytes(StandardCharsets.ISO_8859_1)))
        .refused(Problem.Kind.BAD_REQUEST, "UTF-8");
    assertThat(client.get(graph).tag()).isEqualTo(tag);
  }

  @DatabaseTest
  void aConflictIsReportedThreeWaysAndSettledByColumn() {
    Client client = serve();
    String graph = client.load("companies");
    client.set(graph, Firms.SUE + "/name", "'Mine'").ok();
    client.set(graph, Firms.SUE + "/badge", "10").ok();
    database.execute(
        "UPDATE employee SET name = 'Theirs', badge = 20, grade_id = 2 WHERE id = 1",
        "INSERT INTO employee (name, dept_id) VALUES ('Newcomer', 2)");

    assertThat(
            client
                .post(graph + "/apply")
                .refused(Problem.Kind.CONFLICT)
                .json()
                .at("/conflicts/0/columns/0")
                .toString())
        .isEqualTo(
            "{\"name\":\"name\",\"original\":\"Sue\",\"mine\":\"Mine\",\"theirs\":\"Theirs\",\"overlapping\":true}");
    String id = client.post(graph + "/rebase").refused(Problem.Kind.CONFLICT).at("/conflicts/0/id");
    assertThat(
            client
                .post(
                    graph + "/rebase",
                    "{'choices':{'" + id + "':{'name':'mine','badge':'theirs'}}}")
                .ok()
                .text())
        .contains("Newcomer");
    client.post(graph + "/apply").ok();
    assertThat(database.rows("SELECT name, badge, grade_id FROM employee WHERE id = 1"))
        .containsExactly("Mine|20|2");
  }

  @DatabaseTest(Engine.H2)
  void aChoiceDoesNotApplyToAChangeMadeSinceItWasOffered() {
    Client client = serve();
    String graph = client.load("companies");
    client.set(graph, Firms.SUE + "/name", "'Mine'").ok();
    database.execute("UPDATE employee SET name = 'Seen' WHERE id = 1");
    String id = client.post(graph + "/rebase").at("/conflicts/0/id");
    database.execute("UPDATE employee SET name = 'Unseen' WHERE id = 1");

    Client.Answer again = client.post(graph + "/rebase", "{'choices':{'" + id + "':'mine'}}");

    assertThat(again.refused(Problem.Kind.CONFLICT).at("/conflicts/0/columns/0/theirs"))
        .isEqualTo("Unseen");
    client.post(graph + "/rebase", "{'resolve':'ours'}").refused(Problem.Kind.BAD_REQUEST);
  }

  @DatabaseTest(Engine.H2)
  void aRebaseKeepsDeletionsAndCanInsertADeletedRowAgain() {
    Client client = serve();
    String graph = client.load("companies");
    client.remove(graph, "/company/1").ok();
    client.remove(graph, Firms.BILLY).ok();
    client.set(graph, Firms.SUE + "/name", "'Back'").ok();
    database.execute(
        "DELETE FROM employee WHERE id = 1",
        "INSERT INTO employee (name, dept_id) VALUES ('Late', 3)");

    assertThat(client.post(graph + "/rebase").json().get("conflicts").findValuesAsText("kind"))
        .containsExactlyInAnyOrder("deleted", "child-added");
    assertThat(client.post(graph + "/rebase", "{'resolve':'mine'}").ok().text())
        .doesNotContain("Billy", "MegaCorp");
    client.post(graph + "/apply").ok();
    assertThat(names("employee")).containsExactly("Back");
  }

  @DatabaseTest(Engine.H2)
  void aRebaseGivesNoHoldOnRowsThatTheViewFiltersOut() {
    Client client = serve();
    String graph = client.load("shoes");
    client.remove(graph, Firms.SHOE).ok();

    Client.Answer refused =
        client.post(graph + "/rebase", "{'resolve':'mine'}").refused(Problem.Kind.CONFLICT);

    assertThat(refused.at("/conflicts/0/kind")).isEqualTo("left-view");
    assertThat(client.post(graph + "/rebase", "{'resolve':'theirs'}").ok().text())
        .contains("Sue")
        .doesNotContain("Billy");
    assertThat(client.get(graph + "/changes").json().get("changes")).isEmpty();
  }
}
