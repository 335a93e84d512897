package io.reldas.core;

import static io.reldas.core.Bench.add;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.reldas.DasException;
import io.reldas.graph.DataObject;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.LoopbackProxy;
import io.reldas.testing.TestDatabase;
import java.sql.Connection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.junit.jupiter.api.BeforeEach;

/**
 * Cuts the connection at every transfer of a save in turn, both before and after it is delivered.
 * {@code -Ddas.cuts=N} repeats the sweep until each test has made that many cuts.
 */
class LostConnectionTest {
  private static final int CUTS = Integer.getInteger("das.cuts", 1);

  private TestDatabase db;
  private Bench plain;
  private static final int MAX_PASSES = 10;

  private int version;
  private final Map<String, Integer> outcomes = new TreeMap<>();

  @BeforeEach
  void createTables(TestDatabase database) {
    db = database;
    db.execute(
        "CREATE TABLE p (id {AUTO}, v INT)",
        "CREATE TABLE c (id {AUTO}, pid INT REFERENCES p(id), v INT)",
        "INSERT INTO p (v) VALUES (0)");
    plain = Bench.introspect(db, "p>c");
  }

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void withReceiptsARetryByTheCallerLandsExactlyOnce() throws Exception {
    Bench bench = plain.withReceipts();
    sweep(
        bench,
        (connection, root) -> {
          String outcome = outcomeOf(() -> bench.das.applyChanges(connection, root));
          DataObject retried = Bench.restored(root);
          boolean replayed = bench.save(retried).replayed();
          assertThat(state()).isEqualTo(saved());
          assertThat(db.rows("SELECT id FROM c")).containsExactly(retried.getString("p.1/c.0/id"));
          assertThat(replayed && !outcome.equals("unknown"))
              .as("a save reported as failed had landed")
              .isFalse();
          return outcome + (replayed ? ", had landed" : "");
        });
    assertThat(outcomes).containsKeys("failed", "unknown", "unknown, had landed");
  }

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void withReceiptsAndADataSourceTheCallerNeverNotices() throws Exception {
    Bench bench = plain.withReceipts();
    sweep(
        bench,
        (connection, root) -> {
          Iterator<Connection> first = List.of(connection).iterator();
          ApplyResult result =
              bench.das.applyChanges(
                  TestDatabase.dataSource(() -> first.hasNext() ? first.next() : db.connect()),
                  root);
          assertThat(state()).isEqualTo(saved());
          assertThat(db.rows("SELECT id FROM c")).containsExactly(root.getString("p.1/c.0/id"));
          return result.replayed() ? "saved, by receipt" : "saved";
        });
    assertThat(outcomes).containsOnlyKeys("saved", "saved, by receipt");
  }

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void withoutReceiptsNoSaveIsPartialOrMisreported() throws Exception {
    sweep(
        plain,
        (connection, root) -> {
          List<String> before = state();
          String outcome = outcomeOf(() -> plain.das.applyChanges(connection, root));
          List<String> after = state();
          assertThat(after)
              .isIn(
                  outcome.equals("saved")
                      ? List.of(saved())
                      : outcome.equals("failed") ? List.of(before) : List.of(before, saved()));
          assertThat(root.getChangeSummary().isEmpty()).isEqualTo(outcome.equals("saved"));
          return outcome
              + (outcome.equals("unknown") && !after.equals(before) ? ", had landed" : "");
        });
    assertThat(outcomes).containsKeys("failed", "unknown", "unknown, had landed");
  }

  private void sweep(Bench bench, BiFunction<Connection, DataObject, String> save)
      throws Exception {
    int cuts = 0;
    try (LoopbackProxy proxy = LoopbackProxy.before(db)) {
      try (Connection warm = proxy.connect()) {
        bench.das.applyChanges(warm, edited(bench));
      }
      // On a busy machine transfers merge, so one pass may step over a moment next to the COMMIT.
      for (int pass = 0; cuts < CUTS || (pass < MAX_PASSES && missedASideOfTheCommit()); pass++) {
        boolean cut = true;
        for (int point = 2; cut; point++) {
          DataObject root = edited(bench);
          try (Connection connection = proxy.connect()) {
            proxy.cutAt(point / 2, point % 2 == 1);
            String outcome = save.apply(connection, root);
            cut = proxy.wasCut();
            proxy.cutAt(Integer.MAX_VALUE, false);
            outcomes.merge(outcome, cut ? 1 : 0, Integer::sum);
            cuts += cut ? 1 : 0;
          }
        }
      }
    }
    System.out.println(db.engine() + ": " + cuts + " cuts: " + outcomes);
  }

  private boolean missedASideOfTheCommit() {
    return !outcomes.containsKey("saved, by receipt")
        && !(outcomes.containsKey("unknown") && outcomes.containsKey("unknown, had landed"));
  }

  /** An update, deletes, and inserts that pass a key down. */
  private DataObject edited(Bench bench) {
    version++;
    DataObject root = bench.load("p", "c");
    root.set("p.0/v", version);
    root.getList("p").subList(1, root.getList("p").size()).clear();
    add(add(root, "p", "v", version), "c", "v", version);
    return root;
  }

  /** The locking read waits for the transaction of a cut connection to end. */
  private List<String> state() {
    db.rows("SELECT id FROM p WHERE id = 1 FOR UPDATE");
    return db.rows("SELECT p.v, c.v FROM p LEFT JOIN c ON c.pid = p.id ORDER BY p.id");
  }

  private List<String> saved() {
    return List.of(version + "|null", version + "|" + version);
  }

  private static String outcomeOf(Runnable save) {
    DasException failure = catchThrowableOfType(DasException.class, save::run);
    return failure == null
        ? "saved"
        : failure instanceof CommitUnknownException ? "unknown" : "failed";
  }
}
