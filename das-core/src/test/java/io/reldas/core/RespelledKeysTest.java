package io.reldas.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.graph.DataObject;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;

/**
 * A foreign key that the database takes as equal to its target, although it is spelled otherwise.
 */
class RespelledKeysTest {
  private static void lands(TestDatabase db, String rule) {
    String text =
        switch (db.engine()) {
          case H2 -> "VARCHAR_IGNORECASE(2)";
          case SQLITE -> "TEXT COLLATE NOCASE";
          default -> "VARCHAR(2)";
        };
    db.execute(
        "CREATE TABLE land (code " + text + " NOT NULL PRIMARY KEY, size INT)",
        "CREATE TABLE city (id INT PRIMARY KEY, code "
            + text
            + ", n INT, FOREIGN KEY (code) REFERENCES land (code) "
            + rule
            + ")",
        "INSERT INTO land VALUES ('NO', 1)",
        "INSERT INTO city VALUES (1, 'no', 0)");
  }

  @DatabaseTest({Engine.MARIADB, Engine.MYSQL, Engine.SQLITE, Engine.H2})
  void noEditIsLostToACascade(TestDatabase db) {
    lands(db, "ON DELETE CASCADE");
    Bench bench = Bench.introspect(db);
    DataObject root = bench.load("land", "city");
    root.getDataObject("land.0").delete();
    root.set("city.0/n", 5);
    assertThatThrownBy(() -> bench.save(root)).hasMessageContaining("nothing was saved");
    assertThat(db.rows("SELECT n FROM city")).containsExactly("0");

    root.getDataGraph().undoChanges(root.getDataObject("city.0"));
    bench.save(root);
    assertThat(db.count("city")).isZero();
    assertThat(root.getList("city")).isEmpty();
  }

  @DatabaseTest({Engine.MARIADB, Engine.MYSQL, Engine.SQLITE, Engine.H2})
  void theGraphFollowsSetNull(TestDatabase db) {
    lands(db, "ON DELETE SET NULL");
    Bench bench = Bench.introspect(db);
    DataObject root = bench.load("land", "city");
    root.getDataObject("land.0").delete();
    bench.save(root);
    assertThat(root.getString("city.0/code")).isNull();
    root.set("city.0/n", 5);
    bench.save(root);
    assertThat(db.rows("SELECT code, n FROM city")).containsExactly("null|5");
  }

  @DatabaseTest({Engine.MARIADB, Engine.MYSQL, Engine.SQLITE, Engine.H2})
  void usingNeverGivesAParentItsChildsSpelling(TestDatabase db) {
    lands(db, "");
    Bench bench = Bench.introspect(db, "land>city");
    String childFirst = "SELECT * FROM city JOIN land USING (code)";
    assertThatThrownBy(() -> bench.query(childFirst)).hasMessageContainingAll("spells", "USING");
    assertThat(bench.query("SELECT * FROM land JOIN city USING (code)").getString("land.0/code"))
        .isEqualTo("NO");
    db.execute("DELETE FROM city", "INSERT INTO city VALUES (1, 'NO', 0)");
    assertThat(bench.query(childFirst).getList("land.0/city")).hasSize(1);
  }

  @DatabaseTest({Engine.MARIADB, Engine.MYSQL})
  void aWidenedTimestampIsTheSameInstant(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, n INT, at TIMESTAMP NULL)",
            "INSERT INTO t VALUES (1, 0, '2024-05-31 13:45:00')");
    DataObject root = bench.load("t");
    db.execute("ALTER TABLE t MODIFY at TIMESTAMP(3) NULL", "UPDATE t SET n = 1");
    root.set("t.0/n", 2);
    assertThat(bench.conflicts(root).get(0).columns())
        .extracting(Conflict.Column::name)
        .containsExactly("n");
  }
}
