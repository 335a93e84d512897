package io.reldas.pdo;

import static io.reldas.pdo.PdoAssertions.assertState;
import static io.reldas.pdo.PdoAssertions.open;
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
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;

class PersistentTest {
  private static final Options ONE =
      Options.of(Attribute.PERSISTENT, true).with(Attribute.POOL_SIZE, 1);

  @AfterEach
  void closePools() {
    Pdo.closePersistentConnections();
  }

  private static String value(Pdo pdo, String sql) {
    return pdo.query(sql).fetch(FetchMode.column(0, String.class)).orElse(null);
  }

  private static String sessionId(TestDatabase db, Pdo pdo) {
    return value(
        pdo, db.engine() == POSTGRESQL ? "SELECT pg_backend_pid()" : "SELECT CONNECTION_ID()");
  }

  @DatabaseTest({H2, SQLITE, POSTGRESQL, MARIADB, MYSQL, FIREBIRD})
  void noTransactionOrAttributeReachesTheNextBorrower(TestDatabase db) {
    db.execute("CREATE TABLE t (id INT)");
    try (Pdo first = open(db, ONE)) {
      first.setAttribute(Attribute.ERRMODE, ErrorMode.SILENT);
      first.beginTransaction(TransactionOptions.of(Isolation.SERIALIZABLE));
      first.exec("INSERT INTO t VALUES (1)");
    }
    try (Pdo second = open(db, ONE)) {
      assertThat(second.inTransaction()).isFalse();
      assertThat(second.getAttribute(Attribute.ERRMODE)).contains(ErrorMode.EXCEPTION);
      assertThat(second.getAttribute(Attribute.PERSISTENT)).contains(true);
      second.exec("INSERT INTO t VALUES (2)");
    }
    assertThat(db.rows("SELECT id FROM t")).containsExactly("2");
  }

  @DatabaseTest(POSTGRESQL)
  void postgresqlIsReusedAsNew(TestDatabase db) {
    String facts =
        "SELECT pg_backend_pid(), current_setting('search_path'), current_setting('TimeZone'),"
            + " current_setting('application_name'), current_setting('transaction_isolation'),"
            + " to_regclass('pg_temp.scratch'), (SELECT COUNT(*) FROM pg_listening_channels()),"
            + " (SELECT COUNT(*) FROM pg_locks WHERE locktype = 'advisory' AND pid ="
            + " pg_backend_pid())";
    checkReset(
        db,
        ONE,
        facts,
        "SET search_path = public; SET TIME ZONE 'Asia/Tokyo'; SET application_name = 'x'; SET"
            + " default_transaction_isolation = 'serializable'; CREATE TEMP TABLE scratch (id INT);"
            + " LISTEN news; NOTIFY news; SELECT pg_advisory_lock(pg_backend_pid())");
    try (Pdo pdo = open(db, ONE)) {
      assertThat(Pgsql.of(pdo).getNotify(Duration.ZERO)).isEmpty();
    }
  }

  @DatabaseTest({MARIADB, MYSQL})
  void mysqlIsReusedAsNew(TestDatabase db) {
    Options options =
        ONE.with(Mysql.INIT_COMMAND, "SET @greeting = 'hello'")
            .with(Attribute.EMULATE_PREPARES, false);
    String facts =
        "SELECT CONNECTION_ID(), DATABASE(), @@sql_mode, @@time_zone, @@collation_connection,"
            + (db.engine() == MYSQL ? " @@transaction_isolation" : " @@tx_isolation")
            + ", @greeting, @other, IS_FREE_LOCK('"
            + db.name()
            + "')";
    checkReset(
        db,
        options,
        facts,
        "USE information_schema; SET sql_mode = '', time_zone = '+09:00', collation_connection ="
            + " latin1_bin, @greeting = 'bye', @other = 1; SET SESSION TRANSACTION ISOLATION LEVEL"
            + " SERIALIZABLE; DO GET_LOCK('"
            + db.name()
            + "', 0)");
  }

  private static void checkReset(TestDatabase db, Options options, String facts, String changes) {
    List<Object> fresh = null;
    for (int borrower = 0; borrower < 3; borrower++) {
      try (Pdo pdo = open(db, options)) {
        List<Object> found = pdo.query(facts).fetch(FetchMode.NUM).orElseThrow();
        fresh = fresh == null ? found : fresh;
        assertThat(found).isEqualTo(fresh);
        assertThat(pdo.inTransaction()).isFalse();
        pdo.exec(changes);
        assertThat(pdo.query(facts).fetch(FetchMode.NUM).orElseThrow()).isNotEqualTo(fresh);
        pdo.exec("BEGIN");
      }
    }
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL})
  void aDeadConnectionIsReplacedButAStatementIsNeverRetried(TestDatabase db) {
    db.execute("CREATE TABLE t (id INT)");
    String idle;
    try (Pdo pdo = open(db, ONE)) {
      idle = sessionId(db, pdo);
    }
    kill(db, idle);
    try (Pdo pdo = open(db, ONE)) {
      String busy = sessionId(db, pdo);
      assertThat(busy).isNotEqualTo(idle);
      kill(db, busy);
      assertThatThrownBy(() -> pdo.exec("INSERT INTO t VALUES (1)"))
          .isInstanceOf(PdoException.class);
    }
    try (Pdo pdo = open(db, ONE)) {
      assertThat(value(pdo, "SELECT COUNT(*) FROM t")).isEqualTo("0");
    }
  }

  private static void kill(TestDatabase db, String session) {
    db.execute(
        db.engine() == POSTGRESQL
            ? "SELECT pg_terminate_backend(" + session + ", 5000)"
            : "KILL " + session);
  }

  @DatabaseTest(POSTGRESQL)
  void aConnectionClosedByItsBorrowerIsNotHandedOn(TestDatabase db) throws SQLException {
    String first;
    try (Pdo pdo = open(db, ONE)) {
      first = sessionId(db, pdo);
      pdo.connection().close();
    }
    try (Pdo pdo = open(db, ONE)) {
      assertThat(sessionId(db, pdo)).isNotEqualTo(first);
    }
  }

  @DatabaseTest(H2)
  void anEmptyPoolAndAWrongPasswordSayWhy(TestDatabase db) {
    Options impatient = ONE.with(Attribute.TIMEOUT, Duration.ofMillis(500));
    Pdo holder = open(db, impatient);
    assertState("HYT00", () -> open(db, impatient)).hasMessageContaining("POOL_SIZE");
    assertState("28000", () -> Pdo.connect(db.dsn(), db.user(), "wrong", impatient));
    holder.close();
    assertState("08003", () -> holder.exec("SELECT 1"));
  }
}
