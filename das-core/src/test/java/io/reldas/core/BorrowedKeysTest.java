package io.reldas.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.DasException;
import io.reldas.testing.AllEngines;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.util.List;

/** One table's key is never taken for another's because their names and values happen to agree. */
class BorrowedKeysTest {
  private static Bench clinic(TestDatabase db) {
    db.execute(
        "CREATE TABLE patient (id INT NOT NULL PRIMARY KEY, name VARCHAR(9), status VARCHAR(9))",
        "CREATE TABLE visit (id INT NOT NULL PRIMARY KEY, patient_id INT, status VARCHAR(9),"
            + " FOREIGN KEY (patient_id) REFERENCES patient (id))",
        "INSERT INTO patient VALUES (1, 'Ann', 'active')",
        "INSERT INTO patient VALUES (2, 'Bo', 'active')",
        "INSERT INTO visit VALUES (1, 2, 'active')");
    return Bench.of(db, "tables: [{name: patient, columns: [id, name, status], PK: id}]");
  }

  @AllEngines
  void aViewOfAnotherTableIsRefused(TestDatabase db) {
    Bench bench = clinic(db);
    db.execute(
        "CREATE VIEW open_visit AS SELECT * FROM visit",
        "CREATE VIEW outer_view AS SELECT id, status FROM open_visit",
        "CREATE VIEW joined AS SELECT v.id, p.name FROM visit v JOIN patient p ON p.id = 1",
        "CREATE VIEW listed (id, status) AS SELECT id + 0, status FROM visit");
    for (String sql :
        List.of(
            "SELECT id, status FROM open_visit",
            "SELECT * FROM outer_view",
            "SELECT * FROM joined",
            "SELECT * FROM listed",
            "SELECT id + 0 AS id FROM open_visit",
            "SELECT id, status FROM patient WHERE id > 5 UNION SELECT id, status FROM visit",
            "SELECT id, status FROM patient WHERE id > 5 UNION SELECT 7, 'x' FROM visit WHERE id >"
                + " 5 UNION SELECT id, status FROM open_visit")) {
      assertThatThrownBy(() -> bench.query(sql), sql)
          .isInstanceOf(DasException.class)
          .hasMessageContaining("column specifier")
          .hasMessageNotContaining("\"patient.id\"");
    }
  }

  @AllEngines
  void aViewOfTheTableOrOfAKeyToItStillLoads(TestDatabase db) {
    Bench bench = clinic(db);
    db.execute(
        "CREATE VIEW only_bo AS SELECT * FROM patient WHERE id = 2",
        "CREATE VIEW outer_view AS SELECT id, status FROM only_bo",
        "CREATE VIEW seen AS SELECT v.patient_id AS id, p.name FROM visit v JOIN patient p ON p.id"
            + " = v.patient_id");
    for (String sql :
        List.of(
            "SELECT * FROM only_bo",
            "SELECT * FROM outer_view",
            "SELECT * FROM seen",
            "SELECT id FROM only_bo UNION SELECT patient_id AS id FROM visit")) {
      assertThat(bench.query(sql).getList("patient"))
          .as(sql)
          .extracting(row -> row.getInt("id"))
          .containsExactly(2);
    }
  }

  @AllEngines
  void aKeyOfAnotherTypeIsRefusedRatherThanLookedUp(TestDatabase db) {
    Bench bench = clinic(db);
    assertThatThrownBy(() -> bench.query("SELECT UPPER(name) AS id FROM patient"))
        .hasMessageContaining("is named like patient.id")
        .isInstanceOfSatisfying(DasException.class, e -> assertThat(e.sqlState()).isNull());
  }

  @AllEngines
  void rowsThatShareAViewsKeyAreNotDropped(TestDatabase db) {
    clinic(db);
    db.execute("CREATE VIEW by_status AS SELECT status, name FROM patient");
    Bench bench = Bench.of(db, "tables: [{name: by_status, columns: [status, name], PK: status}]");
    assertThatThrownBy(() -> bench.query("SELECT * FROM by_status"))
        .hasMessageContaining("twice, with different values")
        .hasMessageContaining("PK");
  }

  @DatabaseTest({Engine.POSTGRESQL, Engine.H2})
  void aRefusalDoesNotDenyWhatTheTextCommittedItself(TestDatabase db) {
    Bench bench = clinic(db);
    assertThatThrownBy(
            () -> bench.query("UPDATE visit SET status = 'done'; COMMIT; SELECT 1 FROM visit"))
        .hasMessageContaining("has a COMMIT")
        .hasMessageNotContaining("Nothing was written");
    assertThat(db.rows("SELECT status FROM visit")).containsExactly("done");
  }
}
