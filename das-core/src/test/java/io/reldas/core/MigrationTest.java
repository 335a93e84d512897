package io.reldas.core;

import static io.reldas.testing.Engine.H2;
import static io.reldas.testing.Engine.MARIADB;
import static io.reldas.testing.Engine.MYSQL;
import static io.reldas.testing.Engine.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.graph.DataObject;
import io.reldas.metadata.Metadata;
import io.reldas.pdo.Pdo;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A running service goes on while its tables change, and never takes one database for another. */
class MigrationTest {
  private static final String[] TABLE = {
    "CREATE TABLE t (id INT PRIMARY KEY, v INT)", "INSERT INTO t VALUES (1, 0)"
  };

  @DatabaseTest
  void aColumnThatOnlyAStarBringsIsSkipped(TestDatabase db) {
    Bench bench = Bench.create(db, TABLE);
    List<String> queries =
        List.of("SELECT * FROM t", "SELECT x.* FROM t x", "SELECT * FROM (SELECT * FROM t) x");
    queries.forEach(bench::query);
    db.execute("ALTER TABLE t ADD COLUMN extra INT DEFAULT 7");
    for (String sql : queries) {
      DataObject root = bench.query(sql + " ORDER BY extra");
      assertThat(bench.query(sql).getDataGraph().toJson())
          .isEqualTo(root.getDataGraph().toJson())
          .doesNotContain("extra");
      root.set("t.0/v", root.getInt("t.0/v") + 1);
      bench.save(root);
    }
    assertThat(db.rows("SELECT * FROM t")).containsExactly("1|3|7");
    assertThatThrownBy(() -> bench.query("SELECT id, extra FROM t"))
        .hasMessageContaining("in no table of the metadata");
  }

  @DatabaseTest
  void aModelFromTheDatabaseFollowsIt(TestDatabase db) {
    db.execute(TABLE);
    Bench bench = Bench.of(db, "allTables: true");
    Bench otherInstance = Bench.of(db, "allTables: true");
    DataObject before = bench.query("SELECT * FROM t");
    otherInstance.query("SELECT * FROM t");
    db.execute(
        "ALTER TABLE t ADD COLUMN extra INT DEFAULT 7",
        "CREATE TABLE u (id INT PRIMARY KEY)",
        "INSERT INTO u VALUES (5)");

    DataObject after = bench.query("SELECT * FROM t");
    after.set("t.0/extra", after.getInt("t.0/extra") + 1);
    otherInstance.save(after);
    before.set("t.0/v", 1);
    bench.save(before);
    assertThat(bench.query("SELECT id FROM u").getInt("u.0/id")).isEqualTo(5);
    assertThat(db.rows("SELECT * FROM t")).containsExactly("1|1|8");
  }

  @DatabaseTest({H2, POSTGRESQL, MARIADB, MYSQL})
  void aWidenedColumnTakesItsLargerValues(TestDatabase db) {
    db.execute(TABLE);
    Bench bench = Bench.of(db, "allTables: true");
    DataObject root = bench.query("SELECT id, v FROM t");
    root.set("t.0/v", 1);
    bench.save(root);
    db.execute(
        db.engine().speaksMysql()
            ? "ALTER TABLE t MODIFY v BIGINT"
            : "ALTER TABLE t ALTER COLUMN v SET DATA TYPE BIGINT");
    root = bench.query("SELECT id, v FROM t");
    root.set("t.0/v", 5_000_000_000L);
    bench.save(root);
    assertThat(db.rows("SELECT v FROM t")).containsExactly("5000000000");
  }

  @DatabaseTest(POSTGRESQL)
  void aStatementThatTheServerKeptSurvivesANewColumn(TestDatabase db) throws SQLException {
    Bench bench = Bench.create(db, TABLE);
    // A volatile function keeps the second query in a transaction of the service's own.
    List<String> queries =
        List.of("SELECT * FROM t WHERE id = ?", "SELECT * FROM t WHERE id = ? AND random() < 2");
    for (int round = 0; round < 24; round++) {
      db.connection().setAutoCommit(round < 12);
      for (String sql : round % 12 == 8 ? List.of(queries.get(1), queries.get(0)) : queries) {
        assertThat(bench.das.executePreparedQuery(db.connection(), sql, List.of(1)).getList("t"))
            .hasSize(1);
      }
      db.connection().setAutoCommit(true);
      if (round % 12 == 7) {
        db.execute("ALTER TABLE t ADD COLUMN extra" + round + " INT");
      }
    }
  }

  @Test
  void privateDatabasesOfOneUrlHaveTheirOwnCatalogs() {
    for (String url : List.of("jdbc:h2:mem:", "jdbc:sqlite::memory:")) {
      RelationalDas das = new RelationalDas(Metadata.parse("allTables: true"));
      for (String column : List.of("a", "b")) {
        try (Pdo pdo = Pdo.connect(url)) {
          pdo.exec(
              "CREATE TABLE t (id INT PRIMARY KEY, "
                  + column
                  + " INT); INSERT INTO t VALUES (1, 0)");
          DataObject root = das.executeQuery(pdo, "SELECT id FROM t");
          root.set("t.0/" + column, 2);
          assertThat(das.applyChanges(pdo, root).updated()).isEqualTo(1);
        }
      }
    }
  }
}
