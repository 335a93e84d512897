package io.reldas.core;

import static io.reldas.testing.Engine.MARIADB;
import static io.reldas.testing.Engine.MYSQL;
import static io.reldas.testing.Engine.POSTGRESQL;
import static io.reldas.testing.Engine.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.graph.DataObject;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.BeforeEach;

/** Following the save's own triggers never takes in what another writer did. */
class TriggerEffectsTest {
  private TestDatabase db;

  @BeforeEach
  void createBills(TestDatabase database) {
    db = database;
    db.execute(
        "CREATE TABLE bill (id INT PRIMARY KEY, total INT, note INT)",
        "CREATE TABLE line (id INT PRIMARY KEY, amount INT, note INT)",
        "INSERT INTO bill VALUES (1, 0, 0)",
        "INSERT INTO line VALUES (1, 0, 0)");
    FalseConflictTest.trigger(
        db, "AFTER UPDATE ON line", "UPDATE bill SET total = total + NEW.amount - OLD.amount");
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL})
  void aChangeThatCommitsDuringTheSaveStaysAConflict() throws SQLException {
    Bench bench = Bench.introspect(db);
    DataObject root = bench.load("bill", "line");
    root.set("line.0/amount", 5);
    try (Connection other = db.connect();
        Statement statement = other.createStatement()) {
      statement.execute("BEGIN");
      statement.execute("UPDATE bill SET note = 1");
      bench.das.applyChanges(
          before("UPDATE", db.connection(), () -> statement.execute("COMMIT")), root);
    }
    assertThat(root.get("bill.0/note")).isEqualTo(0);
    root.set("bill.0/note", 2);
    assertThat(bench.conflicts(root)).hasSize(1);
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL, SQLITE})
  void anUnguardedColumnOfAWrittenRowKeepsItsOldValue() {
    Bench bench =
        Bench.of(db, "tables: [{name: line, columns: [id, amount, note], PK: id, check: changed}]");
    DataObject root = bench.load("line");
    db.execute("UPDATE line SET note = 1");
    root.set("line.0/amount", 5);
    bench.save(root);
    root.set("line.0/note", 2);
    assertThat(bench.conflicts(root)).hasSize(1);
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL})
  void anOldSnapshotHidesNothing() throws SQLException {
    Bench bench = Bench.introspect(db);
    db.connection().setAutoCommit(false);
    DataObject root = bench.load("bill", "line");
    db.execute("UPDATE bill SET note = 1");
    root.set("line.0/amount", 5);
    bench.save(root);
    db.connection().setAutoCommit(true);
    assertThat(root.get("bill.0/total")).isEqualTo(5);
    assertThat(root.get("bill.0/note")).isEqualTo(0);
  }

  /** Something that another writer does. */
  interface Rival {
    void act() throws SQLException;
  }

  /** A connection on which a rival acts just before each statement with this verb. */
  static Connection before(String verb, Connection connection, Rival rival) {
    return (Connection)
        Proxy.newProxyInstance(
            TriggerEffectsTest.class.getClassLoader(),
            new Class<?>[] {Connection.class},
            (proxy, method, arguments) -> {
              if (method.getName().equals("prepareStatement")
                  && arguments[0].toString().startsWith(verb)) {
                rival.act();
              }
              try {
                return method.invoke(connection, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL})
  void savesThatFollowEachOthersRowsAllGoThrough() throws Exception {
    db.execute("INSERT INTO line VALUES (2, 0, 0), (3, 0, 0), (4, 0, 0)");
    Bench bench = Bench.introspect(db);
    List<Callable<Object>> writers = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      DataObject line = bench.load("bill", "line").getDataObject("line." + i);
      writers.add(
          () -> {
            try (Connection own = db.connect()) {
              for (int amount = 1; amount <= 25; amount++) {
                line.set("amount", amount);
                bench.das.applyChanges(own, line);
              }
            }
            return line;
          });
    }
    ExecutorService threads = Executors.newFixedThreadPool(4);
    try {
      for (Future<Object> writer : threads.invokeAll(writers)) {
        writer.get();
      }
    } finally {
      threads.shutdown();
    }
    assertThat(db.rows("SELECT total FROM bill")).containsExactly("100");
  }
}
