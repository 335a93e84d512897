package io.reldas.pdo;

import static io.reldas.pdo.PdoAssertions.open;
import static io.reldas.testing.Engine.MARIADB;
import static io.reldas.testing.Engine.MYSQL;
import static io.reldas.testing.Engine.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** Rollback actions run exactly if the work is gone, however a script ends the transaction. */
class EndedBySqlTest {
  private static void check(TestDatabase db, String... scripts) {
    db.execute("CREATE TABLE t (id INT)");
    for (String script : scripts) {
      for (boolean commit : List.of(true, false)) {
        db.execute("DELETE FROM t");
        AtomicBoolean undone = new AtomicBoolean();
        try (Pdo pdo = open(db)) {
          pdo.beginTransaction();
          pdo.exec("INSERT INTO t VALUES (1)");
          pdo.onRollback(() -> undone.set(true));
          pdo.exec(script);
          if (commit && pdo.inTransaction()) {
            pdo.commit();
          }
        }
        assertThat(undone.get()).as(script).isEqualTo(db.count("t WHERE id = 1") == 0);
      }
    }
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL})
  void theFirstStatementThatEndsItDecides(TestDatabase db) {
    check(
        db,
        "SELECT 1; ROLLBACK -- and no more",
        "SELECT 1; ROLLBACK; SELECT 2",
        "SELECT 1; COMMIT; ROLLBACK",
        "COMMIT -- ; ROLLBACK",
        "SAVEPOINT s; ROLLBACK TO s; COMMIT",
        "SAVEPOINT s; ROLLBACK TO SAVEPOINT s",
        "SELECT '; ROLLBACK;'",
        "ROLLBACK AND CHAIN",
        "COMMIT AND CHAIN",
        "SELECT 1; ROLLBACK; BEGIN");
  }

  @DatabaseTest(POSTGRESQL)
  void theEndOfARoutineCommitsNothing(TestDatabase db) {
    String routine =
        "CREATE OR REPLACE FUNCTION one() RETURNS int LANGUAGE sql BEGIN ATOMIC SELECT 1; END";
    check(db, routine, routine + "; ABORT", "END; ROLLBACK");
  }

  @DatabaseTest(MARIADB)
  void aBranchThatIsNotTakenEndsNothing(TestDatabase db) {
    check(
        db,
        "BEGIN NOT ATOMIC IF 0 THEN DO 1; ROLLBACK; END IF; END",
        "IF 0 THEN DO 1; COMMIT; END IF",
        "CREATE OR REPLACE TABLE u (id INT); ROLLBACK");
  }
}
