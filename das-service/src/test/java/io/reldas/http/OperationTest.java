package io.reldas.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.reldas.DasException;
import io.reldas.http.settings.Settings;
import io.reldas.http.wire.Problem;
import io.reldas.metadata.Metadata;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.LoopbackProxy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

class OperationTest extends ServiceFixture {
  @DatabaseTest(Engine.H2)
  void theDescriptionHasExactlyTheRoutesAndTheirMembers() {
    Service service = closing(Service.start(Firms.settings(database, false, Firms.VIEWS)));
    Client client = new Client(service.address());
    JsonNode description = client.get("/openapi.json").ok().json();
    List<String> described = new ArrayList<>();
    for (Map.Entry<String, JsonNode> path : description.get("paths").properties()) {
      path.getValue()
          .propertyStream()
          .filter(operation -> !operation.getKey().equals("parameters"))
          .forEach(
              operation ->
                  described.add(
                      operation.getKey().toUpperCase(Locale.ROOT)
                          + " "
                          + path.getKey()
                          + " "
                          + !operation.getValue().has("security")));
    }
    assertThat(described)
        .containsExactlyInAnyOrderElementsOf(
            service.routes().stream()
                .filter(route -> !route.path().matches("/|/editor/.*"))
                .map(
                    route ->
                        route.method().name()
                            + " "
                            + route.path()
                            + " "
                            + (route.access() == Route.Access.CALLER))
                .toList());
    description
        .findValuesAsText("$ref")
        .forEach(target -> description.requiredAt(target.substring(1)));

    String graph = client.load("companies");
    client.move(graph, Firms.SUE, Firms.IT + "/employee/-").ok();
    database.execute("DELETE FROM employee WHERE id = 1");
    Map.of(
            "View", client.get("/views").json().at("/views/1"),
            "Change", client.get(graph + "/changes").json().at("/changes/0"),
            "Conflict", client.post(graph + "/apply").json().at("/conflicts/0"))
        .forEach(
            (schema, example) ->
                assertThat(example.propertyStream().map(Map.Entry::getKey))
                    .containsExactlyInAnyOrderElementsOf(
                        description
                            .at("/components/schemas/" + schema + "/properties")
                            .propertyStream()
                            .map(Map.Entry::getKey)
                            .toList()));
  }

  @DatabaseTest(Engine.H2)
  void whatNoRouteTakesIsAProblemDocumentToo() {
    Client client = serve();
    client.get("/nowhere").refused(Problem.Kind.NOT_FOUND);
    assertThat(
            client
                .post("/views/companies")
                .refused(Problem.Kind.METHOD_NOT_ALLOWED)
                .header("Allow"))
        .contains("GET", "PUT");
    assertThat(
            client
                .with("Padding", "x".repeat(20_000))
                .get("/views")
                .expect(431)
                .header("Content-Type"))
        .isEqualTo("application/problem+json");
  }

  @DatabaseTest(Engine.H2)
  void metricsCountRequestsByRouteAndRowsWritten() {
    Client client = serve();
    String graph = client.load("companies");
    client.remove(graph, Firms.SHOE).ok();
    client.post(graph + "/apply").ok();
    assertThat(client.get("/metrics").ok().text())
        .contains(
            "das_request_seconds_count{method=\"POST\",route=\"/graphs/{id}/apply\",status=\"200\"}"
                + " 1",
            "das_rows_written_total{operation=\"delete\"} 3",
            "das_pool_connections{state=\"active\"} 0")
        .doesNotContain(graph);
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void healthFollowsTheDatabase() {
    LoopbackProxy proxy = closing(LoopbackProxy.before(database));
    Settings settings =
        Settings.parse(
            Firms.yaml(proxy.url(), database, false) + "limits: {querySeconds: 2}\n" + Firms.VIEWS,
            "service.yaml",
            Path.of(""),
            Map.of(),
            unused -> Metadata.parse(Firms.MODEL));
    Client client = new Client(closing(Service.start(settings)).address());
    client.get("/health").ok();
    proxy.close();
    atOnce(
        2,
        i -> client.get(i == 0 ? "/health" : "/views/companies").refused(Problem.Kind.UNAVAILABLE));
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void shuttingDownFinishesASaveInProgressAndTakesNoMore() {
    Commits commits = new Commits(database);
    Settings settings = Firms.settings(database, false, Firms.VIEWS);
    Service service =
        closing(Service.start(settings, commits.source(), () -> Service.store(settings)));
    Client client = new Client(service.address());
    String graph = client.load("companies");
    client.set(graph, Firms.SUE + "/name", "'Susan'").ok();
    commits.onNext(
        real -> {
          new Thread(service::close).start();
          Tools.await("the port to close", () -> !Tools.isListening(service.address().getPort()));
          // Longer than Jetty keeps an idle connection while it shuts down.
          Thread.sleep(1500);
          real.commit();
        });

    assertThat(client.post(graph + "/apply").ok().at("/updated")).isEqualTo("1");
    assertThat(names("employee")).contains("Susan");
  }

  @DatabaseTest(Engine.H2)
  void aFaultInAViewStopsTheStartAndIsNamed() {
    Map.of(
            "sql: SELECT nothing FROM company", "NOTHING",
            "sql: SELECT name FROM company", "id",
            "sql: 'SELECT id FROM company WHERE id = :undeclared'", "undeclared",
            "sql: SELECT id FROM company, write: {compnay: all}", "did you mean \"company\"",
            "sql: SELECT id FROM company, write: {company: [nmae]}", "name",
            "sql: SELECT id FROM company, write: {company: [department]}", "not a column")
        .forEach(
            (view, cause) ->
                assertThatThrownBy(() -> serve("views: {broken: {" + view + "}}"))
                    .isInstanceOf(DasException.class)
                    .hasMessageContainingAll("service.yaml, views.broken", cause));
  }

  @DatabaseTest(Engine.H2)
  void aPortInUseIsNamed() {
    Settings settings = Firms.settings(database, false, Firms.VIEWS);
    int port = closing(Service.start(settings)).address().getPort();
    assertThatThrownBy(() -> Service.start(settings.listeningOn(null, port)))
        .isInstanceOf(DasException.class)
        .hasMessageContaining("port " + port);
  }
}
