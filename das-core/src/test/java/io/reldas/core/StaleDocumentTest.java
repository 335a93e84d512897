package io.reldas.core;

import static io.reldas.core.Bench.restored;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.graph.DataObject;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.util.List;
import java.util.UUID;

/** A document that was made from an older version of a row than the graph it is applied to. */
class StaleDocumentTest {
  private static final String NOTES = "SELECT title, body FROM note";

  private static Bench notes(TestDatabase db, String type, String first) {
    db.execute(
        "CREATE TABLE note (id INT PRIMARY KEY, title VARCHAR(9), body VARCHAR(9), rev "
            + type
            + ")",
        "INSERT INTO note VALUES (1, 'old', 'old', " + first + ")");
    return Bench.resolved(db, "tables: [{name: note, check: {version: rev}}]");
  }

  /** A fresh graph, updated by a document that missed someone's change of the title. */
  private static DataObject stale(Bench bench) {
    DataObject theirs = bench.load("note");
    String document = theirs.toJson().replace("\"body\":\"old\"", "\"body\":\"mine\"");
    theirs.set("note.0/title", "theirs");
    bench.save(theirs);
    DataObject root = bench.load("note");
    root.getDataGraph().update(document);
    return root;
  }

  private static void assertConflicts(Bench bench, DataObject root) {
    for (DataObject copy : List.of(root, restored(root))) {
      assertThat(bench.conflicts(copy))
          .singleElement()
          .extracting(Conflict::kind)
          .isEqualTo(Conflict.Kind.CHANGED);
      assertThat(bench.conflicts(copy, ApplyOption.MERGE)).hasSize(1);
    }
    assertThat(bench.db.rows(NOTES)).containsExactly("theirs|old");
  }

  @DatabaseTest
  void conflictsUntilItIsUndone(TestDatabase db) {
    Bench bench = notes(db, "INT", "0");
    DataObject root = stale(bench);
    assertConflicts(bench, root);
    root.getDataGraph().undoChanges();
    root.getDataGraph().update("{\"note\": [{\"id\": 1, \"rev\": 0}]}");
    assertConflicts(bench, root);
    root.getDataGraph().update("{\"note\": [{\"id\": 1, \"rev\": 1, \"body\": \"new\"}]}");
    bench.save(root);
    assertThat(db.rows("SELECT body, rev FROM note")).containsExactly("new|2");
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void conflictsByATimestamp(TestDatabase db) {
    Bench bench = notes(db, "TIMESTAMP(6)", "'2020-01-01 00:00:00'");
    assertConflicts(bench, stale(bench));
  }

  @DatabaseTest
  void conflictsByANullVersion(TestDatabase db) {
    Bench bench = notes(db, "INT", "NULL");
    assertConflicts(bench, stale(bench));
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL})
  void conflictsByAUuidYetTakesOneThatIsSet(TestDatabase db) {
    Bench bench = notes(db, "UUID", "'" + new UUID(1, 1) + "'");
    assertConflicts(bench, stale(bench));
    DataObject root = bench.load("note");
    root.set("note.0/rev", new UUID(0, 0));
    bench.save(root);
    assertThat(db.rows("SELECT rev FROM note")).containsExactly(new UUID(0, 0).toString());
  }

  @DatabaseTest
  void conflictsByAReadOnlyVersion(TestDatabase db) {
    notes(db, "INT", "0");
    Bench bench =
        Bench.resolved(
            db,
            "tables: [{name: note, PK: id, check: {version: rev}, columns: [id, title, body, {name:"
                + " rev, readOnly: true}]}]");
    assertConflicts(bench, stale(bench));
  }

  @DatabaseTest
  void letsAProgramAdvanceTheVersionButNotSetItBack(TestDatabase db) {
    Bench bench = notes(db, "INT", "5");
    DataObject root = bench.load("note");
    root.set("note.0/rev", 4);
    assertThat(bench.conflicts(root)).hasSize(1);
    root.set("note.0/rev", 9);
    bench.save(root);
    assertThat(db.rows("SELECT rev FROM note")).containsExactly("9");
  }

  @DatabaseTest
  void isSettledAfterARebase(TestDatabase db) {
    Bench bench = notes(db, "INT", "0");
    DataObject mine = stale(bench);
    DataObject theirs = restored(mine);
    RebaseResult rebased = bench.das.rebase(db.connection(), theirs);
    assertThat(rebased.conflicts()).hasSize(1);
    assertConflicts(bench, theirs);
    rebased.resolveAll(Resolution.THEIRS);
    assertThat(rebased.conflicts()).isEmpty();
    assertThat(theirs.getChangeSummary().isEmpty()).isTrue();

    db.execute("UPDATE note SET rev = 3");
    rebased = bench.das.rebase(db.connection(), mine);
    rebased.resolve(rebased.conflicts().get(0), "rev", Resolution.MINE);
    assertThat(rebased.conflicts()).isEmpty();
    bench.save(mine);
    assertThat(db.rows("SELECT title, body, rev FROM note")).containsExactly("old|mine|4");
  }

  @DatabaseTest(Engine.H2)
  void readsAVersionAsAPrimitive(TestDatabase db) {
    DataObject root = notes(db, "INT", "5").load("note");
    assertThat(root.get("note.0/rev", int.class)).isEqualTo(5);
    assertThat(root.get("note.0/rev", double.class)).isEqualTo(5.0);
    assertThat(root.get("note.0/rev", short.class)).isEqualTo((short) 5);
    root.set("note.0/rev", null);
    assertThatThrownBy(() -> root.get("note.0/rev", long.class)).hasMessageContaining("is null");
  }
}
