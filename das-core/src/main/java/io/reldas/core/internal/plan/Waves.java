package io.reldas.core.internal.plan;

import io.reldas.core.internal.mapping.TableMapping;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Orders acyclic rows into waves: rows of one table that do not depend on each other. Among the
 * rows that are ready, existing ones go before new ones, tables by name and rows by key, so that
 * concurrent saves take their locks in one order. New rows keep the order they were created in.
 */
final class Waves {
  private record Group(int phase, TableMapping table) {}

  private static final int INSERTS = 2;

  private static final Comparator<Group> ORDER =
      Comparator.comparingInt(Group::phase).thenComparing(Group::table, TableMapping.LOCK_ORDER);

  /** Given keys go first, or the database might generate one of them for another row. */
  private static final Comparator<Row> NEW_ROWS =
      Comparator.<Row, Boolean>comparing(row -> !row.written.get(row.table.type.key[0]))
          .thenComparingInt(row -> row.ordinal);

  private final TreeMap<Group, List<Row>> ready = new TreeMap<>(ORDER);
  private @Nullable List<Row> lastWave;

  private final boolean locked;

  private Waves(boolean locked) {
    this.locked = locked;
  }

  /**
   * Orders rows whose ordinals are below {@code bound}.
   *
   * @param locked whether all are locked already. Deletes then follow updates, so that a cascade
   *     through rows that the graph lacks finds the others moved away
   */
  static List<List<Row>> of(List<Row> rows, int bound, boolean locked) {
    Waves waves = new Waves(locked);
    int[] waiting = new int[bound];
    for (Row row : rows) {
      for (Edge edge : row.prerequisites) {
        waiting[row.ordinal] += edge.removed ? 0 : 1;
      }
      if (waiting[row.ordinal] == 0) {
        waves.offer(row);
      }
    }
    List<List<Row>> ordered = new ArrayList<>();
    while (!waves.ready.isEmpty()) {
      List<Row> wave = waves.take();
      ordered.add(wave);
      for (Row row : wave) {
        for (Edge edge : row.dependents) {
          if (!edge.removed && --waiting[edge.then.ordinal] == 0) {
            waves.offer(edge.then);
          }
        }
      }
    }
    return ordered;
  }

  private void offer(Row row) {
    if (lastWave == null
        || lastWave.get(0).table != row.table
        || phase(lastWave.get(0)) != phase(row)) {
      lastWave =
          ready.computeIfAbsent(new Group(phase(row), row.table), unused -> new ArrayList<>());
    }
    lastWave.add(row);
  }

  private List<Row> take() {
    Map.Entry<Group, List<Row>> first = ready.pollFirstEntry();
    lastWave = null;
    first.getValue().sort(first.getKey().phase == INSERTS ? NEW_ROWS : Row::compareKeys);
    return first.getValue();
  }

  private int phase(Row row) {
    return row.kind == Row.Kind.INSERT ? INSERTS : locked && row.kind == Row.Kind.DELETE ? 1 : 0;
  }
}
