package io.reldas.core;

import static io.reldas.testing.Engine.H2;
import static io.reldas.testing.Engine.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.DasException;
import io.reldas.graph.DataObject;
import io.reldas.pdo.Attribute;
import io.reldas.pdo.Pdo;
import io.reldas.pdo.PdoStatement;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** A caller's connection and statement are left as they were found, and refused once closed. */
class BorrowedConnectionTest {
  private static final String ALL = "SELECT id, name FROM pet";
  private static final String H2_TIMEOUT =
      "SELECT SETTING_VALUE FROM INFORMATION_SCHEMA.SETTINGS WHERE SETTING_NAME = 'QUERY_TIMEOUT'";

  private static Bench pets(TestDatabase db) {
    return Bench.create(
            db,
            "CREATE TABLE pet (id INT NOT NULL PRIMARY KEY, name VARCHAR(20) NOT NULL)",
            "INSERT INTO pet VALUES (1, 'Rex')")
        .with(builder -> builder.statementTimeout(Duration.ofSeconds(30)));
  }

  /** Does each kind of work under a time-out, some of it failing, and checks after each. */
  private static void work(Bench bench, Runnable check) {
    Query timed = Query.of(ALL).timeout(Duration.ofSeconds(7));
    DataObject root = bench.das.executeQuery(bench.db.connection(), timed);
    check.run();
    assertThatThrownBy(() -> bench.query("SELECT nothing FROM pet"))
        .isInstanceOf(DasException.class);
    check.run();
    root.set("pet[1]/name", "Max");
    bench.save(root);
    check.run();
    bench.db.execute("UPDATE pet SET name = 'Tom'");
    root.set("pet[1]/name", "Kit");
    bench.conflicts(root);
    check.run();
    bench.das.rebase(bench.db.connection(), root);
    check.run();
  }

  private static String value(Pdo pdo, String sql) {
    try (PdoStatement statement = pdo.query(sql)) {
      return statement.fetchColumn().orElseThrow().toString();
    }
  }

  @DatabaseTest(H2)
  void aTimeOutDoesNotStayOnTheSession(TestDatabase db) throws SQLException {
    Pdo pdo = Pdo.wrap(db.connection());
    work(pets(db), () -> assertThat(value(pdo, H2_TIMEOUT)).isEqualTo("0"));
    try (Statement statement = db.connection().createStatement()) {
      assertThat(statement.getQueryTimeout()).isZero();
    }
  }

  @DatabaseTest(H2)
  void theSessionsOwnTimeOutComesBackToTheMillisecond(TestDatabase db) {
    Pdo pdo = Pdo.wrap(db.connection());
    pdo.exec("SET QUERY_TIMEOUT 61500");
    work(pets(db), () -> assertThat(value(pdo, H2_TIMEOUT)).isEqualTo("61500"));
    pdo.exec("SET QUERY_TIMEOUT 0");
  }

  @DatabaseTest(H2)
  void puttingTheTimeOutBackCommitsNothing(TestDatabase db) {
    Bench bench = pets(db);
    Pdo pdo = Pdo.wrap(db.connection());
    pdo.beginTransaction();
    pdo.exec("DELETE FROM pet");
    bench.das.executeQuery(pdo, ALL);
    pdo.rollBack();
    assertThat(db.count("pet")).isEqualTo(1);
  }

  @DatabaseTest(SQLITE)
  void aBusyTimeOutSetByPragmaComesBack(TestDatabase db) {
    Pdo pdo = Pdo.wrap(db.connection());
    pdo.exec("PRAGMA busy_timeout = 1234");
    work(pets(db), () -> assertThat(value(pdo, "PRAGMA busy_timeout")).isEqualTo("1234"));
    pdo.exec("PRAGMA busy_timeout = 10000");
  }

  @DatabaseTest
  void aPreparedStatementKeepsItsOwnTimeOut(TestDatabase db) {
    Bench bench = pets(db);
    try (Pdo pdo = Pdo.wrap(db.connection())) {
      PdoStatement statement = pdo.prepare(ALL + " WHERE id = ?");
      for (Duration own : List.of(Duration.ZERO, Duration.ofMinutes(2))) {
        statement.setAttribute(Attribute.QUERY_TIMEOUT, own);
        bench.das.executePreparedQuery(pdo, statement, List.of(1));
        assertThat(statement.getAttribute(Attribute.QUERY_TIMEOUT)).contains(own);
        assertThatThrownBy(() -> bench.das.executePreparedQuery(pdo, statement, List.of()))
            .isInstanceOf(DasException.class);
        assertThat(statement.getAttribute(Attribute.QUERY_TIMEOUT)).contains(own);
      }
    }
  }

  @DatabaseTest
  void everyMethodRefusesWhatIsClosed(TestDatabase db) throws SQLException {
    Bench bench = pets(db).with(builder -> builder.receipts(true));
    RelationalDas das = bench.das;
    DataObject root = bench.query(ALL);
    root.set("pet[1]/name", "Max");

    Pdo closed = Pdo.wrap(db.connection());
    PdoStatement ofClosed = closed.prepare(ALL);
    closed.close();
    refusedBy(das, closed, ofClosed, root);

    Connection connection = db.connect();
    Pdo overClosed = Pdo.wrap(connection);
    PdoStatement stranded = overClosed.prepare(ALL);
    connection.close();
    refusedBy(das, overClosed, stranded, root);
    refused(
        () -> das.executeQuery(connection, ALL),
        () -> das.executePreparedQuery(connection, ALL, List.of()),
        () -> das.plan(connection, root),
        () -> das.applyChanges(connection, root),
        () -> das.rebase(connection, root),
        () -> das.createReceiptTable(connection),
        () -> das.purgeReceipts(connection, Duration.ZERO));

    try (Pdo open = Pdo.wrap(db.connection())) {
      PdoStatement statement = open.prepare(ALL);
      statement.close();
      refused(
          () -> das.executePreparedQuery(open, statement, List.of()),
          () -> das.executePreparedQuery(open, statement, Map.of()),
          () -> das.executePreparedQuery(open, ofClosed, List.of()));
    }
    assertThat(db.rows("SELECT name FROM pet")).containsExactly("Rex");
  }

  private static void refusedBy(
      RelationalDas das, Pdo pdo, PdoStatement statement, DataObject root) {
    refused(
        () -> das.executeQuery(pdo, ALL),
        () -> das.executePreparedQuery(pdo, ALL, List.of()),
        () -> das.executePreparedQuery(pdo, statement, List.of()),
        () -> das.executePreparedQuery(pdo, statement, Map.of()),
        () -> das.plan(pdo, root),
        () -> das.applyChanges(pdo, root),
        () -> das.rebase(pdo, root),
        () -> das.createReceiptTable(pdo),
        () -> das.purgeReceipts(pdo, Duration.ZERO));
  }

  private static void refused(ThrowingCallable... calls) {
    for (ThrowingCallable call : calls) {
      assertThatThrownBy(call).isInstanceOf(DasException.class).hasMessageContaining("closed");
    }
  }
}
