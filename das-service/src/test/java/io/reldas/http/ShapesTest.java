package io.reldas.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.http.settings.Settings;
import io.reldas.http.wire.Problem;
import io.reldas.metadata.Metadata;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;

/** Tenants over a tree, a single containment, and keys of several columns. */
class ShapesTest extends ServiceFixture {
  private static final String MODEL =
      """
      tables:
        - name: task
          columns: [id, tenant, title, parent_id, site, room_nr]
          PK: id
          FK: [{from: parent_id, to: task}, {from: [site, room_nr], to: room}]
        - {name: brief, columns: [task_id, body], PK: task_id, FK: {from: task_id, to: task}}
        - {name: room, columns: [site, nr, tenant], PK: [site, nr]}
      containment:
        - {parent: task, child: task, as: parts}
        - {parent: task, child: brief, single: true}
      """;

  private static final String VIEW =
      """
      auth: {tokens: [{token: %s, subject: nina, claims: {tenant: north}}]}
      views:
        tasks:
          params: {tenant: {type: string, claim: tenant}}
          sql:
            - SELECT id, title, parent_id, site, room_nr FROM task WHERE tenant = :tenant ORDER BY id
            - SELECT b.task_id, b.body FROM brief b JOIN task t ON t.id = b.task_id WHERE t.tenant = :tenant
            - SELECT site, nr FROM room WHERE tenant = :tenant
          pin: {task.tenant: tenant}
          write: {task: all, brief: all}
      """
          .formatted(Firms.NORTH);

  private Client north;
  private String graph;

  @BeforeEach
  void start() {
    database.execute(
        "CREATE TABLE task (id {AUTO}, tenant VARCHAR(9), title VARCHAR(9), parent_id INT, site"
            + " VARCHAR(9), room_nr INT)",
        "CREATE TABLE brief (task_id INT PRIMARY KEY, body VARCHAR(9))",
        "CREATE TABLE room (site VARCHAR(9), nr INT, tenant VARCHAR(9), PRIMARY KEY (site, nr))",
        "INSERT INTO room VALUES ('a', 1, 'north'), ('a', 2, 'south'), ('a', 3, 'north')",
        "INSERT INTO task (tenant, title, parent_id, site, room_nr) VALUES ('north', 'top', NULL,"
            + " 'a', 1), ('north', 'part', 1, NULL, NULL), ('south', 'theirs', NULL, NULL, NULL)",
        "INSERT INTO brief VALUES (1, 'first'), (2, 'second'), (3, 'theirs')");
    Settings settings =
        Settings.parse(
            Firms.yaml(database.url(), database, true) + VIEW,
            "service.yaml",
            Path.of(""),
            Map.of(),
            unused -> Metadata.parse(MODEL));
    north = new Client(closing(Service.start(settings)).address()).bearing(Firms.NORTH);
    graph = north.load("tasks");
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL})
  void oneColumnOfAReferenceCannotPointItAtAnothersRow() {
    north.set(graph, "/task/0/room_nr", "2").refused(Problem.Kind.FORBIDDEN, "room");
    north.set(graph, "/task/0/room", "['a',2]").refused(Problem.Kind.FORBIDDEN, "room");
    north.set(graph, "/task/-", "{'site':'a','room_nr':2}").refused(Problem.Kind.FORBIDDEN, "room");
    north.set(graph, "/task/0/room_nr", "3").ok();
    north.post(graph + "/apply").ok();
    assertThat(database.rows("SELECT room_nr FROM task WHERE id = 1")).containsExactly("3");
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL})
  void aTreeIsRearrangedAndItsSingleChildrenEdited() {
    north.remove(graph, "/task/0/brief").ok();
    north.move(graph, "/task/0/parts/0", "/task/-").ok();
    north.set(graph, "/task/1/brief/body", "'edited'").ok();
    north.set(graph, "/task/1/parts/-", "{'title':'new','brief':{'body':'added'}}").ok();
    north.post(graph + "/rebase").ok();
    north.post(graph + "/apply").ok();
    assertThat(
            database.rows(
                "SELECT tenant, title, parent_id, body FROM task LEFT JOIN brief ON task_id = id"
                    + " ORDER BY id"))
        .containsExactly(
            "north|top|null|null",
            "north|part|null|edited",
            "south|theirs|null|theirs",
            "north|new|2|added");
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL})
  void aRowKeyedOnlyByItsParentIsNotTakenForItsNeighbour() {
    north.set(graph, "/task/0/parts/0/brief/body", "'late'").ok();
    database.execute("UPDATE task SET tenant = 'south', parent_id = 3 WHERE id = 2");
    north.post(graph + "/apply").refused(Problem.Kind.CONFLICT);
    assertThat(
            north
                .post(graph + "/rebase", "{'resolve':'theirs'}")
                .ok()
                .json()
                .findValuesAsText("id"))
        .containsExactly("1");
    assertThat(database.rows("SELECT body FROM brief WHERE task_id = 2")).containsExactly("second");
  }
}
