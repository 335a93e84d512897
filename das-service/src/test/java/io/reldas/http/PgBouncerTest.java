package io.reldas.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.http.settings.Settings;
import io.reldas.metadata.Metadata;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;

class PgBouncerTest extends ServiceFixture {
  @DatabaseTest(Engine.POSTGRESQL)
  void worksInTransactionModeWithFewerServerConnectionsThanItsPool(@TempDir Path folder)
      throws Exception {
    String dsn =
        "jdbc:postgresql://127.0.0.1:" + startPgBouncer(folder) + "/das?prepareThreshold=0";
    Settings settings =
        Settings.parse(
            Firms.yaml(dsn, database, true) + Firms.VIEWS,
            "service.yaml",
            Path.of(""),
            Map.of(),
            unused -> Metadata.parse(Firms.MODEL));
    Client client = new Client(closing(Service.start(settings)).address());
    database.execute(
        "ALTER TABLE company ADD isolation TEXT DEFAULT current_setting('transaction_isolation')");

    for (int round = 1; round <= 5; round++) {
      Client.Answer read = client.get("/views/companies");
      String added = read.text().replaceFirst("\\[", "[{'name':'By document'},");
      assertThat(atOnce(8, i -> client.ifMatch(read).put("/views/companies", added).status()))
          .containsOnlyOnce(200)
          .containsOnly(200, 412);
      atOnce(
          8,
          i -> {
            String graph = client.load("companies");
            client.set(graph, "/company/-", "{'name':'By graph'}").ok();
            client.post(graph + "/rebase").ok();
            return client.post(graph + "/apply").ok();
          });
    }

    // A level set for the session would stay on a server connection, and reach other transactions.
    assertThat(
            database.rows(
                "SELECT name, isolation, COUNT(*) FROM company WHERE id > 2 GROUP BY 1, 2 ORDER BY"
                    + " 1"))
        .containsExactly("By document|serializable|5", "By graph|read committed|40");
  }

  private int startPgBouncer(Path folder) throws IOException {
    List<String> command = new ArrayList<>(List.of(Tools.need("das.pgbouncer"), "pgbouncer.ini"));
    if (System.getProperty("user.name").equals("root")) {
      command.addAll(1, List.of("--user", "nobody"));
      Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    }
    URI server = URI.create(database.url().substring("jdbc:".length()));
    int port = Tools.freePort();
    Files.writeString(
        folder.resolve("pgbouncer.ini"),
        """
        [databases]
        das = host=%s port=%d dbname=%s user=%s %s connect_query='SET search_path = %s'
        [pgbouncer]
        listen_addr = 127.0.0.1
        listen_port = %d
        unix_socket_dir =
        auth_type = any
        pool_mode = transaction
        default_pool_size = 3
        server_round_robin = 1
        ignore_startup_parameters = extra_float_digits
        """
            .formatted(
                server.getHost(),
                server.getPort(),
                server.getPath().substring(1),
                database.user(),
                database.password().isEmpty() ? "" : "password='" + database.password() + "'",
                database.name(),
                port));
    closing(new Program(folder, command)).listeningOn(port);
    return port;
  }
}
