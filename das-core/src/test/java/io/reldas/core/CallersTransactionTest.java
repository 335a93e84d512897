package io.reldas.core;

import static io.reldas.core.Bench.add;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.DasException;
import io.reldas.graph.DataGraph;
import io.reldas.graph.DataObject;
import io.reldas.pdo.Pdo;
import io.reldas.testing.AllEngines;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import javax.sql.DataSource;

class CallersTransactionTest {
  @AllEngines
  void aFailedSaveLeavesTheCallersWorkStanding(TestDatabase db) {
    Bench bench = Bench.create(db, "CREATE TABLE t (id INT NOT NULL PRIMARY KEY)");
    DataObject root = bench.das.createRootDataObject();
    add(root, "t", "id", 2);
    add(root, "t", "id", 1);
    try (Pdo pdo = Pdo.wrap(db.connection())) {
      pdo.beginTransaction();
      pdo.exec("INSERT INTO t VALUES (1)");
      assertThatThrownBy(() -> bench.das.applyChanges(pdo, root))
          .isInstanceOf(ConstraintException.class);
      pdo.commit();
    }
    assertThat(db.rows("SELECT id FROM t")).containsExactly("1");
  }

  @AllEngines
  void aRollbackMakesSavesPendingAgainUnderLaterEdits(TestDatabase db) {
    Bench bench = Bench.company(db);
    DataObject acme = bench.loadCompany().getDataObject("company.0");
    DataObject hats = add(acme, "department", "name", "Hats");
    try (Pdo pdo = Pdo.wrap(db.connection())) {
      pdo.beginTransaction();
      acme.set("name", "Mega");
      acme.unset("department[name='IT']");
      assertThat(bench.das.applyChanges(pdo, acme).committed()).isFalse();
      DataObject ann = add(hats, "employee", "name", "Ann");
      hats.set("location", "C");
      bench.das.applyChanges(pdo, acme);
      acme.set("star", ann);
      hats.getList("employee").add(acme.getDataObject("department.0/employee[name='Bob']"));
      pdo.rollBack();
    }
    assertThat(hats.isSet("id")).isFalse();
    assertThat(db.rows("SELECT name FROM company")).containsExactly("Acme");

    bench.save(Bench.restored(acme));

    assertThat(db.rows("SELECT c.name, e.name FROM company c JOIN employee e ON e.id = c.star"))
        .containsExactly("Mega|Ann");
    assertThat(
            db.rows(
                "SELECT d.name, d.location, e.name FROM department d JOIN employee e ON e.dept_id ="
                    + " d.id ORDER BY e.id"))
        .containsExactly("Shoe|A|Sue", "Hats|C|Bob", "Hats|C|Ann");
  }

  @DatabaseTest
  void aPlainConnectionsOwnerReportsTheRollback(TestDatabase db) throws SQLException {
    Bench bench = Bench.company(db);
    DataObject root = bench.loadCompany();
    String loaded = root.getDataGraph().toJson();
    root.unset("company.0/department.0/employee.0");
    add(root, "company", "name", "Mega");
    String edited = root.getDataGraph().toJson();
    db.connection().setAutoCommit(false);
    ApplyResult result = bench.das.applyChanges(db.connection(), root);
    assertThat(db.connection().getAutoCommit()).isFalse();
    db.connection().rollback();
    db.connection().setAutoCommit(true);
    assertThat(db.count("company")).isEqualTo(1);

    result.rolledBack();
    result.rolledBack();

    assertThat(root.getDataGraph().toJson()).isEqualTo(edited);
    DataGraph copy = root.getDataGraph().copy();
    copy.undoChanges();
    assertThat(copy.toJson()).isEqualTo(loaded);
    assertThatThrownBy(bench.save(root)::rolledBack).hasMessageContaining("was committed");
    assertThat(db.count("company")).isEqualTo(2);
  }

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void aTransactionBegunByPlainSqlIsNotCommitted(TestDatabase db) {
    Bench bench = Bench.company(db);
    try (Pdo pdo = Pdo.wrap(db.connection())) {
      pdo.exec("BEGIN");
      DataObject root = bench.das.executeQuery(pdo, "SELECT * FROM company");
      root.set("company.0/name", "Mega");
      bench.das.applyChanges(pdo, root);
      pdo.exec("ROLLBACK");
      assertThat(root.getChangeSummary().isEmpty()).isFalse();
    }
    assertThat(db.rows("SELECT name FROM company")).containsExactly("Acme");
  }

  @DatabaseTest
  void aPoolWithoutAutoCommitIsCommitted(TestDatabase db) {
    db.mayChange("auto-commit");
    Bench bench = Bench.company(db).withReceipts();
    DataSource manual =
        TestDatabase.dataSource(
            () -> {
              Connection connection = db.connect();
              connection.setAutoCommit(false);
              return connection;
            });
    DataObject root = bench.das.executeQuery(manual, "SELECT * FROM company");
    root.set("company.0/name", "Mega");
    DataObject copy = Bench.restored(root);
    assertThat(bench.das.applyChanges(manual, root).committed()).isTrue();
    assertThat(bench.das.applyChanges(manual, copy).replayed()).isTrue();
    assertThat(db.rows("SELECT name FROM company")).containsExactly("Mega");
  }

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void aDeadlockIsRetriedOnlyInOurOwnTransaction(TestDatabase db) throws Exception {
    db.mayChange("auto-commit");
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, v INT)",
            "CREATE TABLE ballast (id {AUTO}, v INT)",
            "INSERT INTO t VALUES (1, 0), (2, 0)");
    for (boolean own : List.of(true, false)) {
      DataObject root = bench.load("t");
      root.getList("t").forEach(row -> row.set("v", row.getInt("v") + 1));
      ExecutorService pool = Executors.newSingleThreadExecutor();
      try (Connection rival = db.connect();
          Statement statement = rival.createStatement();
          Connection ours = db.connect()) {
        rival.setAutoCommit(false);
        ours.setAutoCommit(own);
        // MariaDB ends the smaller transaction, and PostgreSQL the one that notices first.
        statement.execute("INSERT INTO ballast (v) VALUES (1), (2), (3), (4), (5), (6)");
        if (db.engine() == Engine.POSTGRESQL) {
          statement.execute("SET deadlock_timeout = '60s'");
        }
        statement.execute("SELECT * FROM t WHERE id = 2 FOR UPDATE");
        Pdo pdo = Pdo.wrap(ours);
        Future<ApplyResult> save = pool.submit(() -> bench.das.applyChanges(pdo, root));
        while (db.rows("SELECT id FROM t WHERE id = 1 FOR UPDATE SKIP LOCKED").size() == 1
            && !save.isDone()) {
          Thread.onSpinWait();
        }
        statement.execute("SELECT * FROM t WHERE id = 1 FOR UPDATE");
        rival.rollback();
        if (own) {
          assertThat(save.get().updated()).isEqualTo(2);
        } else {
          assertThatThrownBy(save::get)
              .cause()
              .isInstanceOf(ContentionException.class)
              .hasMessageContaining("roll it back");
          if (db.engine().speaksMysql()) {
            assertThatThrownBy(pdo::commit)
                .as("the server has ended the transaction")
                .hasMessageContaining("Nothing was committed");
          }
          ours.rollback();
        }
      } finally {
        pool.shutdown();
      }
      assertThat(db.rows("SELECT v FROM t")).containsExactly("1", "1");
    }
  }

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void aSaveThatWaitsForALockTimesOut(TestDatabase db) throws SQLException {
    db.mayChange("auto-commit");
    Bench bench = Bench.company(db).with(builder -> builder.statementTimeout(Duration.ofMillis(1)));
    DataObject root = bench.loadCompany();
    root.set("company.0/name", "Mega");
    root.getList("company.0/department").forEach(department -> department.set("location", "Z"));
    try (Connection rival = db.connect();
        Statement statement = rival.createStatement()) {
      rival.setAutoCommit(false);
      statement.execute("SELECT * FROM department WHERE id = 2 FOR UPDATE");
      DasException failure = bench.fails(root, DasException.class);
      assertThat(failure.kind()).isEqualTo(DasException.Kind.TIMEOUT);
      // Connector/J gives its time-outs no state.
      assertThat(failure.sqlState())
          .isIn(db.url().startsWith("jdbc:mysql:") ? List.of("HY000") : List.of("57014", "70100"));
      rival.rollback();
    }
    assertThat(db.rows("SELECT name FROM company")).containsExactly("Acme");
  }

  @DatabaseTest({Engine.MARIADB, Engine.MYSQL})
  void aRebaseSeesPastTheTransactionsSnapshot(TestDatabase db) {
    Bench bench = Bench.company(db);
    try (Pdo pdo = Pdo.wrap(db.connection())) {
      pdo.beginTransaction();
      DataObject root = bench.loadCompany();
      root.set("company.0/name", "Mega");
      db.execute("UPDATE company SET star = 2");
      assertThat(bench.das.rebase(pdo, root).conflicts()).isEmpty();
      bench.das.applyChanges(pdo, root);
      pdo.commit();
    }
    assertThat(db.rows("SELECT name, star FROM company")).containsExactly("Mega|2");
  }
}
