package io.reldas.core;

import static io.reldas.core.Bench.add;
import static io.reldas.testing.Engine.MARIADB;
import static io.reldas.testing.Engine.MYSQL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.graph.DataObject;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;

/** Keys that MySQL and MariaDB print roughly, and values that fill most of a packet. */
class MysqlKeysAndSizesTest {
  @DatabaseTest({MARIADB, MYSQL})
  void floatKeys(TestDatabase db) {
    db.execute(
        "CREATE TABLE p (k FLOAT PRIMARY KEY, v INT)",
        "CREATE TABLE c (n INT, k FLOAT, v INT, PRIMARY KEY (k, n), FOREIGN KEY (k) REFERENCES"
            + " p(k))",
        "INSERT INTO p VALUES (1.2345678, 0), (0.1, 0), (-7654321, 0), (0, 0)",
        "INSERT INTO c SELECT 1, k, 0 FROM p");
    Bench bench = Bench.introspect(db, "p>c");
    for (DataObject root :
        List.of(
            bench.load("p", "c"),
            bench.query("SELECT p.k, p.v, c.n FROM p JOIN c ON c.k = p.k ORDER BY 1"))) {
      assertThat(root.getList("p"))
          .map(row -> row.get("k"))
          .containsExactly(-7654321f, 0f, 0.1f, 1.2345678f);
      root.getList("p").forEach(row -> row.set("c.0/v", row.isSet("c.0/v") ? 1 : 2));
      bench.save(root);
    }
    assertThat(db.count("c WHERE v = 2")).isEqualTo(4);
  }

  @DatabaseTest({MARIADB, MYSQL})
  void floatKeysThatPrintAlikeAreRefused(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (k FLOAT PRIMARY KEY, v INT)",
            "INSERT INTO t VALUES (1.5, 0), (1.500001, 0)");
    assertThatThrownBy(() -> bench.query("SELECT * FROM t WHERE k > 1.5"))
        .hasMessageContaining("k * 1E0");
    DataObject root = bench.query("SELECT k * 1E0, v FROM t ORDER BY k", "t.k", "t.v");
    root.set("t.1/v", 1);
    bench.save(root);
    assertThat(db.rows("SELECT v FROM t ORDER BY k")).containsExactly("0", "1");
  }

  @DatabaseTest({MARIADB, MYSQL})
  void timestampKeysAcrossZones(TestDatabase db) throws SQLException {
    db.execute(
        "SET time_zone = '+00:00'",
        "CREATE TABLE p (at TIMESTAMP(3) PRIMARY KEY, v INT)",
        "CREATE TABLE c (id INT PRIMARY KEY, at TIMESTAMP(3) NOT NULL REFERENCES p(at))",
        "INSERT INTO p VALUES ('2024-01-01 10:00:00.5', 0), ('2024-01-01 12:00:00.5', 0),"
            + " ('2024-01-01 14:00:00.5', 0)",
        "INSERT INTO c VALUES (1, '2024-01-01 10:00:00.5')");
    Bench bench =
        Bench.introspect(db, "p>c").with(builder -> builder.setBasedWrites(SetBasedWrites.ALWAYS));
    try (Connection east = db.connect();
        Statement statement = east.createStatement()) {
      statement.execute("SET time_zone = '+02:00'");
      DataObject root = Bench.restored(bench.load("p", "c"));
      root.set("p.0/v", 1);
      root.set("p.1/v", 2);
      root.getList("p.1/c").add(root.getDataObject("p.0/c.0"));
      add(root.getDataObject("p.1"), "c", "id", 2);
      bench.das.applyChanges(east, root);
      root.unset("p.2");
      bench.das.applyChanges(east, root);
      assertThat(db.rows("SELECT HOUR(at), v FROM p ORDER BY at")).containsExactly("10|1", "12|2");
      assertThat(db.rows("SELECT HOUR(at) FROM c")).containsExactly("12", "12");
      assertThat(root.getList("p.1/c")).hasSize(2);

      db.execute("UPDATE p SET v = 9");
      root.set("p.0/v", 3);
      assertThatThrownBy(() -> bench.das.applyChanges(east, root))
          .isInstanceOfSatisfying(
              ConflictException.class,
              e -> assertThat(e.conflicts().get(0).kind()).isEqualTo(Conflict.Kind.CHANGED));
      statement.execute("SET time_zone = DEFAULT");
    }
  }

  @DatabaseTest(MARIADB)
  void systemVersionedTables(TestDatabase db) {
    String period =
        ", s TIMESTAMP(6) GENERATED ALWAYS AS ROW START %1$s, e TIMESTAMP(6) GENERATED ALWAYS AS"
            + " ROW END %1$s, PERIOD FOR SYSTEM_TIME (s, e)";
    for (String columns : List.of("", period.formatted(""), period.formatted("INVISIBLE"))) {
      for (String key : List.of("PRIMARY KEY", "NOT NULL UNIQUE")) {
        Bench bench =
            Bench.create(
                db,
                "CREATE OR REPLACE TABLE t (id INT %s, u INT UNIQUE%s) WITH SYSTEM VERSIONING"
                    .formatted(key, columns),
                "INSERT INTO t (id, u) VALUES (1, 1), (2, 2)");
        DataObject root = bench.load("t");
        assertThat(root.getDataObject("t.0").getType().getKeyProperties()).hasSize(1);
        root.set("t.0/u", 2);
        root.set("t.1/u", 1);
        add(root, "t", "id", 3);
        bench.save(root);
        root.unset("t.0");
        root.set("t.1/u", 2);
        bench.save(root);
        assertThat(db.rows("SELECT id, u FROM t ORDER BY id")).containsExactly("2|1", "3|2");
      }
    }
  }

  @DatabaseTest({MARIADB, MYSQL})
  void largeValuesAreReplacedUnderGuard(TestDatabase db) {
    Bench bench =
        Bench.create(
            db, "CREATE TABLE t (id INT PRIMARY KEY, b LONGBLOB, s LONGTEXT CHARACTER SET latin1)");
    byte[] bytes = largeBytes(db);

    DataObject root = bench.das.createRootDataObject();
    List<DataObject> blobs =
        List.of(add(root, "t", "id", 1, "b", bytes), add(root, "t", "id", 2, "b", bytes));
    DataObject text = add(root, "t", "id", 3, "s", "é" + "a".repeat(9 << 20));
    bench.save(root);
    bytes[0] = 'b';
    blobs.forEach(row -> row.set("b", bytes));
    text.set("s", "é" + "b".repeat(9 << 20));
    assertThat(bench.save(root).statements()).isEqualTo(4);
    assertThat(db.count("t WHERE LEFT(b, 2) = 'ba' OR RIGHT(s, 1) = 'b'")).isEqualTo(3);

    db.execute("UPDATE t SET s = UPPER(s), b = CONCAT(b, ' ')");
    root.unset("t");
    assertThatThrownBy(() -> bench.das.applyChanges(db.connection(), root))
        .isInstanceOfSatisfying(ConflictException.class, e -> assertThat(e.conflicts()).hasSize(3));
  }

  @DatabaseTest({MARIADB, MYSQL})
  void largeValuesAreInsertedInABatch(TestDatabase db) {
    Bench bench =
        Bench.create(db, "CREATE TABLE t (id INT PRIMARY KEY, b LONGBLOB)")
            .with(builder -> builder.setBasedWrites(SetBasedWrites.NEVER));
    byte[] bytes = largeBytes(db);

    DataObject root = bench.das.createRootDataObject();
    List.of(1, 2, 3).forEach(id -> add(root, "t", "id", id, "b", bytes));
    bench.save(root);
    assertThat(db.count("t WHERE LENGTH(b) = " + bytes.length)).isEqualTo(3);
  }

  /** Over half of a 16 MB packet on the wire. Connector/J sends two characters for each byte. */
  private static byte[] largeBytes(TestDatabase db) {
    byte[] bytes = new byte[(db.url().startsWith("jdbc:mysql:") ? 5 : 9) << 20];
    Arrays.fill(bytes, (byte) 'a');
    return bytes;
  }
}
