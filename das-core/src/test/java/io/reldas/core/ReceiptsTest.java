package io.reldas.core;

import static io.reldas.core.Bench.add;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.reldas.DasException;
import io.reldas.graph.DataObject;
import io.reldas.pdo.Pdo;
import io.reldas.testing.AllEngines;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;

class ReceiptsTest {
  @AllEngines
  void twoCopiesOfOneGraphWriteOnceAndGetTheSameKeys(TestDatabase db) {
    Bench bench = Bench.company(db).withReceipts();
    bench.das.createReceiptTable(db.connection());
    DataObject root = bench.loadCompany();
    add(
        add(root.getDataObject("company.0"), "department", "name", "Hats"),
        "employee",
        "name",
        "Ann");
    root.set("company.0/name", "Mega");
    root.unset("company.0/department.1");
    DataObject second = Bench.restored(root);
    DataObject rebased = Bench.restored(root);

    assertThat(bench.save(root).replayed()).isFalse();
    assertThat(bench.save(second))
        .hasToString("2 inserted, 1 updated, 2 deleted (by an earlier save)");
    assertThat(bench.das.rebase(db.connection(), rebased).conflicts()).isEmpty();

    assertThat(second.getDataGraph().toJson())
        .isEqualTo(root.getDataGraph().toJson())
        .isEqualTo(rebased.getDataGraph().toJson());
    assertThat(db.rows("SELECT name FROM employee ORDER BY id"))
        .containsExactly("Sue", "Bob", "Ann");
  }

  @DatabaseTest
  void otherEditsAndRepeatedEditsAreOtherSaves(TestDatabase db) {
    Bench bench = Bench.create(db, "CREATE TABLE t (id {AUTO}, v INT)").withReceipts();
    DataObject root = bench.das.createRootDataObject();
    DataObject copy = Bench.restored(root);
    for (DataObject graph : List.of(root, root, bench.das.createRootDataObject())) {
      add(graph, "t", "v", 1);
      bench.save(graph);
    }
    add(copy, "t", "v", 2);
    bench.save(copy);
    assertThat(db.rows("SELECT v FROM t ORDER BY id")).containsExactly("1", "1", "1", "2");

    assertThat(bench.das.purgeReceipts(db.connection(), Duration.ofHours(1))).isZero();
    db.execute("UPDATE das_receipt SET created_at = created_at - 7200000");
    assertThat(bench.das.purgeReceipts(db.dataSource(), Duration.ofHours(1))).isEqualTo(4);
  }

  @DatabaseTest
  void copiesSavedAtOnceWriteOnce(TestDatabase db) throws Exception {
    Bench bench = Bench.create(db, "CREATE TABLE t (id {AUTO}, v INT)").withReceipts();
    ExecutorService pool = Executors.newFixedThreadPool(4);
    try {
      for (int round = 0; round < 10; round++) {
        DataObject row = add(bench.das.createRootDataObject(), "t", "v", round);
        CyclicBarrier together = new CyclicBarrier(4);
        List<DataObject> copies = Stream.generate(() -> Bench.restored(row)).limit(4).toList();
        List<Callable<Boolean>> saves =
            copies.stream()
                .<Callable<Boolean>>map(
                    copy ->
                        () -> {
                          try (Connection connection = db.connect()) {
                            together.await();
                            return bench.das.applyChanges(connection, copy).replayed();
                          }
                        })
                .toList();
        List<Boolean> replayed = new ArrayList<>();
        for (Future<Boolean> result : pool.invokeAll(saves)) {
          replayed.add(result.get());
        }
        assertThat(replayed).containsExactlyInAnyOrder(false, true, true, true);
        assertThat(copies.stream().map(copy -> copy.getString("t.0/id")).distinct().toList())
            .isEqualTo(db.rows("SELECT id FROM t WHERE v = " + round));
      }
    } finally {
      pool.shutdown();
    }
  }

  @DatabaseTest
  void aGraphEditedAfterAnUnansweredCommitSettlesThatFirst(TestDatabase db) throws SQLException {
    Bench bench = Bench.company(db).withReceipts();
    for (boolean landed : List.of(true, false)) {
      DataObject root = bench.loadCompany();
      DataObject acme = root.getDataObject("company.0");
      DataObject hats = add(acme, "department", "name", "Hats");
      DataObject gone = add(hats, "employee", "name", "Gone");
      acme.set("name", "First" + landed);
      try (Connection connection = db.connect()) {
        assertThat(
                catchThrowableOfType(
                        CommitUnknownException.class,
                        () -> bench.das.applyChanges(unanswering(connection, landed), root))
                    .safeToRetry())
            .isTrue();
      }
      assertThat(db.count("department")).isEqualTo(landed ? 3 : 2);
      acme.set("name", "Second");
      gone.delete();
      acme.set("star", add(hats, "employee", "name", "Ann"));
      DataObject restored = Bench.restored(root);
      assertThatThrownBy(
              () ->
                  bench.das.applyChanges(
                      TestDatabase.dataSource(
                          () -> {
                            throw new SQLException("down");
                          }),
                      restored))
          .isInstanceOf(CommitUnknownException.class);

      bench.save(restored);

      assertThat(
              db.rows(
                  "SELECT c.name, d.name, e.name, c.star - e.id FROM company c, department d,"
                      + " employee e WHERE e.dept_id = d.id AND d.id > 2"))
          .containsExactly("Second|Hats|Ann|0");
      db.execute(
          "UPDATE company SET star = NULL",
          "DELETE FROM employee WHERE dept_id > 2",
          "DELETE FROM department WHERE id > 2");
      assertThat(db.count("employee")).isEqualTo(3);
    }
  }

  @DatabaseTest
  void aRolledBackSaveLeavesNoReceipt(TestDatabase db) {
    Bench bench = Bench.create(db, "CREATE TABLE t (id {AUTO})").withReceipts();
    DataObject row = add(bench.das.createRootDataObject(), "t");
    DataObject copy = Bench.restored(row);
    try (Pdo pdo = Pdo.wrap(db.connection())) {
      pdo.beginTransaction();
      bench.das.applyChanges(pdo, row);
      pdo.rollBack();
    }
    assertThat(bench.save(row).replayed()).isFalse();
    assertThat(bench.save(copy).replayed()).isTrue();
    assertThat(db.count("t")).isEqualTo(1);
  }

  @DatabaseTest
  void aMissingTableSaysHowToMakeIt(TestDatabase db) {
    Bench bench =
        Bench.create(db, "CREATE TABLE t (id {AUTO})").with(builder -> builder.receipts(true));
    assertThat(bench.fails(add(bench.das.createRootDataObject(), "t"), DasException.class))
        .hasMessageContaining("createReceiptTable");
    assertThat(db.count("t")).isZero();
  }

  /** A connection whose commit reports a lost link, after or instead of committing. */
  private static Connection unanswering(Connection real, boolean commits) {
    return (Connection)
        Proxy.newProxyInstance(
            ReceiptsTest.class.getClassLoader(),
            new Class<?>[] {Connection.class},
            (proxy, method, arguments) -> {
              if (method.getName().equals("commit")) {
                if (commits) {
                  real.commit();
                }
                throw new SQLException("link lost", "08006");
              }
              try {
                return method.invoke(real, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }

  @DatabaseTest
  void creatingTheTableNeverCommitsTheCallersWork(TestDatabase db) {
    Bench bench = Bench.create(db, "CREATE TABLE t (id {AUTO})");
    try (Pdo pdo = Pdo.wrap(db.connection())) {
      pdo.beginTransaction();
      bench.das.applyChanges(pdo, add(bench.das.createRootDataObject(), "t"));
      if (db.engine().speaksMysql() || db.engine() == Engine.H2) {
        assertThatThrownBy(() -> bench.das.createReceiptTable(pdo))
            .hasMessageContaining("outside a transaction");
      } else {
        bench.das.createReceiptTable(pdo);
      }
      pdo.rollBack();
    }
    assertThat(db.count("t")).isZero();
  }
}
