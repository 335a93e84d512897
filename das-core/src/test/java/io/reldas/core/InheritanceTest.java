package io.reldas.core;

import static io.reldas.core.Bench.add;
import static io.reldas.testing.Engine.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.graph.DataObject;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;

/** PostgreSQL keeps a key unique only within each table of a family. */
class InheritanceTest {
  private TestDatabase db;
  private Bench bench;

  @BeforeEach
  void createFamily(TestDatabase database) {
    db = database;
    db.execute(
        "CREATE TABLE part (id INT PRIMARY KEY, name TEXT)",
        "CREATE TABLE part_old () INHERITS (part)",
        "INSERT INTO part SELECT n, 'live' FROM generate_series(1, 40) n",
        "INSERT INTO part_old SELECT n, 'old' FROM generate_series(1, 41) n");
    bench = Bench.of(db, "tables: [{name: part, columns: [id, name], PK: id, check: none}]");
  }

  @DatabaseTest(POSTGRESQL)
  void onlyTheRowsThatWereReadAreWritten() {
    for (String sql :
        List.of("SELECT * FROM ONLY part", "SELECT * FROM part WHERE name <> 'old'")) {
      DataObject root = Bench.restored(bench.query(sql));
      root.getList("part").forEach(part -> part.set("name", part.getString("name") + "!"));
      root.unset("part.0");
      assertThat(bench.das.rebase(db.connection(), root).conflicts()).isEmpty();
      bench.save(root);
    }
    assertThat(db.count("ONLY part WHERE name = 'live!!'")).isEqualTo(38);
    assertThat(db.count("part_old WHERE name = 'old'")).isEqualTo(41);
  }

  @DatabaseTest(POSTGRESQL)
  void aRowThatWentIntoHistoryIsDeleted() {
    db.execute("DELETE FROM part_old WHERE id = 1");
    List<DataObject> graphs =
        Stream.of("ONLY part WHERE id = 1", "part WHERE id = 1", "part WHERE id IN (1, 41)")
            .map(from -> Bench.restored(bench.query("SELECT * FROM " + from)))
            .toList();
    db.execute("DELETE FROM ONLY part WHERE id = 1", "INSERT INTO part_old VALUES (1, 'live')");
    for (DataObject root : graphs) {
      root.set("part[id=1]/name", "edited");
      assertThat(bench.conflicts(root)).map(Conflict::kind).containsExactly(Conflict.Kind.DELETED);
    }
    assertThat(db.count("part WHERE name = 'edited'")).isZero();
  }

  @DatabaseTest(POSTGRESQL)
  void aRowOfAnInheritingTableIsWrittenThere() {
    DataObject root = Bench.restored(bench.query("SELECT * FROM part WHERE id = 41"));
    root.set("part.0/name", "edited");
    add(root, "part", "id", 42, "name", "edited");
    bench.save(root);
    assertThat(db.rows("SELECT tableoid::regclass, id FROM part WHERE name = 'edited' ORDER BY id"))
        .containsExactly("part_old|41", "part|42");
    root.getList("part").clear();
    bench.save(root);
    assertThat(db.count("part WHERE id > 40")).isZero();
  }

  @DatabaseTest(POSTGRESQL)
  void twoRowsWithOneKeyAreNotMadeOne() {
    for (String columns : List.of("*", "id")) {
      assertThatThrownBy(() -> bench.query("SELECT " + columns + " FROM part"))
          .hasMessageContaining("FROM ONLY");
    }
  }

  @DatabaseTest(POSTGRESQL)
  void partitionsAreOneTable() {
    db.execute(
        "CREATE TABLE log (id INT PRIMARY KEY, v INT) PARTITION BY RANGE (id)",
        "CREATE TABLE log_low PARTITION OF log FOR VALUES FROM (0) TO (10)",
        "CREATE TABLE log_high PARTITION OF log FOR VALUES FROM (10) TO (20)",
        "INSERT INTO log VALUES (1, 0), (11, 0)");
    Bench logs = Bench.introspect(db);
    DataObject root = logs.load("log");
    root.set("log.0/id", 12);
    root.set("log.1/v", 1);
    logs.save(root);
    assertThat(db.rows("SELECT * FROM log_high ORDER BY id")).containsExactly("11|1", "12|0");
  }
}
