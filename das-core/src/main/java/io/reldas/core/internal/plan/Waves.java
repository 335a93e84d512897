package io.reldas.core.internal.plan;

import io.reldas.core.internal.engine.WriteKind;
import io.reldas.core.internal.mapping.TableMapping;
import java.util.ArrayList;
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
  private record Group(int phase, TableMapping table) implements Comparable<Group> {
    @Override
    public int compareTo(Group other) {
      return phase != other.phase
          ? Integer.compare(phase, other.phase)
          : TableMapping.LOCK_ORDER.compare(table, other.table);
    }
  }

  private static final int INSERTS = 2;

  private final TreeMap<Group, List<Row>> ready = new TreeMap<>();
  private @Nullable List<Row> lastWave;

  private final boolean locked;

  private Waves(boolean locked) {
    this.locked = locked;
  }

  /**
   * Orders rows.
   *
   * @param locked whether all are locked already. Deletes then follow updates, so that a cascade
   *     through rows that the graph lacks finds the others moved away
   */
  static List<List<Row>> of(List<Row> rows, boolean locked) {
    Waves waves = new Waves(locked);
    for (Row row : rows) {
      for (int i = 0; i < row.prerequisites.size(); i++) {
        row.waiting += row.prerequisites.get(i).removed ? 0 : 1;
      }
      if (row.waiting == 0) {
        waves.offer(row);
      }
    }
    List<List<Row>> ordered = new ArrayList<>();
    int taken = 0;
    while (!waves.ready.isEmpty()) {
      List<Row> wave = waves.take();
      ordered.add(wave);
      taken += wave.size();
      if (taken < rows.size()) {
        wave.forEach(waves::release);
      }
    }
    return ordered;
  }

  private void release(Row row) {
    for (Edge edge : row.dependents) {
      if (!edge.removed && --edge.then.waiting == 0) {
        offer(edge.then);
      }
    }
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
    first.getValue().sort(first.getKey().phase == INSERTS ? Waves::compareNew : Row::compareKeys);
    return first.getValue();
  }

  /** Given keys go first, or the database might generate one of them for another row. */
  private static int compareNew(Row a, Row b) {
    int key = a.table.type.key[0];
    int order = Boolean.compare(b.written.get(key), a.written.get(key));
    return order != 0 ? order : Integer.compare(a.ordinal, b.ordinal);
  }

  private int phase(Row row) {
    return row.kind == WriteKind.INSERT ? INSERTS : locked && row.kind == WriteKind.DELETE ? 1 : 0;
  }
}
