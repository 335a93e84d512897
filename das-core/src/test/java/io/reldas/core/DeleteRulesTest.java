package io.reldas.core;

import static io.reldas.core.Bench.add;
import static io.reldas.testing.Engine.H2;
import static io.reldas.testing.Engine.POSTGRESQL;
import static io.reldas.testing.Engine.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.reldas.DasException;
import io.reldas.graph.DataObject;
import io.reldas.testing.AllEngines;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Deleting a row that loaded rows still refer to, under the database's ON DELETE rules. */
class DeleteRulesTest {
  @AllEngines
  void referencesBecomeNull(TestDatabase db) {
    Bench bench = cards(db, "SET NULL");
    DataObject root = bench.load("label", "card");
    root.unset("label.0");
    assertThat(bench.planned(root)).containsExactly("DELETE label");
    bench.save(root);
    assertThat(root.getList("card"))
        .map(card -> card.getString("label"))
        .containsExactly(null, null, "2");
    root.set("card.0/n", 5);
    bench.save(root);
    assertThat(db.rows("SELECT label, n FROM card ORDER BY id"))
        .containsExactly("null|5", "null|0", "2|0");
  }

  @DatabaseTest
  void editedNewAndVersionedReferrersFollow(TestDatabase db) {
    cards(db, "SET NULL");
    Bench bench =
        Bench.of(
            db,
            """
            tables:
              - {name: label, columns: [id], PK: id}
              - {name: card, columns: [id, label, n, v], PK: id, FK: {from: label, to: label}, check: {version: v}}
            """);
    DataObject root = bench.load("label", "card");
    root.set("card.0/n", 5);
    root.set("card.2/label", 1);
    add(root, "card", "id", 4, "label", 1, "n", 0);
    root.unset("label.0");
    root = Bench.restored(root);
    bench.save(root);
    assertThat(db.rows("SELECT label, n, v FROM card ORDER BY id"))
        .containsExactly("null|5|2", "null|0|1", "null|0|2", "null|0|1");
    assertThat(root.getList("card")).allMatch(card -> card.getString("label") == null);
  }

  @DatabaseTest({H2, SQLITE, POSTGRESQL})
  void referencesTakeTheDefault(TestDatabase db) {
    Bench bench = cards(db, "SET DEFAULT");
    DataObject root = bench.load("label", "card");
    root.unset("label.0");
    bench.save(root);
    assertThat(root.getDataObject("card.0/label")).isSameAs(root.getDataObject("label[id=2]"));
  }

  @DatabaseTest(POSTGRESQL)
  void onlyTheListedColumnsBecomeNull(TestDatabase db) {
    assumeTrue(ExclusionConstraintsTest.serverVersion(db) >= 15);
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE label (org INT, id INT, PRIMARY KEY (org, id))",
            "CREATE TABLE card (id INT PRIMARY KEY, org INT NOT NULL, l INT, n INT, FOREIGN KEY"
                + " (org, l) REFERENCES label ON DELETE SET NULL (l))",
            "INSERT INTO label VALUES (7, 1)",
            "INSERT INTO card VALUES (1, 7, 1, 0)");
    DataObject root = bench.load("label", "card");
    root.unset("label");
    bench.save(root);
    root.set("card.0/n", 1);
    bench.save(root);
    assertThat(db.rows("SELECT * FROM card")).containsExactly("1|7|null|1");
  }

  @DatabaseTest
  void aCascadeTakesChainsAndContents(TestDatabase db) {
    Bench bench = chain(db, "CASCADE");
    DataObject root = bench.load("label", "card", "note", "pin");
    DataObject card = root.getDataObject("card.0");
    root.getList("card[id=3]/note").add(card.getDataObject("note[id=2]"));
    root.unset("label.0");
    bench.save(root);
    assertThat(card.getContainer()).isNull();
    assertThat(root.getList("card")).map(left -> left.getInt("id")).containsExactly(3);
    assertThat(root.getString("pin.0/note")).isNull();
    assertThat(db.rows("SELECT * FROM note")).containsExactly("2|3");
  }

  @DatabaseTest
  void aCascadeThatNoRuleCarriesOnIsRefused(TestDatabase db) {
    Bench bench = chain(db, "NO ACTION");
    DataObject root = bench.load("label", "card", "note");
    root.unset("label.0");
    assertThat(bench.fails(root, DasException.class))
        .hasMessageContaining("cascades to card(id=1)");
    root.unset("card.0/note");
    bench.save(root);
    assertThat(db.count("card")).isEqualTo(1);
  }

  @DatabaseTest
  void anEditIsNotLostToACascade(TestDatabase db) {
    Bench bench = cards(db, "CASCADE");
    DataObject root = bench.load("label", "card");
    root.set("card.1/n", 1);
    root.unset("label.0");
    assertThat(bench.fails(root, DasException.class))
        .hasMessageContaining("card(id=2) would be lost");
    assertThat(db.count("card")).isEqualTo(3);
  }

  @DatabaseTest
  void aNewRowTakesTheKeyOfACascadedOne(TestDatabase db) {
    Bench bench = cards(db, "CASCADE");
    DataObject root = bench.load("label", "card");
    root.unset("label.0");
    DataObject fresh = add(root, "card", "id", 1, "label", 2, "n", 9);
    bench.save(root);
    assertThat(root.getList("card")).hasSize(2).contains(fresh);
    assertThat(db.rows("SELECT id, n FROM card ORDER BY id")).containsExactly("1|9", "3|0");
  }

  @DatabaseTest
  void withoutARuleTheSaveIsRefused(TestDatabase db) {
    Bench bench = cards(db, "NO ACTION");
    DataObject root = bench.load("label", "card");
    root.unset("label.0");
    assertThat(bench.fails(root, DasException.class)).hasMessageContaining("refers through label");
    assertThatThrownBy(() -> bench.planned(root)).hasMessageContaining("refers through label");
  }

  @DatabaseTest(SQLITE)
  void aRuleThatIsNotEnforcedDoesNotCount(TestDatabase db) throws SQLException {
    Bench bench = cards(db, "SET NULL");
    DataObject root = bench.load("label", "card");
    root.unset("label.0");
    try (Connection lax = db.connect();
        Statement statement = lax.createStatement()) {
      statement.execute("PRAGMA foreign_keys = off");
      assertThatThrownBy(() -> bench.das.applyChanges(lax, root))
          .hasMessageContaining("refers through");
      statement.execute("PRAGMA foreign_keys = on");
    }
    assertThat(db.count("label")).isEqualTo(2);
  }

  @DatabaseTest(POSTGRESQL)
  void aRuleThatWasDroppedDoesNotCount(TestDatabase db) {
    Bench bench = cards(db, "SET NULL");
    DataObject root = bench.load("label", "card");
    root.unset("label.0");
    bench.planned(root);
    db.execute("ALTER TABLE card DROP CONSTRAINT card_label_fkey");
    assertThat(bench.fails(root, DasException.class)).hasMessageContaining("refers through");
    assertThat(db.count("label")).isEqualTo(2);
  }

  @DatabaseTest
  void aRowThatSomeoneElsePointedAwayStaysAConflict(TestDatabase db) {
    for (String rule : List.of("SET NULL", "CASCADE")) {
      Bench bench = cards(db, rule);
      DataObject root = bench.load("label", "card");
      root.unset("label.0");
      db.execute("UPDATE card SET label = 2 WHERE id = 1");
      bench.save(root);
      assertThat(db.rows("SELECT label FROM card WHERE id = 1")).containsExactly("2");
      root.set("card[id=1]/n", 1);
      assertThat(bench.conflicts(root)).hasSize(1);
      db.execute("DROP TABLE card", "DROP TABLE label");
    }
  }

  @DatabaseTest
  void aLargeGraphFollowsFromADocumentAndFromAReceipt(TestDatabase db) {
    Bench bench = cards(db, "CASCADE").withReceipts();
    db.execute(
        "INSERT INTO card VALUES "
            + IntStream.range(4, 1_204)
                .mapToObj(i -> "(" + i + ", " + (i % 2 + 1) + ", 0, 1)")
                .collect(Collectors.joining(", ")));
    DataObject root = bench.load("label", "card");
    root.getDataGraph().update("{\"label\": [{\"id\": 2}]}");
    DataObject copy = Bench.restored(root);
    bench.save(root);
    assertThat(root.getList("card")).hasSize(601).hasSize(db.count("card"));
    bench.save(copy);
    assertThat(copy.getDataGraph().toJson()).isEqualTo(root.getDataGraph().toJson());
  }

  @DatabaseTest
  void aCallersRollbackBringsTheObjectsBack(TestDatabase db) throws SQLException {
    Bench bench = chain(db, "CASCADE");
    DataObject root = bench.load("label", "card", "note", "pin");
    root.unset("label.0");
    String pending = root.getDataGraph().toJson();
    try (Connection connection = db.connect()) {
      connection.setAutoCommit(false);
      ApplyResult result = bench.das.applyChanges(connection, root);
      assertThat(root.getList("card")).hasSize(1);
      connection.rollback();
      result.rolledBack();
      connection.setAutoCommit(true);
    }
    assertThat(root.getDataGraph().toJson()).isEqualTo(pending);
    assertThat(bench.planned(root)).containsExactly("DELETE label");
    bench.save(root);
    assertThat(root.getList("card")).hasSize(1);
  }

  @DatabaseTest({POSTGRESQL, SQLITE})
  void aRowThatATriggerDeletesLeavesTheGraph(TestDatabase db) {
    cards(db, "NO ACTION");
    FalseConflictTest.trigger(db, "AFTER UPDATE ON card", "DELETE FROM card WHERE id = 2");
    Bench bench = Bench.introspect(db);
    DataObject root = bench.load("card");
    root.set("card.0/n", 1);
    bench.save(root);
    assertThat(root.getList("card")).map(card -> card.getInt("id")).containsExactly(1, 3);
  }

  @DatabaseTest
  void aCascadeThroughWhatWasNotLoadedReachesTheGraph(TestDatabase db) {
    Bench bench = cards(db, "CASCADE");
    DataObject root = bench.load("label");
    bench.das.executeQuery(db.connection(), Query.of("SELECT id, n FROM card").into(root));
    root.unset("label.0");
    bench.save(root);
    assertThat(root.getList("card")).map(card -> card.getInt("id")).containsExactly(3);
  }

  private static Bench cards(TestDatabase db, String rule) {
    return Bench.create(
        db,
        "CREATE TABLE label (id INT NOT NULL PRIMARY KEY)",
        "CREATE TABLE card (id INT NOT NULL PRIMARY KEY, label INT DEFAULT 2, n INT, v INT, FOREIGN"
            + " KEY (label) REFERENCES label(id) ON DELETE "
            + rule
            + ")",
        "INSERT INTO label VALUES (1)",
        "INSERT INTO label VALUES (2)",
        "INSERT INTO card VALUES (1, 1, 0, 1)",
        "INSERT INTO card VALUES (2, 1, 0, 1)",
        "INSERT INTO card VALUES (3, 2, 0, 1)");
  }

  private static Bench chain(TestDatabase db, String notesRule) {
    cards(db, "CASCADE");
    db.execute(
        "CREATE TABLE note (id INT PRIMARY KEY, card INT NOT NULL REFERENCES card(id) ON DELETE "
            + notesRule
            + ")",
        "CREATE TABLE pin (id INT PRIMARY KEY, note INT REFERENCES note(id) ON DELETE SET NULL)",
        "INSERT INTO note VALUES (1, 1), (2, 1)",
        "INSERT INTO pin VALUES (1, 1)");
    return Bench.introspect(db, "card>note");
  }
}
