package io.reldas.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.DasException;
import io.reldas.graph.DataObject;
import io.reldas.pdo.Pdo;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DataSourceUtils;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.TransactionSystemException;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.support.DefaultTransactionStatus;
import org.springframework.transaction.support.TransactionTemplate;

class SpringTransactionsTest {
  private TestDatabase db;
  private RelationalDas das;
  private DataSource source;
  private PlatformTransactionManager manager;
  private DataObject root;

  @BeforeEach
  void createNotes(TestDatabase db) {
    this.db = db;
    das =
        Bench.create(db, "CREATE TABLE note (id {AUTO}, body VARCHAR(20) UNIQUE)")
            .withReceipts()
            .das;
    source = db.dataSource();
    manager = new DataSourceTransactionManager(source);
    root = das.createRootDataObject();
  }

  @DatabaseTest
  void everyWayToTheConnectionJoinsTheTransaction() {
    DataSource aware = new TransactionAwareDataSourceProxy(source);
    add("a");
    for (Runnable save :
        List.<Runnable>of(
            this::save,
            () -> das.applyChanges(aware, root),
            () -> das.applyChanges(new DelegatingDataSource(aware), root),
            () -> das.applyChanges(DataSourceUtils.getConnection(source), root),
            () -> das.applyChanges(DataSourceUtils.getConnection(aware), root),
            () -> das.applyChanges(Pdo.wrap(DataSourceUtils.getConnection(source)), root))) {
      in(
          Propagation.REQUIRED,
          status -> {
            save.run();
            assertThat(root.getChangeSummary().isEmpty()).isTrue();
            assertThat(das.executeQuery(source, "SELECT * FROM note").getList("note")).hasSize(1);
            assertThat(das.rebase(source, root).conflicts()).isEmpty();
            assertThat(root.getList("note")).hasSize(1);
            status.setRollbackOnly();
          });
      assertStored();
      assertPending("a");
    }
    in(
        Propagation.REQUIRED,
        status -> assertThat(das.applyChanges(source, root).committed()).isFalse());
    assertStored("a");
    assertPending();
  }

  @DatabaseTest(Engine.H2)
  void joinsThroughALazyProxy() {
    source = new LazyConnectionDataSourceProxy(source);
    manager = new DataSourceTransactionManager(source);
    in(
        Propagation.REQUIRED,
        status -> {
          save("a");
          status.setRollbackOnly();
        });
    assertStored();
    assertPending("a");
  }

  @DatabaseTest
  void aRefusedSaveLeavesTheTransactionUsable() {
    in(
        Propagation.REQUIRED,
        status -> {
          new JdbcTemplate(source).update("INSERT INTO note (body) VALUES ('taken')");
          add("a");
          assertThatThrownBy(() -> save("taken")).isInstanceOf(ConstraintException.class);
        });
    assertStored("taken");
    assertPending("a", "taken");
  }

  @DatabaseTest
  void aSavepointTakesBackOnlyTheSavesAfterIt() {
    in(
        Propagation.REQUIRED,
        outer -> {
          save("a");
          in(
              Propagation.NESTED,
              nested -> {
                in(Propagation.NESTED, released -> save("b"));
                save("c");
                nested.setRollbackOnly();
              });
          assertPending("b", "c");
          Object savepoint = outer.createSavepoint();
          save();
          outer.rollbackToSavepoint(savepoint);
        });
    assertStored("a");
    assertPending("b", "c");
    save();
    assertStored("a", "b", "c");
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL})
  void anInnerTransactionRollsBackAlone() {
    in(
        Propagation.REQUIRED,
        outer -> {
          save("a");
          in(
              Propagation.REQUIRES_NEW,
              inner -> {
                save("b");
                inner.setRollbackOnly();
              });
        });
    assertStored("a");
    assertPending("b");
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL})
  void anInnerCommitOutlivesTheOuterRollback() {
    in(
        Propagation.REQUIRED,
        outer -> {
          save("a");
          in(Propagation.REQUIRES_NEW, inner -> save("b"));
          save("c");
          outer.setRollbackOnly();
        });
    assertStored("b");
    assertPending("a", "c");
    save();
    assertStored("a", "b", "c");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void aRefusedCommitLeavesTheChangesPending() {
    db.execute(
        "CREATE TABLE known (body VARCHAR(20) PRIMARY KEY)",
        "ALTER TABLE note ADD FOREIGN KEY (body) REFERENCES known INITIALLY DEFERRED");
    assertThatThrownBy(() -> in(Propagation.REQUIRED, status -> save("a")))
        .isInstanceOf(TransactionSystemException.class);
    assertStored();
    assertPending("a");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void aCommitThatSilentlyRollsBackLeavesTheChangesPending() {
    in(
        Propagation.REQUIRED,
        status -> {
          save("a");
          assertThatThrownBy(() -> new JdbcTemplate(source).execute("SELECT 1 / 0"))
              .isInstanceOf(DataAccessException.class);
        });
    assertStored();
    assertPending("a");
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL})
  void afterAnUnknownOutcomeTheReceiptPreventsASecondWrite() {
    manager =
        new DataSourceTransactionManager(source) {
          @Override
          protected void doCommit(DefaultTransactionStatus status) {
            super.doCommit(status);
            throw new TransactionSystemException("The answer was lost");
          }
        };
    assertThatThrownBy(() -> in(Propagation.REQUIRED, status -> save("a")))
        .hasMessageContaining("lost");
    assertPending("a");
    assertThat(das.applyChanges(source, root).replayed()).isTrue();
    assertStored("a");
    assertPending();
  }

  @DatabaseTest(Engine.H2)
  void aConnectionThatSpringOnlySharesIsNotJoined() {
    db.mayChange("auto-commit");
    DataSource manual =
        TestDatabase.dataSource(
            () -> {
              Connection connection = db.connect();
              connection.setAutoCommit(false);
              return connection;
            });
    for (Propagation scope : List.of(Propagation.SUPPORTS, Propagation.REQUIRED)) {
      in(
          scope,
          status -> {
            new JdbcTemplate(manual).execute("SELECT 1");
            add(scope.name());
            assertThat(das.applyChanges(manual, root).committed()).isTrue();
            status.setRollbackOnly();
          });
    }
    assertStored("REQUIRED", "SUPPORTS");
    assertPending();
  }

  @DatabaseTest(Engine.H2)
  void aLostConnectionIsNotReplacedBehindSpringsBack() throws SQLException {
    db.mayChange("auto-commit");
    TransactionStatus status = manager.getTransaction(null);
    try {
      DataSourceUtils.getConnection(source).close();
      assertThatThrownBy(() -> save("a")).isInstanceOf(DasException.class);
    } finally {
      assertThatThrownBy(() -> manager.rollback(status))
          .isInstanceOf(TransactionSystemException.class);
    }
    assertStored();
    assertPending("a");
  }

  private void in(Propagation propagation, Consumer<TransactionStatus> work) {
    TransactionTemplate template = new TransactionTemplate(manager);
    template.setPropagationBehavior(propagation.value());
    template.executeWithoutResult(work);
  }

  private void add(String body) {
    Bench.add(root, "note", "body", body);
  }

  private void save(String body) {
    add(body);
    save();
  }

  private void save() {
    das.applyChanges(source, root);
  }

  private void assertStored(String... bodies) {
    assertThat(db.rows("SELECT body FROM note ORDER BY body")).containsExactly(bodies);
  }

  private void assertPending(String... bodies) {
    assertThat(root.getList("note").stream().filter(note -> !note.isSet("id")))
        .extracting(note -> note.getString("body"))
        .containsExactly(bodies);
    assertThat(root.getChangeSummary().isEmpty()).isEqualTo(bodies.length == 0);
  }
}
