package io.reldas.testing;

import static io.reldas.testing.Engine.H2;
import static io.reldas.testing.Engine.MARIADB;
import static io.reldas.testing.Engine.MYSQL;
import static io.reldas.testing.Engine.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;

class LoopbackProxyTest {
  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL})
  void countsAndDelays(TestDatabase database) throws SQLException {
    try (LoopbackProxy proxy = LoopbackProxy.before(database);
        Connection connection = proxy.connect()) {
      proxy.addLatency(Duration.ofMillis(20));
      proxy.resetCounts();
      long start = System.nanoTime();
      run(connection, "SELECT 1");
      run(connection, "SELECT 2");
      assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(40));
      assertThat(proxy.roundTrips()).isEqualTo(2);
      assertThat(proxy.transfers()).isEqualTo(4);
    }
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL})
  void cutsOnceWhereAsked(TestDatabase database) throws SQLException {
    database.execute("CREATE TABLE t (n INT)");
    try (LoopbackProxy proxy = LoopbackProxy.before(database)) {
      assertThat(insertIsAnswered(proxy, 1, false)).as("request dropped").isFalse();
      assertThat(insertIsAnswered(proxy, 2, false)).as("answer dropped").isFalse();
      assertThat(insertIsAnswered(proxy, 2, true)).as("answer delivered").isTrue();
      assertThat(database.rows("SELECT n FROM t")).containsExactly("2", "2");
      assertThat(insertIsAnswered(proxy, 1, true)).as("request delivered").isFalse();
    }
  }

  @DatabaseTest(H2)
  void refusesAnEmbeddedEngine(TestDatabase database) {
    assertThatThrownBy(() -> LoopbackProxy.before(database)).hasMessageContaining("no server");
  }

  private static boolean insertIsAnswered(LoopbackProxy proxy, int transfer, boolean deliverFirst)
      throws SQLException {
    try (Connection connection = proxy.connect()) {
      proxy.cutAt(transfer, deliverFirst);
      assertThat(proxy.wasCut()).isFalse();
      try {
        run(connection, "INSERT INTO t VALUES (" + transfer + ")");
        return true;
      } catch (SQLException lost) {
        return false;
      } finally {
        assertThat(proxy.wasCut()).isTrue();
      }
    }
  }

  private static void run(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }
}
