package io.reldas.pdo;

import static io.reldas.pdo.PdoAssertions.assertState;
import static io.reldas.pdo.PdoAssertions.open;
import static io.reldas.testing.Engine.DERBY;
import static io.reldas.testing.Engine.FIREBIRD;
import static io.reldas.testing.Engine.H2;
import static io.reldas.testing.Engine.MARIADB;
import static io.reldas.testing.Engine.MYSQL;
import static io.reldas.testing.Engine.POSTGRESQL;
import static io.reldas.testing.Engine.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;

class TransactionGuaranteesTest {
  @BeforeEach
  void fill(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY, n INT)",
        "INSERT INTO t VALUES (1, 0)",
        "INSERT INTO t VALUES (2, 0)");
  }

  @DatabaseTest({SQLITE, POSTGRESQL, MARIADB, MYSQL, FIREBIRD})
  void readOnlyIsEnforcedForOneTransaction(TestDatabase db) {
    try (Pdo pdo = open(db)) {
      assertThatThrownBy(
              () -> pdo.transaction(TransactionOptions.READ_ONLY, in -> in.exec("DELETE FROM t")))
          .hasMessageFindingMatch("(?i)read.?only");
      Optional<Object> count =
          pdo.transaction(
              TransactionOptions.READ_ONLY, in -> in.query("SELECT COUNT(*) FROM t").fetchColumn());
      assertThat(count).contains(2L);
      pdo.transaction(in -> in.exec("DELETE FROM t WHERE id = 1"));
    }
    assertThat(db.count("t")).isEqualTo(1);
  }

  @DatabaseTest(H2)
  void whatCannotBeEnforcedIsRefused(TestDatabase db) throws SQLException {
    try (Pdo pdo = open(db)) {
      assertState(
          "IM001",
          () -> pdo.beginTransaction(new TransactionOptions(Isolation.SERIALIZABLE, true)));
      assertThat(pdo.inTransaction()).isFalse();
      assertThat(pdo.connection().getTransactionIsolation())
          .isEqualTo(Connection.TRANSACTION_READ_COMMITTED);
    }
  }

  @DatabaseTest({H2, POSTGRESQL, MARIADB, MYSQL, FIREBIRD})
  void isolationLastsForOneTransaction(TestDatabase db) throws SQLException {
    try (Pdo pdo = open(db)) {
      int before = pdo.connection().getTransactionIsolation();
      assertThat(seesAConcurrentChange(db, pdo, Isolation.READ_COMMITTED)).isTrue();
      assertThat(seesAConcurrentChange(db, pdo, Isolation.REPEATABLE_READ)).isFalse();
      assertThat(pdo.connection().getTransactionIsolation()).isEqualTo(before);
    }
  }

  private static boolean seesAConcurrentChange(TestDatabase db, Pdo pdo, Isolation level) {
    return pdo.transaction(
        TransactionOptions.of(level),
        in -> {
          Optional<Object> first = in.query("SELECT SUM(n) FROM t").fetchColumn();
          db.execute("UPDATE t SET n = n + 1");
          return !first.equals(in.query("SELECT SUM(n) FROM t").fetchColumn());
        });
  }

  @DatabaseTest({H2, SQLITE, POSTGRESQL, MARIADB, MYSQL, DERBY, FIREBIRD})
  void theCallbackRollsBackOnAnyFailure(TestDatabase db) {
    try (Pdo pdo = open(db)) {
      Error failure = new StackOverflowError();
      assertThatThrownBy(
              () ->
                  pdo.transaction(
                      TransactionOptions.of(Isolation.READ_UNCOMMITTED),
                      in -> {
                        in.exec("DELETE FROM t");
                        throw failure;
                      }))
          .isSameAs(failure);
      assertThat(pdo.inTransaction()).isFalse();
    }
    assertThat(db.count("t")).isEqualTo(2);
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL})
  void aDeadlocksVictimCannotCommit(TestDatabase db) throws Exception {
    CyclicBarrier bothHoldARow = new CyclicBarrier(2);
    ExecutorService threads = Executors.newFixedThreadPool(2);
    try {
      Future<String> first = threads.submit(() -> crossUpdate(db, 1, bothHoldARow));
      Future<String> second = threads.submit(() -> crossUpdate(db, 2, bothHoldARow));
      assertThat(List.of(first.get(), second.get()))
          .containsExactlyInAnyOrder("committed", "40000");
    } finally {
      threads.shutdownNow();
    }
    assertThat(db.rows("SELECT n FROM t")).containsExactly("1", "1");
  }

  private static String crossUpdate(TestDatabase db, int id, CyclicBarrier barrier)
      throws Exception {
    try (Pdo pdo = open(db, Options.of(Attribute.ERRMODE, ErrorMode.SILENT))) {
      pdo.beginTransaction();
      pdo.exec("UPDATE t SET n = n + 1 WHERE id = " + id);
      barrier.await(20, TimeUnit.SECONDS);
      pdo.exec("UPDATE t SET n = n + 1 WHERE id = " + (3 - id));
      pdo.exec("INSERT INTO t SELECT 9, 9 FROM t WHERE id = 0");
      pdo.commit();
      return "committed";
    } catch (PdoException e) {
      return e.sqlState();
    }
  }

  @DatabaseTest(SQLITE)
  void sqlitesOwnRollbackIsReported(TestDatabase db) throws SQLException {
    String conflict = "INSERT OR ROLLBACK INTO t VALUES (2, 0)";
    AtomicInteger undone = new AtomicInteger();
    try (Pdo pdo = open(db);
        Statement raw = pdo.connection().createStatement()) {
      pdo.beginTransaction();
      pdo.onRollback(undone::incrementAndGet);
      assertState("23000", () -> pdo.exec(conflict));
      pdo.exec("DELETE FROM t");
      assertState("40000", pdo::commit);
      pdo.beginTransaction();
      pdo.onRollback(undone::incrementAndGet);
      assertThatThrownBy(() -> raw.execute(conflict)).isInstanceOf(SQLException.class);
      assertState("HY000", pdo::commit);
      assertThat(pdo.inTransaction()).isFalse();
    }
    assertThat(undone).hasValue(2);
    assertThat(db.count("t")).isEqualTo(2);
  }

  @DatabaseTest(SQLITE)
  void aRefusedBeginLeavesAPlainTransactionAlone(TestDatabase db) {
    try (Pdo pdo = open(db)) {
      pdo.exec("BEGIN; DELETE FROM t");
      assertState("HY000", pdo::beginTransaction);
      pdo.exec("ROLLBACK");
    }
    assertThat(db.count("t")).isEqualTo(2);
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL})
  void followsATransactionEndedBySql(TestDatabase db) {
    List<String> undone = new ArrayList<>();
    try (Pdo pdo = open(db)) {
      for (String ending : List.of("COMMIT", "/* no */ rollback", "DELETE FROM t; ROLLBACK;")) {
        pdo.beginTransaction();
        pdo.onRollback(() -> undone.add(ending));
        pdo.exec("UPDATE t SET n = n + 1");
        pdo.exec(ending);
        assertThat(pdo.inTransaction()).isFalse();
      }
    }
    assertThat(undone).hasSize(2).doesNotContain("COMMIT");
    assertThat(db.rows("SELECT n FROM t")).containsExactly("1", "1");
  }

  @DatabaseTest({MARIADB, MYSQL})
  void failedDdlHasStillCommitted(TestDatabase db) {
    AtomicInteger undone = new AtomicInteger();
    try (Pdo pdo = open(db)) {
      pdo.beginTransaction();
      pdo.onRollback(undone::incrementAndGet);
      pdo.exec("DELETE FROM t");
      assertState("42S01", () -> pdo.exec("CREATE TABLE t (id INT)"));
      assertState("25000", pdo::rollBack);
    }
    assertThat(undone).hasValue(0);
    assertThat(db.count("t")).isZero();
  }

  @DatabaseTest
  void aDataSourceOpensTheDsnsDatabase(TestDatabase db) throws SQLException {
    db.execute("CREATE TABLE sourced (n INT)");
    try (Connection connection =
        Pdo.dataSource(db.dsn(), db.user(), db.password()).getConnection()) {
      Pdo.wrap(connection).exec("INSERT INTO sourced VALUES (1)");
    }
    assertThat(db.count("sourced")).isEqualTo(1);
  }
}
