package io.reldas.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.graph.DataObject;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;

/** A tree that is one long chain. {@code -Ddas.depth=N} makes it longer. */
class DeepChainTest {
  @DatabaseTest
  void nothingRecursesOnDepth(TestDatabase db) throws Exception {
    int depth = Integer.getInteger("das.depth", 5_000);
    db.execute(
        "CREATE TABLE n (id {AUTO}, up INT REFERENCES n(id), v INT)",
        "CREATE INDEX n_up ON n (up)");
    Bench bench = Bench.introspect(db, "n>n");
    Runnable lifeCycle =
        () -> {
          DataObject bottom = bench.das.createRootDataObject();
          for (int i = 0; i < depth; i++) {
            bottom = Bench.add(bottom, "n", "v", i);
          }
          bench.save(bottom);
          assertThat(db.count("n c JOIN n p ON p.id = c.up AND p.v = c.v - 1"))
              .isEqualTo(depth - 1);

          DataObject root = Bench.restored(bench.query("SELECT * FROM n ORDER BY id DESC"));
          for (DataObject at = root; at.isSet("n"); ) {
            at = at.getList("n").get(0);
            at.set("v", -1);
          }
          assertThat(bench.das.rebase(db.connection(), root).conflicts()).isEmpty();
          bench.save(root);
          assertThat(db.count("n WHERE v = -1")).isEqualTo(depth);
          root.unset("n");
          assertThat(bench.save(root).deleted()).isEqualTo(depth);
        };
    // A stack this small overflows long before 5,000 frames.
    java.util.concurrent.FutureTask<Void> task =
        new java.util.concurrent.FutureTask<>(lifeCycle, null);
    new Thread(null, task, "small stack", 256 << 10).start();
    task.get();
    assertThat(db.count("n")).isZero();
  }
}
