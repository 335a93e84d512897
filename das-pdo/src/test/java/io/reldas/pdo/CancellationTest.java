package io.reldas.pdo;

import static io.reldas.pdo.PdoAssertions.assertState;
import static io.reldas.pdo.PdoAssertions.open;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class CancellationTest {
  private static String endless(Engine engine) {
    return switch (engine) {
      case POSTGRESQL -> "SELECT pg_sleep(100)";
      case MYSQL ->
          "SELECT SUM(LENGTH(CONCAT(a.id, b.id, c.id, d.id))) FROM information_schema.collations a,"
              + " information_schema.collations b, information_schema.collations c,"
              + " information_schema.collations d";
      case MARIADB -> "SELECT SUM(seq % 7) FROM seq_1_to_100000000000";
      case H2 -> "SELECT SUM(MOD(X, 7)) FROM SYSTEM_RANGE(1, 100000000000)";
      default ->
          "WITH RECURSIVE s(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s) SELECT COUNT(*) FROM s";
    };
  }

  @DatabaseTest
  void aTimeOutStopsOneStatement(TestDatabase db) {
    try (Pdo pdo = open(db, Options.of(Attribute.QUERY_TIMEOUT, Duration.ofMillis(100)))) {
      assertState("HYT00", () -> pdo.query(endless(db.engine())));
      assertState("HYT00", () -> pdo.exec(endless(db.engine())));
      pdo.setAttribute(Attribute.QUERY_TIMEOUT, Duration.ZERO);
      assertThat(pdo.query("SELECT 1").fetchColumn()).contains(1L);
    }
  }

  @DatabaseTest
  void anotherThreadCanCancel(TestDatabase db) throws InterruptedException {
    try (Pdo pdo = open(db)) {
      CompletableFuture<?> running =
          CompletableFuture.runAsync(() -> pdo.query(endless(db.engine())));
      while (!running.isDone()) {
        Thread.sleep(50);
        pdo.cancel();
      }
      assertThatThrownBy(running::join).hasCauseInstanceOf(PdoException.class);
      assertThat(pdo.ping()).isTrue();
    }
  }
}
