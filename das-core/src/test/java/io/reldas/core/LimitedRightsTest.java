package io.reldas.core;

import static io.reldas.core.Bench.add;
import static io.reldas.testing.Engine.MARIADB;
import static io.reldas.testing.Engine.MYSQL;
import static io.reldas.testing.Engine.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.DasException;
import io.reldas.graph.DataObject;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A save needs no right that its plain statements would not, and still finds conflicts. */
class LimitedRightsTest {
  private TestDatabase db;
  private Connection limited;

  @BeforeEach
  void createRole(TestDatabase database) throws SQLException {
    db = database;
    db.execute("CREATE TABLE audit (id INT)");
    if (db.engine() == POSTGRESQL) {
      db.execute(
          "CREATE ROLE " + db.name(), "GRANT USAGE ON SCHEMA %1$s TO %1$s".formatted(db.name()));
      limited = db.connect();
      try (Statement statement = limited.createStatement()) {
        statement.execute("SET ROLE " + db.name());
      }
    } else {
      db.execute("CREATE USER " + db.name());
      grant("INSERT ON audit");
      limited = DriverManager.getConnection(db.url().replaceFirst("\\?.*", ""), db.name(), "");
    }
  }

  @AfterEach
  void dropRole() throws SQLException {
    if (db.engine() == POSTGRESQL) {
      try (Statement statement = limited.createStatement()) {
        statement.execute("RESET ROLE");
      }
    }
    limited.close();
    if (db.engine() == POSTGRESQL) {
      db.execute("DROP OWNED BY " + db.name());
    }
    db.execute("DROP USER " + db.name());
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL})
  void deletingAuditedRowsWithoutTheRightToUpdate() {
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY, v INT)",
        "INSERT INTO t VALUES (1, 0), (2, 0), (3, 0)");
    trigger("AFTER DELETE ON t", "INSERT INTO audit VALUES (OLD.id)");
    grant("SELECT, DELETE ON t");
    Bench bench = Bench.introspect(db);
    DataObject root = bench.das.executeQuery(limited, "SELECT * FROM t ORDER BY id");
    root.unset("t.0");
    root.unset("t.0");
    db.execute("UPDATE t SET v = 1 WHERE id = 2");
    assertThatThrownBy(() -> bench.das.applyChanges(limited, root))
        .isInstanceOf(ConflictException.class);
    db.execute("UPDATE t SET v = 0");
    bench.das.applyChanges(limited, root);
    assertThat(db.rows("SELECT id FROM t")).containsExactly("3");
  }

  @DatabaseTest(POSTGRESQL)
  void aChangeAfterAnUnlockedComparisonIsStillAConflict() {
    db.execute("CREATE TABLE t (id INT PRIMARY KEY, v INT)", "INSERT INTO t VALUES (1, 0), (2, 0)");
    trigger("AFTER DELETE ON t", "INSERT INTO audit VALUES (OLD.id)");
    grant("SELECT, DELETE ON t");
    Bench bench = Bench.introspect(db);
    DataObject root = bench.load("t");
    root.unset("t");
    Connection raced =
        TriggerEffectsTest.before("DELETE", limited, () -> db.execute("UPDATE t SET v = 1"));
    assertThatThrownBy(() -> bench.das.applyChanges(raced, root))
        .isInstanceOf(ConflictException.class);
    assertThat(db.count("t")).isEqualTo(2);
  }

  @DatabaseTest(POSTGRESQL)
  void deletingRowsThatTheSavesOwnTriggerChangesFirst() {
    db.execute(
        "CREATE TABLE bill (id INT PRIMARY KEY, total INT)",
        "CREATE TABLE line (id INT PRIMARY KEY, bill INT NOT NULL REFERENCES bill)",
        "INSERT INTO bill VALUES (1, 1)",
        "INSERT INTO line VALUES (1, 1)");
    trigger("AFTER DELETE ON line", "UPDATE bill SET total = total - 1");
    grant("SELECT, DELETE ON bill, line");
    Bench bench = Bench.introspect(db, "bill>line");
    DataObject root = bench.load("bill", "line");
    root.unset("bill");
    bench.das.applyChanges(limited, root);
    assertThat(db.count("bill")).isZero();
  }

  @DatabaseTest(POSTGRESQL)
  void deletingUnderAPolicyThatAllowsNoUpdate() {
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY, v INT)",
        "INSERT INTO t VALUES (1, 0), (2, 0)",
        "ALTER TABLE t ENABLE ROW LEVEL SECURITY",
        "CREATE POLICY reading ON t FOR SELECT USING (true)",
        "CREATE POLICY deleting ON t FOR DELETE USING (true)");
    trigger("AFTER DELETE ON t", "INSERT INTO audit VALUES (OLD.id)");
    grant("ALL ON t");
    Bench bench = Bench.introspect(db);
    DataObject root = bench.load("t");
    root.unset("t");
    bench.das.applyChanges(limited, root);
    assertThat(db.count("t")).isZero();
  }

  @DatabaseTest(POSTGRESQL)
  void insertingRowsThatAPolicyShowsLateOrNever() {
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY, v INT DEFAULT 7)",
        "ALTER TABLE t ENABLE ROW LEVEL SECURITY",
        "CREATE POLICY reading ON t FOR SELECT USING (id IN (SELECT id FROM audit))",
        "CREATE POLICY adding ON t FOR INSERT WITH CHECK (true)");
    trigger("AFTER INSERT ON t", "INSERT INTO audit SELECT NEW.id WHERE NEW.id = 1");
    grant("SELECT, INSERT ON t, audit");
    Bench bench = Bench.introspect(db);
    DataObject root = bench.das.createRootDataObject();
    DataObject shown = add(root, "t", "id", 1);
    DataObject hidden = add(root, "t", "id", 2);
    bench.das.applyChanges(limited, root);
    assertThat(db.rows("SELECT * FROM t ORDER BY id")).containsExactly("1|7", "2|7");
    assertThat(shown.get("v")).isEqualTo(7);
    assertThat(hidden.isSet("v")).isFalse();
  }

  @DatabaseTest(POSTGRESQL)
  void onlyTheRowsThatAPolicyHidesGoWithoutTheirKeys() {
    db.execute(
        "CREATE TABLE t (id {AUTO}, v INT)",
        "ALTER TABLE t ENABLE ROW LEVEL SECURITY",
        "CREATE POLICY reading ON t FOR SELECT USING (v = 1)",
        "CREATE POLICY adding ON t FOR INSERT WITH CHECK (true)");
    grant("ALL ON t");
    grant("USAGE ON ALL SEQUENCES IN SCHEMA " + db.name());
    Bench bench = Bench.introspect(db);
    DataObject root = bench.das.createRootDataObject();
    DataObject shown = add(root, "t", "v", 1);
    DataObject hidden = add(root, "t", "v", 2);
    bench.das.applyChanges(limited, root);
    assertThat(db.rows("SELECT id FROM t WHERE v = 1")).containsExactly(shown.getString("id"));
    assertThat(hidden.isSet("id")).isFalse();
    hidden.set("v", 3);
    assertThatThrownBy(() -> bench.das.applyChanges(limited, root))
        .isInstanceOf(DasException.class)
        .hasMessageContaining("key");
    assertThat(db.rows("SELECT v FROM t ORDER BY v")).containsExactly("1", "2");
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL})
  void columnsThatMayNotBeSelected() {
    db.execute("CREATE TABLE t (id INT PRIMARY KEY, v INT, secret INT DEFAULT 7)");
    grant("SELECT (id, v), INSERT, UPDATE ON t");
    Bench bench = Bench.introspect(db);
    DataObject root = bench.das.createRootDataObject();
    DataObject defaulted = add(root, "t", "id", 1);
    DataObject given = add(root, "t", "id", 2, "secret", 8);
    bench.das.applyChanges(limited, root);
    assertThat(defaulted.isSet("secret")).isFalse();
    given.set("secret", 9);
    bench.das.applyChanges(limited, root);
    assertThat(db.rows("SELECT secret FROM t ORDER BY id")).containsExactly("7", "9");

    db.execute("UPDATE t SET v = 1");
    given.set("v", 2);
    assertThatThrownBy(() -> bench.das.applyChanges(limited, root))
        .isInstanceOf(ConflictException.class);

    DataObject readByOwner = bench.load("t");
    readByOwner.set("t.0/secret", 0);
    assertThatThrownBy(() -> bench.das.applyChanges(limited, readByOwner))
        .hasMessageContaining("may not select");
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL})
  void aRoleThatMayOnlyInsert() {
    db.execute(
        "CREATE TABLE t (id {AUTO}, v INT, at INT DEFAULT 7)",
        "CREATE TABLE k (id INT PRIMARY KEY, t INT REFERENCES t(id))");
    trigger("AFTER INSERT ON k", "INSERT INTO audit VALUES (NEW.id)");
    grant("INSERT ON t");
    grant("INSERT ON k");
    if (db.engine() == POSTGRESQL) {
      grant("USAGE ON ALL SEQUENCES IN SCHEMA " + db.name());
    }
    Bench bench = Bench.introspect(db);
    DataObject root = bench.das.createRootDataObject();
    DataObject first = add(root, "t", "v", 1);
    add(root, "t", "v", 2);
    add(root, "k", "id", 1);
    add(root, "k", "id", 2);
    bench.das.applyChanges(limited, root);
    assertThat(db.rows("SELECT v, at FROM t ORDER BY id")).containsExactly("1|7", "2|7");
    assertThat(first.isSet("at")).isFalse();
    assertThat(root.getDataGraph().toJson())
        .isEqualTo(Bench.restored(root).getDataGraph().toJson());

    add(root, "k", "id", 3, "t", add(root, "t", "v", 3));
    if (db.engine().speaksMysql()) {
      bench.das.applyChanges(limited, root);
      assertThat(db.rows("SELECT v FROM t JOIN k ON k.t = t.id")).containsExactly("3");
    } else {
      assertThatThrownBy(() -> bench.das.applyChanges(limited, root))
          .hasMessageContaining("generated key");
      assertThat(db.count("t")).isEqualTo(2);
      root.set("k[id=3]/t", first);
      root.unset("t.2");
      assertThatThrownBy(() -> bench.das.applyChanges(limited, root)).hasMessageContaining("key");
    }
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL})
  void insertingWithTheRightToOneColumn() {
    db.execute("CREATE TABLE t (id {AUTO}, v INT, at INT DEFAULT 7)");
    grant("SELECT, INSERT (v) ON t");
    Bench bench = Bench.introspect(db);
    DataObject root = bench.das.createRootDataObject();
    for (int rows : List.of(1, 3)) {
      IntStream.range(0, rows).forEach(v -> add(root, "t", "v", v));
      bench.das.applyChanges(limited, root);
    }
    assertThat(root.getList("t"))
        .map(row -> row.get("id") + "|" + row.get("v") + "|" + row.get("at"))
        .containsExactlyElementsOf(db.rows("SELECT * FROM t ORDER BY id"))
        .hasSize(4);
  }

  private void grant(String rights) {
    db.execute("GRANT " + rights + " TO " + db.name());
  }

  private void trigger(String event, String action) {
    if (db.engine().speaksMysql()) {
      db.execute("CREATE TRIGGER z " + event + " FOR EACH ROW " + action);
    } else {
      db.execute(
          "CREATE FUNCTION z() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER AS $$ BEGIN "
              + action
              + "; RETURN NULL; END $$",
          "CREATE TRIGGER z " + event + " FOR EACH ROW EXECUTE FUNCTION z()");
    }
  }
}
