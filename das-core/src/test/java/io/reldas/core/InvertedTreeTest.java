package io.reldas.core;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.graph.DataObject;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;

/** Someone else puts a row beneath its own child, which we have moved too. */
class InvertedTreeTest {
  @DatabaseTest(Engine.H2)
  void takesTheirPlaceWhicheverConflictIsSettledFirst(TestDatabase db) {
    db.execute(
        "CREATE TABLE part (id INT PRIMARY KEY, up INT REFERENCES part (id))",
        "INSERT INTO part VALUES (1, NULL), (2, 1), (3, 1)");
    Bench bench = Bench.introspect(db, "part>part");
    DataObject loaded = bench.load("part");
    loaded
        .getList("part.0/part[id=3]/part")
        .add(requireNonNull(loaded.getDataObject("part.0/part[id=2]")));
    db.execute("UPDATE part SET up = NULL WHERE id = 2", "UPDATE part SET up = 2 WHERE id = 1");
    for (int first = 0; first < 2; first++) {
      DataObject root = Bench.restored(loaded);
      RebaseResult rebased = bench.das.rebase(db.connection(), root);
      rebased.resolve(rebased.conflicts().get(first), Resolution.THEIRS);
      rebased.resolveAll(Resolution.THEIRS);
      assertThat(rebased.conflicts()).isEmpty();
      assertThat(root.getInt("part[id=2]/part[id=1]/part.0/id")).isEqualTo(3);
      assertThat(bench.planned(root)).isEmpty();
    }
  }
}
