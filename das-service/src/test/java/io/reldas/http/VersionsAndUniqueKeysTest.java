package io.reldas.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.http.settings.Settings;
import io.reldas.metadata.Metadata;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;

/** A view over a version column, and over a reference to a unique column. */
class VersionsAndUniqueKeysTest extends ServiceFixture {
  private static final String MODEL =
      """
      tables:
        - {name: client, columns: [id, num], PK: id}
        - name: bill
          columns: [id, client_num, title, rev]
          PK: id
          FK: {from: client_num, to: client, references: num}
          check: {version: rev}
      """;

  private static final String VIEW =
      """
      views:
        bills:
          sql: [SELECT * FROM client, SELECT * FROM bill]
          write: {bill: {columns: [title, client_num]}}
      """;

  private Client client;

  @BeforeEach
  void start() {
    database.execute(
        "CREATE TABLE client (id INT PRIMARY KEY, num INT UNIQUE)",
        "CREATE TABLE bill (id INT PRIMARY KEY, client_num INT, title VARCHAR(9), rev INT)",
        "INSERT INTO client VALUES (1, 5), (2, 6)",
        "INSERT INTO bill VALUES (1, 5, 'old', 0)");
    Settings settings =
        Settings.parse(
            Firms.yaml(database.url(), database, true) + VIEW,
            "service.yaml",
            Path.of(""),
            Map.of(),
            unused -> Metadata.parse(MODEL));
    client = new Client(closing(Service.start(settings)).address());
  }

  @DatabaseTest(Engine.H2)
  void aStaleDocumentConflicts() {
    String old = client.get("/views/bills").ok().text();
    database.execute("UPDATE bill SET title = 'theirs', rev = 1");
    client.ifMatch(client.get("/views/bills")).put("/views/bills", old).expect(409);
    String graph = client.load("bills");
    client.put(graph, old).ok();
    client.send("POST", graph + "/apply", "").expect(409);
    assertThat(database.rows("SELECT title, rev FROM bill")).containsExactly("theirs|1");
  }

  @DatabaseTest(Engine.H2)
  void aReferenceIsReportedByTheColumnThatItHolds() {
    assertThat(client.get("/model").ok().text()).contains("\"references\":\"num\"");
    String graph = client.load("bills");
    client.set(graph, "/bill/0/client_num", "6").ok();
    assertThat(client.get(graph + "/changes").ok().text())
        .contains("\"old\":{\"client_num\":5}", "\"new\":{\"client_num\":6}");
  }
}
