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
import io.reldas.testing.LoopbackProxy;
import io.reldas.testing.TestDatabase;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** One service on one connection that is switched between schemas with the same table names. */
class TenantSchemasTest {
  private static final String CFG = "tables: [{name: cfg, columns: [id, v], PK: id%s}]";

  private TestDatabase db;
  private String a;
  private String b;

  @BeforeEach
  void createTenants(TestDatabase database) {
    db = database;
    a = db.name() + "_a";
    b = db.name() + "_b";
    for (String schema : List.of(a, b)) {
      db.execute(
          "CREATE SCHEMA " + schema,
          "CREATE TABLE "
              + schema
              + ".cfg (id INT PRIMARY KEY, v "
              + (schema.equals(a) ? "NUMERIC(5,2)" : "NUMERIC(5,0)")
              + ")",
          "INSERT INTO " + schema + ".cfg VALUES (1, 0), (2, 0)");
    }
  }

  @AfterEach
  void dropTenants() {
    use(db.connection(), db.engine() == H2 ? "PUBLIC" : db.name());
    for (String schema : List.of(a, b)) {
      db.execute("DROP SCHEMA " + schema + (db.engine().speaksMysql() ? "" : " CASCADE"));
    }
  }

  @DatabaseTest({H2, POSTGRESQL, MARIADB, MYSQL})
  void aNamedSchemaIsAlwaysTheOneWritten() {
    Bench bench = Bench.of(db, CFG.formatted(", schema: " + a));
    use(db.connection(), a);
    DataObject first = bench.query("SELECT * FROM cfg ORDER BY id");
    first.set("cfg.0/v", 0.5);
    bench.save(first);

    use(db.connection(), b);
    assertThatThrownBy(() -> bench.query("SELECT * FROM cfg ORDER BY id"))
        .hasMessageContaining("in no table of the metadata");
    DataObject root = bench.query("SELECT * FROM " + a + ".cfg ORDER BY id");
    root.set("cfg.0/v", 7);
    root.unset("cfg.1");
    add(root, "cfg", "id", 3, "v", 3);
    bench.save(root);
    assertThat(rows(a)).containsExactly("1|7.00", "3|3.00");
    assertThat(rows(b)).containsExactly("1|0", "2|0");
  }

  @DatabaseTest({H2, POSTGRESQL, MARIADB, MYSQL})
  void anUnnamedSchemaFollowsTheConnectionWithItsOwnCatalog() {
    for (String edit : List.of("update", "insert", "many")) {
      Bench bench = Bench.of(db, CFG.formatted(""));
      // Another service reads, so that this one first meets the second tenant in a save.
      Bench reader = Bench.of(db, CFG.formatted(""));
      for (String schema : List.of(a, b, a)) {
        db.execute(
            "DELETE FROM " + schema + ".cfg WHERE id > 1", "UPDATE " + schema + ".cfg SET v = 0");
        use(db.connection(), schema);
        DataObject root = reader.query("SELECT * FROM cfg");
        DataObject row =
            edit.equals("update") ? root.getDataObject("cfg.0") : add(root, "cfg", "id", 2);
        row.set("v", new BigDecimal("1.25"));
        IntStream.range(3, edit.equals("many") ? 60 : 3)
            .forEach(id -> add(root, "cfg", "id", id, "v", 1));
        bench.save(root);
        String stored = schema.equals(a) ? "1.25" : "1";
        assertThat(rows(schema)).contains(row.getInt("id") + "|" + stored);
        assertThat(row.getString("v")).as(edit + " in " + schema).isEqualTo(stored);
      }
    }
  }

  @DatabaseTest({H2, POSTGRESQL, MARIADB, MYSQL})
  void anotherTenantsRowsAreNotTakenForOurs() {
    Bench bench = Bench.of(db, CFG.formatted(""));
    String one = "SELECT * FROM " + a + ".cfg";
    for (String sql : List.of(one, one + " UNION " + one)) {
      use(db.connection(), a);
      assertThat(bench.query(sql).getList("cfg")).hasSize(2);
    }
    for (String sql : List.of(one, one + " UNION " + one)) {
      use(db.connection(), b);
      assertThatThrownBy(() -> bench.query(sql))
          .hasMessageContaining("in no table of the metadata");
    }
  }

  @DatabaseTest({H2, POSTGRESQL, MARIADB, MYSQL})
  void eachTenantHasItsOwnModelWhereTheDatabaseSuppliesIt() {
    db.execute("ALTER TABLE " + b + ".cfg ADD COLUMN extra INT DEFAULT 4");
    Bench bench = Bench.of(db, "allTables: true");
    for (String schema : List.of(a, b, a, b)) {
      use(db.connection(), schema);
      DataObject row = bench.query("SELECT * FROM cfg WHERE id = 1").getDataObject("cfg.0");
      assertThat(row.getType().getProperties()).hasSize(schema.equals(a) ? 2 : 3);
      row.set("v", row.getInt("v") + 1);
      bench.save(row);
    }
    assertThat(rows(a)).containsExactly("1|2.00", "2|0.00");
    assertThat(rows(b)).containsExactly("1|2", "2|0");
  }

  @DatabaseTest(POSTGRESQL)
  void oneTenantCostsNoRoundTripForItsContext() throws SQLException {
    Bench bench = Bench.of(db, CFG.formatted(""));
    try (LoopbackProxy proxy = LoopbackProxy.before(db);
        Connection connection = proxy.connect()) {
      use(connection, a);
      for (int round = 0; round < 4; round++) {
        DataObject root = bench.das.executeQuery(connection, "SELECT * FROM cfg");
        if (round % 2 == 0) {
          root.set("cfg.0/v", round + 1);
        } else {
          add(root, "cfg", "id", 10 + round, "v", 0);
        }
        // Latency keeps the parts of one request together, so that they count once.
        proxy.addLatency(Duration.ofMillis(round < 2 ? 0 : 20));
        proxy.resetCounts();
        bench.das.applyChanges(connection, root);
        if (round >= 2) {
          assertThat(proxy.roundTrips()).as("the statement and its COMMIT").isEqualTo(2);
        }
      }
    }
  }

  private List<String> rows(String schema) {
    return db.rows("SELECT id, v FROM " + schema + ".cfg ORDER BY id");
  }

  private void use(Connection connection, String schema) {
    try (Statement statement = connection.createStatement()) {
      statement.execute(
          (db.engine().speaksMysql()
                  ? "USE "
                  : db.engine() == H2 ? "SET SCHEMA " : "SET search_path = ")
              + schema);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }
}
