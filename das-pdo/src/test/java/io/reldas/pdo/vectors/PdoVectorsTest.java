package io.reldas.pdo.vectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.reldas.testing.Engine;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Replays results recorded from PHP's PDO: those among the resources, or {@code -Dpdo.vectors}. */
class PdoVectorsTest {
  private static final Map<Engine, String> LOCAL_SERVERS =
      Map.of(
          Engine.POSTGRESQL,
          "jdbc:postgresql://127.0.0.1:5432/test?user=postgres",
          Engine.MARIADB,
          "jdbc:mariadb://127.0.0.1:3306/?user=root");
  private static final List<String> DEFAULTED = new ArrayList<>();

  private static JsonNode file;
  private static Replay replay;
  private static int passed;
  private static int failed;

  @BeforeAll
  static void readVectors() throws IOException {
    String given = System.getProperty("pdo.vectors", "");
    try (InputStream in =
        given.isBlank()
            ? PdoVectorsTest.class.getResourceAsStream("/pdo-vectors.json")
            : Files.newInputStream(locate(given))) {
      file = new ObjectMapper().readTree(in);
    }
    assertThat(file.path("cases")).as("the cases of %s", given).isNotEmpty();
    replay = new Replay(file);
    LOCAL_SERVERS.forEach(
        (engine, url) -> {
          if (!given.isBlank() && System.getProperty(engine.property(), "").isBlank()) {
            System.setProperty(engine.property(), url);
            DEFAULTED.add(engine.property());
          }
        });
    assertThat(Engine.MARIADB.isAvailable() || !Boolean.getBoolean("das.requireAll"))
        .as("MariaDB is given")
        .isTrue();
  }

  /** Tests run in the module's folder, but a relative path is typed at the project's top. */
  private static Path locate(String given) {
    return Files.exists(Path.of(given)) ? Path.of(given) : Path.of("..").resolve(given);
  }

  @TestFactory
  Stream<DynamicTest> agreesWithPhp() {
    return file.get("cases")
        .valueStream()
        .map(vector -> DynamicTest.dynamicTest(vector.get("id").asText(), () -> check(vector)));
  }

  private static void check(JsonNode vector) {
    List<String> targets = replay.runnableTargets(vector);
    assumeFalse(targets.isEmpty(), "needs -Ddas.mariadb=JDBC_URL");
    try {
      List<String> mismatches = new ArrayList<>();
      targets.forEach(target -> mismatches.addAll(replay.mismatches(vector, target)));
      if (!mismatches.isEmpty()) {
        throw new AssertionError(String.join("\n", mismatches));
      }
      passed++;
    } catch (RuntimeException | AssertionError e) {
      failed++;
      throw e;
    }
  }

  @AfterAll
  static void report() {
    if (!Engine.MARIADB.isAvailable()) {
      System.out.println("The mysql targets were not run: give -Ddas.mariadb=JDBC_URL");
    }
    DEFAULTED.forEach(System::clearProperty);
    if (replay != null) {
      System.out.println("Steps by verdict: " + replay.verdicts());
    }
    System.out.println("pdo vectors: " + passed + " passed, " + failed + " failed");
  }
}
