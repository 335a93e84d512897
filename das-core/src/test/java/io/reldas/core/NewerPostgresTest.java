package io.reldas.core;

import static io.reldas.testing.Engine.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.reldas.DasException;
import io.reldas.graph.DataObject;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;

/** What later versions of PostgreSQL brought. The embedded server has all of it. */
class NewerPostgresTest {
  @DatabaseTest(POSTGRESQL)
  void aTransactionTimeoutIsATimeout(TestDatabase db) throws SQLException {
    assumeTrue(
        db.connection().getMetaData().getDatabaseMajorVersion() >= 17, "needs PostgreSQL 17");
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, v INT)",
            "INSERT INTO t VALUES (1, 0)",
            "CREATE FUNCTION slow() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN SET"
                + " transaction_timeout = '20ms'; PERFORM pg_sleep(30); RETURN NEW; END $$",
            "CREATE TRIGGER slow BEFORE UPDATE ON t FOR EACH ROW EXECUTE FUNCTION slow()");
    DataObject root = bench.load("t");
    root.set("t.0/v", 1);
    try (Connection doomed = DriverManager.getConnection(db.url(), db.user(), db.password())) {
      DasException failure =
          catchThrowableOfType(DasException.class, () -> bench.das.applyChanges(doomed, root));
      assertThat(failure.sqlState()).isEqualTo("25P04");
      assertThat(failure.kind()).isEqualTo(DasException.Kind.TIMEOUT);
    }
    assertThat(db.rows("SELECT v FROM t")).containsExactly("0");
  }

  @DatabaseTest(POSTGRESQL)
  void aColumnThatMayStillHoldNullsIsNoKey(TestDatabase db) throws SQLException {
    assumeTrue(
        db.connection().getMetaData().getDatabaseMajorVersion() >= 18, "needs PostgreSQL 18");
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (a INT UNIQUE, z INT NOT NULL UNIQUE)",
            "INSERT INTO t VALUES (NULL, 1), (NULL, 2)",
            "ALTER TABLE t ADD NOT NULL a NOT VALID");
    assertThat(bench.load("t").getList("t"))
        .map(row -> row.getInt("z"))
        .containsExactlyInAnyOrder(1, 2);
  }
}
