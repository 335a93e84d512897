package io.reldas.core;

import static io.reldas.core.Bench.add;
import static io.reldas.testing.Engine.H2;
import static io.reldas.testing.Engine.MARIADB;
import static io.reldas.testing.Engine.MYSQL;
import static io.reldas.testing.Engine.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.graph.DataObject;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.util.List;

/** Columns that are altered while the catalog is cached, or named alike. */
class AlteredColumnsTest {
  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL, H2})
  void aNewDefaultReachesNewObjects(TestDatabase db) {
    Bench created = Bench.create(db, "CREATE TABLE t (id INT PRIMARY KEY, v INT)");
    int id = 0;
    for (SetBasedWrites mode : SetBasedWrites.values()) {
      for (int rows : new int[] {1, 3}) {
        db.execute("ALTER TABLE t ALTER COLUMN v SET DEFAULT NULL");
        Bench bench = created.with(builder -> builder.setBasedWrites(mode));
        DataObject root = bench.das.createRootDataObject();
        add(root, "t", "id", ++id);
        // MySQL has no RETURNING, so it reads the row back.
        assertThat(bench.save(root).statements()).isEqualTo(db.engine() == MYSQL ? 2 : 1);
        db.execute("ALTER TABLE t ALTER COLUMN v SET DEFAULT 7");
        for (int i = 0; i < rows; i++) {
          add(root, "t", "id", ++id);
        }
        bench.save(root);
        assertThat(root.get("t." + rows + "/v")).isEqualTo(7);
      }
    }
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL, H2})
  void aWidenedColumnTakesLargerValues(TestDatabase db) {
    db.execute("CREATE TABLE t (id INT PRIMARY KEY, v INT, s VARCHAR(2), d DECIMAL(3,1))");
    Bench bench = Bench.of(db, "tables: [{name: t, columns: [id, v, s, d], PK: id}]");
    DataObject early = bench.das.createRootDataObject();
    add(early, "t", "id", 1, "v", 1);
    bench.save(early);
    String alter = db.engine().speaksMysql() ? "MODIFY %s %s" : "ALTER COLUMN %s SET DATA TYPE %s";
    db.execute(
        "ALTER TABLE t " + alter.formatted("v", "BIGINT"),
        "ALTER TABLE t " + alter.formatted("s", "VARCHAR(9)"),
        "ALTER TABLE t " + alter.formatted("d", "DECIMAL(9,3)"));
    DataObject fresh = bench.das.createRootDataObject();
    add(fresh, "t", "id", 2, "v", 5_000_000_000L, "s", "longer", "d", "1234.567");
    bench.save(fresh);
    DataObject root = bench.load("t");
    root.set("t.0/v", 6_000_000_000L);
    bench.save(root);
    assertThat(db.rows("SELECT v, s, d FROM t ORDER BY id"))
        .containsExactly("6000000000|null|null", "5000000000|longer|1234.567");
  }

  @DatabaseTest({POSTGRESQL, H2})
  void aConverterIsForOneOfTwoColumnsNamedAlike(TestDatabase db) {
    Converter<Integer, Integer> doubling =
        new Converter<>(Integer.class, Integer.class, n -> n * 2, n -> n / 2);
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, \"ab\" INT, \"AB\" INT, \"Y\" INT)",
            "INSERT INTO t VALUES (1, 1, 1, 1)");
    DataObject row =
        bench
            .with(b -> b.converter("t.ab", doubling).converter("T.y", doubling))
            .load("t")
            .getDataObject("t.0");
    assertThat(List.of(row.get(1), row.get(2), row.get(3))).containsExactly(2, 1, 2);
    assertThatThrownBy(() -> bench.with(b -> b.converter("t.Ab", doubling)))
        .hasMessageContaining("t.Ab");
    assertThatThrownBy(
            () -> bench.with(b -> b.converter("t.y", doubling).converter("t.Y", doubling)))
        .hasMessageContaining("already has a converter");
  }
}
