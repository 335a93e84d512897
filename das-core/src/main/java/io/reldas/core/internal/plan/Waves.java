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
  private record Group(boolean inserts, TableMapping table) {}

  private static final Comparator<Group> ORDER =
      Comparator.comparing(Group::inserts).thenComparing(Group::table, TableMapping.LOCK_ORDER);

  private final TreeMap<Group, List<Row>> ready = new TreeMap<>(ORDER);
  private @Nullable List<Row> lastWave;

  private Waves() {}

  /** The ordinals of the rows must be below {@code bound}. */
  static List<List<Row>> of(List<Row> rows, int bound) {
    Waves waves = new Waves();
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
    boolean insert = row.kind == Row.Kind.INSERT;
    if (lastWave == null
        || lastWave.get(0).table != row.table
        || (lastWave.get(0).kind == Row.Kind.INSERT) != insert) {
      lastWave = ready.computeIfAbsent(new Group(insert, row.table), unused -> new ArrayList<>());
    }
    lastWave.add(row);
  }

  private List<Row> take() {
    Map.Entry<Group, List<Row>> first = ready.pollFirstEntry();
    lastWave = null;
    first
        .getValue()
        .sort(
            first.getKey().inserts
                ? Comparator.comparingInt(row -> row.ordinal)
                : Row::compareKeys);
    return first.getValue();
  }
}
