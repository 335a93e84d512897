package io.reldas.core;

import static io.reldas.core.Bench.add;
import static io.reldas.testing.Engine.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.reldas.graph.DataObject;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/** PostgreSQL's exclusion constraints and temporal keys. */
class ExclusionConstraintsTest {
  private static final int CHAIN = 300;

  @DatabaseTest(POSTGRESQL)
  void aBoundaryMovesEitherWay(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, r INT4RANGE NOT NULL, EXCLUDE USING gist (r WITH"
                + " &&))",
            "INSERT INTO t VALUES (1, '[0,10)'), (2, '[10,20)')");
    DataObject root = bench.load("t");
    for (int boundary : new int[] {15, 5}) {
      root.set("t.0/r", "[0," + boundary + ")");
      root.set("t.1/r", "[" + boundary + ",20)");
      bench.save(root);
      assertThat(db.rows("SELECT upper(r) FROM t WHERE id = 1")).containsExactly("" + boundary);
    }
    root.set("t.0/r", "[0,7)");
    root.set("t.1/r", "[6,20)");
    bench.fails(root, ConstraintException.class);
  }

  @DatabaseTest(POSTGRESQL)
  void aLongChainInNoOrderOfKeysIsShifted(TestDatabase db) {
    for (String constraint :
        List.of(
            "EXCLUDE USING gist (int4range(lo, hi) WITH &&) WHERE (live)",
            "r INT4RANGE GENERATED ALWAYS AS (int4range(lo, hi)) STORED, EXCLUDE USING gist (r WITH"
                + " &&)")) {
      Bench bench =
          Bench.create(
                  db,
                  "CREATE TABLE t (id INT PRIMARY KEY, lo INT NOT NULL, hi INT NOT NULL, live BOOL"
                      + " NOT NULL DEFAULT true, "
                      + constraint
                      + ")",
                  "INSERT INTO t (id, lo, hi) SELECT i * 37 % "
                      + CHAIN
                      + ", i * 10, i * 10 + 10 FROM generate_series(1, "
                      + CHAIN
                      + ") i")
              .with(builder -> builder.setBasedWrites(SetBasedWrites.ALWAYS));
      DataObject root = bench.query("SELECT id, lo, hi FROM t");
      for (int shift : new int[] {5, -7}) {
        for (DataObject row : root.getList("t")) {
          row.set("lo", row.getInt("lo") + shift);
          row.set("hi", row.getInt("hi") + shift);
        }
        assertThat(bench.save(root).statements()).isLessThan(CHAIN + 10);
      }
      assertThat(db.rows("SELECT min(lo) FROM t")).containsExactly("8");
      db.execute("DROP TABLE t");
    }
  }

  @DatabaseTest(POSTGRESQL)
  void insertsDeletesAndDependentRowsTakeTheirTurn(TestDatabase db) {
    for (String hidden :
        List.of(
            "",
            "CREATE TRIGGER fill BEFORE INSERT OR UPDATE ON t FOR EACH ROW EXECUTE FUNCTION"
                + " fill()")) {
      db.execute(
          "CREATE TABLE t (id INT PRIMARY KEY, code INT UNIQUE, r INT4RANGE, copy INT4RANGE,"
              + " EXCLUDE USING gist ("
              + (hidden.isEmpty() ? "r" : "copy")
              + " WITH &&))",
          "CREATE OR REPLACE FUNCTION fill() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.copy ="
              + " NEW.r; RETURN NEW; END'",
          hidden,
          "INSERT INTO t VALUES (1, 1, '[0,10)'), (2, 2, '[10,20)'), (3, 3, '[20,30)')");
      Bench bench = Bench.introspect(db);
      DataObject root = bench.query("SELECT id, code, r FROM t ORDER BY id");
      root.set("t.0/r", "[5,15)");
      root.set("t.0/code", 9);
      root.set("t.1/r", "[15,25)");
      root.unset("t.2");
      add(root, "t", "id", 0, "code", 1, "r", "[0,5)");
      bench.save(root);
      assertThat(db.rows("SELECT code, r FROM t ORDER BY id"))
          .containsExactly("1|[0,5)", "9|[5,15)", "2|[15,25)");
      db.execute("DROP TABLE t");
    }
  }

  @DatabaseTest(POSTGRESQL)
  void rangesAreSwappedThroughNullOrDeferral(TestDatabase db) {
    for (String column :
        List.of(
            ", EXCLUDE USING gist (r WITH &&)",
            " NOT NULL, EXCLUDE USING gist (r WITH &&) DEFERRABLE")) {
      Bench bench =
          Bench.create(
              db,
              "CREATE TABLE t (id INT PRIMARY KEY, r INT4RANGE" + column + ")",
              "INSERT INTO t VALUES (1, '[0,10)'), (2, '[10,20)')");
      DataObject root = bench.load("t");
      root.set("t.0/r", "[11,20)");
      root.set("t.1/r", "[1,10)");
      bench.save(root);
      assertThat(db.rows("SELECT lower(r) FROM t ORDER BY id")).containsExactly("11", "1");
      db.execute("DROP TABLE t");
    }
  }

  @DatabaseTest(POSTGRESQL)
  void aBadRangeLeavesTheCallersTransactionUsable(TestDatabase db) throws SQLException {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, r INT4RANGE, EXCLUDE USING gist (r WITH &&))",
            "INSERT INTO t VALUES (1, '[0,10)'), (2, '[10,20)')");
    DataObject root = bench.load("t");
    root.set("t.0/r", "[9,1)");
    root.set("t.1/r", "[10,21)");
    try (Connection connection = db.connect()) {
      connection.setAutoCommit(false);
      assertThatThrownBy(() -> bench.das.applyChanges(connection, root))
          .hasMessageContaining("t(id=1)");
      root.set("t.0/r", "[1,9)");
      bench.das.applyChanges(connection, root);
      connection.setAutoCommit(true);
    }
    assertThat(db.rows("SELECT r FROM t ORDER BY id")).containsExactly("[1,9)", "[10,21)");
  }

  @DatabaseTest(POSTGRESQL)
  void temporalKeysAreOrderedAndPeriodKeysLeftOut(TestDatabase db) {
    assumeTrue(serverVersion(db) >= 18);
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT4RANGE, r INT4RANGE, PRIMARY KEY (id, r WITHOUT OVERLAPS))",
            "CREATE TABLE k (n INT PRIMARY KEY, id INT4RANGE, r INT4RANGE, FOREIGN KEY (id, PERIOD"
                + " r) REFERENCES t (id, PERIOD r))",
            "INSERT INTO t VALUES ('[1,2)', '[0,10)'), ('[1,2)', '[10,20)')");
    assertThat(bench.das.metadata().tables()).allMatch(table -> table.foreignKeys().isEmpty());
    assertThat(bench.das.metadata().warnings()).singleElement().asString().contains("PERIOD");
    DataObject root = bench.query("SELECT * FROM t ORDER BY r");
    root.set("t.0/r", "[0,15)");
    root.set("t.1/r", "[15,20)");
    bench.save(root);
    assertThat(db.rows("SELECT r FROM t ORDER BY r")).containsExactly("[0,15)", "[15,20)");
  }

  static int serverVersion(TestDatabase db) {
    return Integer.parseInt(db.rows("SHOW server_version_num").get(0)) / 10_000;
  }
}
