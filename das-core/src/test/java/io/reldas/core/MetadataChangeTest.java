package io.reldas.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.DasException;
import io.reldas.graph.DataObject;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.util.Map;

class MetadataChangeTest {
  private static final String P = "{name: p, columns: [id, name], PK: id}";
  private static final String C =
      "{name: c, columns: [id, pid, v, unused], PK: id, FK: {from: pid, to: p}}";
  private static final String HELD = "containment: [{parent: p, child: c}]";

  @DatabaseTest
  void aStoredGraphSavesUnlessWhatItUsesHasChanged(TestDatabase db) {
    db.execute(
        "CREATE TABLE p (id INT PRIMARY KEY, name VARCHAR(9))",
        "CREATE TABLE c (id INT PRIMARY KEY, pid INT, v INT, unused INT)",
        "INSERT INTO p VALUES (1, 'a')",
        "INSERT INTO c VALUES (1, 1, 0, 0)");
    DataObject root =
        service(db, P + ", " + C, HELD)
            .query("SELECT p.id, p.name, c.id, c.v FROM p JOIN c ON pid = p.id");
    root.set("p.0/c.0/v", 1);
    Bench.add(root.getDataObject("p.0"), "c", "id", 2);
    DataObject stored = Bench.restored(root);

    Map<Bench, String> incompatible =
        Map.of(
            service(db, P, ""), "c is not a table",
            service(db, P + ", " + C.replace(" v,", ""), HELD), "c has no column v",
            service(db, P + ", " + C.replace("PK: id", "PK: [id, v]"), HELD),
                "c has the key (id, v) instead of (id)",
            service(db, P + ", " + C, ""), "c no longer has the containment (pid) to p");
    incompatible.forEach(
        (other, difference) ->
            assertThat(other.fails(stored, DasException.class)).hasMessageContaining(difference));

    db.execute("ALTER TABLE c ADD COLUMN extra INT DEFAULT 7", "ALTER TABLE c DROP COLUMN unused");
    service(
            db,
            "{name: added, columns: [id], PK: id}, "
                + C.replace("[id, pid, v, unused]", "[extra, v, id, pid]")
                + ", "
                + P,
            HELD)
        .save(stored);
    assertThat(db.rows("SELECT id, v, extra FROM c ORDER BY id"))
        .containsExactly("1|1|7", "2|null|7");
  }

  private static Bench service(TestDatabase db, String tables, String containment) {
    return Bench.of(db, "tables: [" + tables + "]\n" + containment);
  }
}
