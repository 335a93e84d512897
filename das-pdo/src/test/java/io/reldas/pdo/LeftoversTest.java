package io.reldas.pdo;

import static io.reldas.pdo.PdoAssertions.assertState;
import static io.reldas.pdo.PdoAssertions.open;
import static io.reldas.testing.Engine.MARIADB;
import static io.reldas.testing.Engine.MYSQL;
import static io.reldas.testing.Engine.POSTGRESQL;
import static io.reldas.testing.Engine.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;

/** Nothing that one call leaves on a connection troubles the next. */
class LeftoversTest {
  private static final String TWICE = "INSERT INTO t VALUES (1); INSERT INTO t VALUES (1)";

  /** A wait for an answer that never comes fails, rather than hanging the build. */
  private static Pdo preparingOnTheServer(TestDatabase db) throws SQLException {
    db.execute("CREATE TABLE t (id INT PRIMARY KEY)");
    Pdo pdo = open(db, Options.of(Attribute.EMULATE_PREPARES, false));
    pdo.connection().setNetworkTimeout(Runnable::run, 20_000);
    return pdo;
  }

  private static void assertUsable(Pdo pdo, String distinctColumn) {
    PdoStatement next = pdo.prepare("SELECT id AS " + distinctColumn + " FROM t WHERE id = ?");
    next.execute(List.of(1));
    assertThat(next.fetchColumn()).contains(1L);
  }

  @DatabaseTest({MARIADB, MYSQL})
  void aPrepareReturnsAfterAFailureInTheMiddleOfSeveralResults(TestDatabase db)
      throws SQLException {
    try (Pdo pdo = preparingOnTheServer(db)) {
      assertState("23000", () -> pdo.exec(TWICE));
      assertUsable(pdo, "after_exec");

      db.execute("CREATE PROCEDURE halfway() BEGIN SELECT 1; INSERT INTO t VALUES (1); END");
      assertState("23000", () -> pdo.query("CALL halfway()"));
      assertUsable(pdo, "after_call");

      Options streamed =
          Options.of(Attribute.EMULATE_PREPARES, true).with(Attribute.BUFFERED, false);
      PdoStatement script = pdo.prepare("SELECT 1; INSERT INTO t VALUES (1)", streamed);
      assertState(
          "23000",
          () -> {
            script.execute();
            script.nextRowset();
          });
      script.close();
      assertUsable(pdo, "after_stream");
    }
  }

  @DatabaseTest({MARIADB, MYSQL})
  void soDoesOneThatWasPutOffOrIsMadeThroughJdbc(TestDatabase db) throws SQLException {
    try (Pdo pdo = preparingOnTheServer(db)) {
      assertState("23000", () -> pdo.exec(TWICE));
      try (PreparedStatement direct = pdo.connection().prepareStatement("SELECT id FROM t")) {
        assertThat(direct.getMetaData().getColumnCount()).isEqualTo(1);
      }
      db.execute(
          "CREATE PROCEDURE one() SELECT 1",
          "CREATE PROCEDURE halfway() BEGIN SELECT 1; INSERT INTO t VALUES (1); END");
      PdoStatement call = pdo.prepare("{call one()}");
      assertState("23000", () -> pdo.query("CALL halfway()"));
      call.execute();
      assertThat(call.fetchColumn()).contains(1L);
    }
  }

  @DatabaseTest(SQLITE)
  void aWrappedConnectionGetsItsBusyTimeOutBack(TestDatabase db) {
    try (Pdo pdo = Pdo.wrap(db.connection())) {
      pdo.setAttribute(Attribute.TIMEOUT, Duration.ofSeconds(1));
      pdo.setAttribute(Attribute.TIMEOUT, Duration.ofSeconds(2));
      assertThat(pdo.query("PRAGMA busy_timeout").fetchColumn()).contains(2000L);
    }
    try (Pdo pdo = Pdo.wrap(db.connection())) {
      assertThat(pdo.query("PRAGMA busy_timeout").fetchColumn()).contains(10_000L);
    }
  }

  @DatabaseTest(POSTGRESQL)
  void aPersistentConnectionThatMissedItsResetIsNotLentAgain(TestDatabase db) throws SQLException {
    Options one = Options.of(Attribute.PERSISTENT, true).with(Attribute.POOL_SIZE, 1);
    try (Pdo first = open(db, one)) {
      first.exec("SET search_path = public");
      Connection closedByMistake = first.connection();
      closedByMistake.close();
      try (Pdo second = open(db, one)) {
        assertThat(second.query("SHOW search_path").fetchColumn()).contains(db.name());
      }
    } finally {
      Pdo.closePersistentConnections();
    }
  }
}
