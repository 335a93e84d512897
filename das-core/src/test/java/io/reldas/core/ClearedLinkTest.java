package io.reldas.core;

import static io.reldas.core.Bench.add;
import static io.reldas.core.Bench.restored;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.graph.DataObject;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.util.List;

/** Clearing a composite key whose tenant column cannot be NULL. */
class ClearedLinkTest {
  private static final String FREE = "SELECT id, org FROM task WHERE person_id IS NULL ORDER BY id";

  private static Bench tasks(TestDatabase db, String columns, String match) {
    return Bench.create(
        db,
        "CREATE TABLE person (org INT, id INT, PRIMARY KEY (org, id))",
        "CREATE TABLE task (id INT PRIMARY KEY, title VARCHAR(9), "
            + columns
            + ", FOREIGN KEY (org, person_id) REFERENCES person (org, id) "
            + match
            + ")",
        "INSERT INTO person VALUES (7, 1), (8, 1)",
        "INSERT INTO task VALUES (1, 'a', 7, 1), (2, 'b', 8, 1)");
  }

  @DatabaseTest
  void keepsTheTenantOfAStoredRow(TestDatabase db) {
    Bench bench = tasks(db, "org INT NOT NULL, person_id INT", "").withReceipts();
    DataObject root = bench.load("task");
    root.getList("task").forEach(task -> task.set("person", null));
    DataObject twin = restored(root);
    for (DataObject copy : List.of(root, twin)) {
      bench.save(copy);
      assertThat(copy.getInt("task.1/org")).isEqualTo(8);
    }
    assertThat(db.rows(FREE)).containsExactly("1|7", "2|8");

    root.set("task.0/person", null);
    assertThat(bench.planned(root)).isEmpty();
    bench.save(root);
    assertThat(root.getInt("task.0/org")).isEqualTo(7);
    root.set("task.0/org", 9);
    root.set("task.0/person", null);
    bench.save(root);
    assertThat(db.rows(FREE)).containsExactly("1|9", "2|8");
    root.set("task.0/org", null);
    bench.fails(root, ConstraintException.class);
  }

  @DatabaseTest
  void keepsATenantThatWasNotReadAndMerges(TestDatabase db) {
    Bench bench = tasks(db, "org INT NOT NULL, person_id INT", "");
    DataObject root = bench.query("SELECT id, title FROM task ORDER BY id");
    root.set("task.0/person", null);
    db.execute("UPDATE task SET title = 'z'");
    bench.save(root, ApplyOption.MERGE);
    assertThat(db.rows(FREE)).containsExactly("1|7");
    assertThat(root.getInt("task.0/org")).isEqualTo(7);
  }

  @DatabaseTest
  void keepsTheTenantOfANewRow(TestDatabase db) {
    Bench bench = tasks(db, "org INT DEFAULT 5 NOT NULL, person_id INT", "");
    DataObject root = bench.load("person");
    add(root, "task", "id", 3, "org", 7).set("person", null);
    add(root, "task", "id", 4, "person", requireNonNull(root.get("person.1"))).set("person", null);
    add(root, "task", "id", 5).set("person", null);
    bench.save(root);
    assertThat(db.rows(FREE)).containsExactly("3|7", "4|8", "5|5");
    assertThat(root.getList("task").stream().map(task -> task.getInt("org")))
        .containsExactly(7, 8, 5);
  }

  @DatabaseTest
  void keepsTheTenantOfARowThatLeavesItsContainer(TestDatabase db) {
    tasks(db, "org INT NOT NULL, person_id INT", "");
    Bench bench = Bench.resolved(db, "{root: task, containment: {parent: person, child: task}}");
    DataObject root = bench.load("person", "task");
    root.getList("task").add(requireNonNull(root.getDataObject("person.1/task.0")));
    root = restored(root);
    bench.save(root);
    root.set("task.0/title", "c");
    bench.save(root);
    assertThat(db.rows(FREE)).containsExactly("2|8");
  }

  @DatabaseTest
  void clearsEveryColumnThatCanBeNull(TestDatabase db) {
    Bench bench =
        tasks(db, "org INT, person_id INT", db.engine() == Engine.POSTGRESQL ? "MATCH FULL" : "");
    DataObject root = bench.load("task");
    root.set("task.0/person", null);
    bench.save(root);
    assertThat(db.count("task WHERE org IS NULL AND person_id IS NULL")).isEqualTo(1);
  }

  @DatabaseTest
  void leavesAKeyThatCannotBeClearedToTheDatabase(TestDatabase db) {
    Bench bench =
        db.engine() == Engine.POSTGRESQL
            ? tasks(db, "org INT NOT NULL, person_id INT", "MATCH FULL")
            : tasks(db, "org INT NOT NULL, person_id INT NOT NULL", "");
    DataObject root = bench.load("task");
    root.set("task.0/person", null);
    bench.fails(root, ConstraintException.class);
  }
}
