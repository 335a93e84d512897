package io.reldas.pdo;

import static io.reldas.pdo.PdoAssertions.assertState;
import static io.reldas.pdo.PdoAssertions.open;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;

class TransactionTest {
  private final List<String> ran = new ArrayList<>();

  @BeforeEach
  void createTable(TestDatabase db) {
    db.execute("CREATE TABLE t (id INT PRIMARY KEY)");
  }

  private void beginAndInsert(Pdo pdo) {
    pdo.beginTransaction();
    pdo.exec("INSERT INTO t VALUES (1)");
    pdo.onRollback(() -> ran.add("first"));
    pdo.onRollback(() -> ran.add("second"));
  }

  @DatabaseTest
  void commitDropsTheActions(TestDatabase db) {
    try (Pdo pdo = Pdo.wrap(db.connection())) {
      beginAndInsert(pdo);
      pdo.commit();
      pdo.beginTransaction();
      pdo.rollBack();
    }
    assertThat(ran).isEmpty();
    assertThat(db.count("t")).isEqualTo(1);
  }

  @DatabaseTest
  void closeRollsBackAndRunsActionsLatestFirst(TestDatabase db) throws SQLException {
    try (Pdo pdo = Pdo.wrap(db.connection())) {
      beginAndInsert(pdo);
    }
    assertThat(ran).containsExactly("second", "first");
    assertThat(db.count("t")).isZero();
    assertThat(db.connection().getAutoCommit()).isTrue();
  }

  @DatabaseTest
  void leavesTheOwnersTransactionOpen(TestDatabase db) throws SQLException {
    db.mayChange("auto-commit");
    try (Connection connection = db.connect()) {
      connection.setAutoCommit(false);
      try (Pdo pdo = Pdo.wrap(connection)) {
        assertThat(pdo.inTransaction()).isTrue();
        assertState("25001", pdo::beginTransaction);
        pdo.exec("INSERT INTO t VALUES (1)");
        pdo.onRollback(() -> ran.add("undone"));
        pdo.rollBack();
        pdo.exec("INSERT INTO t VALUES (2)");
        pdo.onRollback(() -> ran.add("not undone"));
      }
      assertThat(connection.getAutoCommit()).isFalse();
      connection.commit();
    }
    assertThat(ran).containsExactly("undone");
    assertThat(db.rows("SELECT id FROM t")).containsExactly("2");
  }

  @DatabaseTest({Engine.MARIADB, Engine.MYSQL})
  void costsNoMoreRoundTripsThanJdbc(TestDatabase db) throws SQLException {
    Connection connection = db.connection();
    long start = commandsSent(connection);
    connection.setAutoCommit(false);
    try (Statement statement = connection.createStatement()) {
      statement.execute("INSERT INTO t VALUES (2)");
    }
    connection.commit();
    connection.setAutoCommit(true);
    long middle = commandsSent(connection);
    try (Pdo pdo = Pdo.wrap(connection)) {
      beginAndInsert(pdo);
      pdo.commit();
    }
    assertThat(commandsSent(connection) - middle).isEqualTo(middle - start);
  }

  private static long commandsSent(Connection connection) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet status = statement.executeQuery("SHOW SESSION STATUS LIKE 'Questions'")) {
      status.next();
      return status.getLong(2);
    }
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void reportsACommitAfterAFailureOnTheJdbcConnection(TestDatabase db) throws SQLException {
    try (Pdo pdo = open(db);
        Statement raw = pdo.connection().createStatement()) {
      beginAndInsert(pdo);
      assertThatThrownBy(() -> raw.execute("INSERT INTO t VALUES (1)"))
          .isInstanceOf(SQLException.class);
      assertState("40000", pdo::commit);
      assertThat(pdo.inTransaction()).isFalse();
    }
    assertThat(ran).hasSize(2);
    assertThat(db.count("t")).isZero();
  }

  @DatabaseTest
  void aSavepointRescuesTheCallersWork(TestDatabase db) throws SQLException {
    try (Pdo pdo = open(db)) {
      beginAndInsert(pdo);
      Savepoint savepoint = pdo.connection().setSavepoint();
      pdo.exec("INSERT INTO t VALUES (2)");
      assertThatThrownBy(() -> pdo.exec("INSERT INTO t VALUES (2)"))
          .isInstanceOf(PdoException.class);
      pdo.connection().rollback(savepoint);
      pdo.commit();
    }
    assertThat(ran).isEmpty();
    assertThat(db.rows("SELECT id FROM t")).containsExactly("1");
  }

  @DatabaseTest
  void aFailureAfterTheCommitIsNotAFailedCommit(TestDatabase db) throws SQLException {
    db.mayChange("auto-commit");
    try (Connection real = db.connect()) {
      List<String> calls = new ArrayList<>();
      Connection faulty =
          (Connection)
              Proxy.newProxyInstance(
                  getClass().getClassLoader(),
                  new Class<?>[] {Connection.class},
                  (proxy, method, arguments) -> {
                    calls.add(method.getName());
                    if (method.getName().equals("setAutoCommit") && (Boolean) arguments[0]) {
                      throw new SQLException("injected", "08006");
                    }
                    return method.invoke(real, arguments);
                  });
      try (Pdo pdo = Pdo.wrap(faulty)) {
        assertThat(calls).isEmpty();
        beginAndInsert(pdo);
        pdo.commit();
      }
      assertThat(calls)
          .filteredOn(name -> name.matches("set.*|commit|rollback|.*Statement"))
          .startsWith("setAutoCommit", "createStatement")
          .endsWith("commit", "setAutoCommit");
    }
    assertThat(ran).isEmpty();
    assertThat(db.count("t")).isEqualTo(1);
  }
}
