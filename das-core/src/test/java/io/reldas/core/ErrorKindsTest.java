package io.reldas.core;

import static io.reldas.testing.Engine.DERBY;
import static io.reldas.testing.Engine.FIREBIRD;
import static io.reldas.testing.Engine.H2;
import static io.reldas.testing.Engine.MARIADB;
import static io.reldas.testing.Engine.MYSQL;
import static io.reldas.testing.Engine.POSTGRESQL;
import static io.reldas.testing.Engine.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.reldas.DasException;
import io.reldas.DasException.Kind;
import io.reldas.graph.DataObject;
import io.reldas.metadata.Metadata;
import io.reldas.pdo.Pdo;
import io.reldas.pdo.TransactionOptions;
import io.reldas.testing.AllEngines;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.function.Function;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;

/** The same mishap has the same kind on every engine. */
class ErrorKindsTest {
  private static final String ROWS = "SELECT * FROM t ORDER BY id";

  private static Bench table(TestDatabase db, String nameType) {
    return Bench.create(
        db,
        "CREATE TABLE t (id INT NOT NULL PRIMARY KEY, name "
            + nameType
            + ", n INT NOT NULL UNIQUE, CHECK (n > 0))",
        "INSERT INTO t VALUES (1, 'a', 1)",
        "INSERT INTO t VALUES (2, 'a', 2)");
  }

  private static Kind kindOf(Runnable call) {
    DasException failure = catchThrowableOfType(DasException.class, call::run);
    assertThat(failure).as("the failure").isNotNull();
    return failure.kind();
  }

  /** Saves an edit of the second row, beside a good one of the first, and expects its refusal. */
  private static Kind refusal(Bench bench, String column, Object value) {
    DataObject root = bench.query(ROWS);
    root.set("t.0/" + column, column.equals("n") ? (Object) 7 : "b");
    root.set("t.1/" + column, value);
    ConstraintException failure = bench.fails(root, ConstraintException.class);
    assertThat(failure.object()).isSameAs(root.getDataObject("t.1"));
    assertThat(bench.db.rows(ROWS)).startsWith("1|a|1", "2|a|2");
    return failure.kind();
  }

  @AllEngines
  void constraints(TestDatabase db) {
    Bench bench = table(db, "VARCHAR(5)");
    assertThat(refusal(bench, "n", -1)).isEqualTo(Kind.CONSTRAINT);
    assertThat(refusal(bench, "n", null)).isEqualTo(Kind.CONSTRAINT);
    DataObject root = bench.das.createRootDataObject();
    Bench.add(root, "t", "id", 3, "n", 1);
    assertThat(bench.fails(root, ConstraintException.class).kind()).isEqualTo(Kind.UNIQUE);
  }

  @DatabaseTest({H2, POSTGRESQL, MARIADB, MYSQL, DERBY, FIREBIRD})
  void aTooLongValue(TestDatabase db) {
    assertThat(refusal(table(db, "VARCHAR(5)"), "name", "x".repeat(40))).isEqualTo(Kind.BAD_VALUE);
  }

  @DatabaseTest({H2, POSTGRESQL, MARIADB, MYSQL})
  void aValueOutsideItsEnum(TestDatabase db) {
    if (db.engine() == POSTGRESQL) {
      db.execute("CREATE TYPE letter AS ENUM ('a', 'b')");
    }
    Bench bench = table(db, db.engine() == POSTGRESQL ? "letter" : "ENUM('a', 'b')");
    assertThat(refusal(bench, "name", "z")).isEqualTo(Kind.BAD_VALUE);
  }

  @DatabaseTest({H2, SQLITE, POSTGRESQL, MARIADB, MYSQL, FIREBIRD})
  void aTriggersOwnError(TestDatabase db) {
    Bench bench = table(db, "VARCHAR(5)");
    String head = "CREATE TRIGGER veto BEFORE UPDATE ON t ";
    switch (db.engine()) {
      case H2 -> db.execute(head + "FOR EACH ROW CALL '" + Veto.class.getName() + "'");
      case SQLITE -> db.execute(head + "WHEN NEW.n = 13 BEGIN SELECT RAISE(ABORT, 'Unlucky'); END");
      case POSTGRESQL -> db.execute(veto("P0001"), head + "FOR EACH ROW EXECUTE FUNCTION veto()");
      case FIREBIRD ->
          db.execute(
              "CREATE EXCEPTION unlucky 'Unlucky'",
              head + "AS BEGIN IF (NEW.n = 13) THEN EXCEPTION unlucky; END");
      default ->
          db.execute(head + "FOR EACH ROW IF NEW.n = 13 THEN SIGNAL SQLSTATE 'U0001'; END IF");
    }
    assertThat(refusal(bench, "n", 13)).isEqualTo(Kind.TRIGGER);
  }

  /** H2's triggers are Java classes. */
  public static final class Veto implements org.h2.api.Trigger {
    @Override
    public void fire(Connection connection, Object[] before, Object[] after) {
      if (after[2].equals(13)) {
        throw new IllegalStateException("Unlucky");
      }
    }
  }

  private static String veto(String state) {
    return "CREATE OR REPLACE FUNCTION veto() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN IF NEW.n"
        + " = 13 THEN RAISE 'Unlucky' USING ERRCODE = '"
        + state
        + "'; END IF; RETURN NEW; END $$";
  }

  @DatabaseTest(SQLITE)
  void restrictIsAConstraintAlthoughSqliteCallsItATrigger(TestDatabase db) {
    Bench bench = table(db, "TEXT");
    db.execute(
        "CREATE TABLE child (t_id INT REFERENCES t (id) ON DELETE RESTRICT)",
        "INSERT INTO child VALUES (1)");
    DataObject root = bench.query(ROWS);
    root.unset("t.0");
    assertThat(bench.fails(root, ConstraintException.class).kind()).isEqualTo(Kind.CONSTRAINT);
  }

  @DatabaseTest(POSTGRESQL)
  void aDeferredTriggerRefusesOurCommitAndTheCallers(TestDatabase db) {
    Bench bench = table(db, "TEXT");
    db.execute(
        veto("P0001"),
        "CREATE CONSTRAINT TRIGGER veto AFTER UPDATE ON t DEFERRABLE INITIALLY DEFERRED FOR EACH"
            + " ROW EXECUTE FUNCTION veto()");
    DataObject root = bench.query(ROWS);
    root.set("t.0/n", 13);
    Map.of("P0001", Kind.TRIGGER, "U0001", Kind.TRIGGER, "23514", Kind.CONSTRAINT)
        .forEach(
            (state, kind) -> {
              db.execute(veto(state));
              assertThat(bench.fails(root, ConstraintException.class).kind()).isEqualTo(kind);
              assertThatThrownBy(
                      () ->
                          inTransaction(db.connection(), pdo -> bench.das.applyChanges(pdo, root)))
                  .isInstanceOfSatisfying(
                      ConstraintException.class, e -> assertThat(e.kind()).isEqualTo(kind));
              assertThat(root.getChangeSummary().isEmpty()).isFalse();
            });
    assertThat(db.rows(ROWS)).containsExactly("1|a|1", "2|a|2");
  }

  private static <T> T inTransaction(Connection connection, Function<Pdo, T> work) {
    try (Pdo pdo = Pdo.wrap(connection)) {
      return RelationalDas.transaction(pdo, TransactionOptions.DEFAULT, work);
    }
  }

  @DatabaseTest
  void aTransactionCommitsOrGivesTheKindOfItsOwnStatement(TestDatabase db) {
    table(db, "VARCHAR(5)");
    Function<Pdo, Long> twice =
        pdo -> pdo.exec("UPDATE t SET name = 'b'") + pdo.exec("INSERT INTO t VALUES (3, 'a', 1)");
    assertThat(kindOf(() -> inTransaction(db.connection(), twice))).isEqualTo(Kind.UNIQUE);
    assertThat(db.rows(ROWS)).containsExactly("1|a|1", "2|a|2");
    long deleted = inTransaction(db.connection(), pdo -> pdo.exec("DELETE FROM t"));
    assertThat(deleted).isEqualTo(2);
    assertThat(db.count("t")).isZero();
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL})
  void aConnectionThatTheServerEnded(TestDatabase db) {
    Bench bench = table(db, "VARCHAR(5)");
    assertThat(kindOf(() -> bench.das.executeQuery(ended(db, db.connect()), ROWS)))
        .isEqualTo(Kind.CONNECTION);
    assertThat(kindOf(() -> Metadata.introspect(ended(db, db.connect()))))
        .isEqualTo(Kind.CONNECTION);
    Function<Pdo, Connection> endBeforeCommit =
        pdo -> {
          pdo.exec("DELETE FROM t");
          return ended(db, pdo.connection());
        };
    Pdo pdo = Pdo.wrap(db.connect());
    assertThat(
            kindOf(
                () -> RelationalDas.transaction(pdo, TransactionOptions.DEFAULT, endBeforeCommit)))
        .isEqualTo(Kind.COMMIT_UNKNOWN);
  }

  private static Connection ended(TestDatabase db, Connection connection) {
    boolean postgres = db.engine() == POSTGRESQL;
    try (Statement statement = connection.createStatement();
        ResultSet id =
            statement.executeQuery(
                postgres ? "SELECT pg_backend_pid()" : "SELECT CONNECTION_ID()")) {
      id.next();
      db.execute(
          (postgres ? "SELECT pg_terminate_backend(%d, 5000)" : "KILL %d")
              .formatted(id.getLong(1)));
      return connection;
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
  }

  @AllEngines
  void queriesAndConflicts(TestDatabase db) {
    Bench bench = table(db, "VARCHAR(5)");
    assertThat(kindOf(() -> bench.query("SELECT id FROM absent"))).isEqualTo(Kind.BAD_SQL);
    assertThat(kindOf(() -> bench.query("SELECT id FROM t WHERE"))).isEqualTo(Kind.BAD_SQL);
    assertThat(kindOf(() -> bench.query("SELECT id FROM t, t u"))).isEqualTo(Kind.BAD_SQL);
    // SQLite takes a parameter without a value for NULL.
    if (db.engine() != SQLITE) {
      assertThat(kindOf(() -> bench.query("SELECT id FROM t WHERE id = ?")))
          .isEqualTo(Kind.BAD_SQL);
    }
    assertThat(kindOf(() -> bench.query("SELECT name FROM t"))).isEqualTo(Kind.INVALID);
    assertThat(kindOf(() -> bench.das.executeQuery(db.connection(), Query.of(ROWS).maxRows(1))))
        .isEqualTo(Kind.ROW_LIMIT);
    DataObject root = bench.query(ROWS);
    assertThat(kindOf(() -> root.set("t.0/n", "many"))).isEqualTo(Kind.INVALID);
    root.set("t.0/n", 5);
    db.execute("UPDATE t SET n = 6 WHERE id = 1");
    assertThat(kindOf(() -> bench.save(root))).isEqualTo(Kind.CONFLICT);
  }

  @DatabaseTest({H2, POSTGRESQL, MARIADB, MYSQL})
  void waitingTooLongForALock(TestDatabase db) throws SQLException {
    Bench bench = table(db, "VARCHAR(5)");
    DataObject root = bench.query(ROWS);
    root.set("t.0/n", 5);
    db.mayChange("lock_timeout", "innodb_lock_wait_timeout");
    try (Connection holder = db.connect();
        Statement statement = holder.createStatement();
        Statement own = db.connection().createStatement()) {
      own.execute(
          switch (db.engine()) {
            case H2 -> "SET LOCK_TIMEOUT 1";
            case POSTGRESQL -> "SET lock_timeout = 1";
            default -> "SET innodb_lock_wait_timeout = 1";
          });
      holder.setAutoCommit(false);
      statement.execute("UPDATE t SET name = 'c'");
      assertThat(kindOf(() -> bench.save(root))).isEqualTo(Kind.TIMEOUT);
      holder.rollback();
      holder.setAutoCommit(true);
    }
  }

  @DatabaseTest(SQLITE)
  void aBusyDatabaseIsContentionEvenWhileTheCatalogIsRead(TestDatabase db) throws SQLException {
    table(db, "TEXT");
    RelationalDas das = new RelationalDas(Metadata.parse("root: t"));
    db.mayChange("busy_timeout");
    try (Connection holder = db.connect();
        Statement statement = holder.createStatement();
        Statement own = db.connection().createStatement()) {
      own.execute("PRAGMA busy_timeout = 0");
      statement.execute("BEGIN EXCLUSIVE");
      assertThat(kindOf(() -> das.executeQuery(db.connection(), ROWS))).isEqualTo(Kind.CONTENTION);
      statement.execute("ROLLBACK");
    }
  }

  @Test
  void aSourceThatRefusesTheLoginGivesNoConnection() {
    DataSource source =
        TestDatabase.dataSource(
            () -> {
              throw new SQLException("Wrong password", "28000");
            });
    RelationalDas das = new RelationalDas(Metadata.parse("root: t"));
    assertThat(kindOf(() -> das.executeQuery(source, ROWS))).isEqualTo(Kind.CONNECTION);
  }

  @Test
  void exceptionsThatTheFirstReleaseSerializedHaveKinds()
      throws IOException, ClassNotFoundException {
    try (ObjectInputStream in =
        new ObjectInputStream(getClass().getResourceAsStream("v1/exceptions.ser"))) {
      assertThat((DasException[]) in.readObject())
          .extracting(DasException::kind)
          .containsExactly(
              Kind.INVALID,
              Kind.INVALID,
              Kind.CONNECTION,
              Kind.CONFLICT,
              Kind.UNIQUE,
              Kind.CONSTRAINT,
              Kind.CONTENTION,
              Kind.COMMIT_UNKNOWN,
              Kind.ROW_LIMIT);
    }
  }
}
