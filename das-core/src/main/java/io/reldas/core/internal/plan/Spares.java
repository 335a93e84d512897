package io.reldas.core.internal.plan;

import static java.util.Objects.requireNonNull;

import io.reldas.DasException;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.core.internal.mapping.UniqueKey;
import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.PendingKey;
import io.reldas.graph.internal.value.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds spare values of one unique column, for rows to hold while a cycle is open: values that no
 * row has, loaded or not, and that no row of the save wants. Candidates near the rows' own values
 * are looked up a window at a time, so the database's collation decides and its index is used.
 */
final class Spares {
  private static final int WINDOW = 100;

  /** Past this many steps, a window with no free value doubles the distance. */
  private static final long NEAR = 1_000;

  private static final long FAR = 1L << 50;

  private final TableMapping table;
  private final int column;
  private final Lookups lookups;

  /** The values that the save's rows hold or want. */
  private final Set<Object> taken = new HashSet<>();

  Spares(TableRows group, int column, Lookups lookups) {
    this.table = group.table;
    this.column = column;
    this.lookups = lookups;
    for (Row row : group.rows) {
      taken.add(spelling(row.was[column]));
      taken.add(spelling(row.now[column]));
    }
  }

  /** A value of a row's column to count from, or null. */
  static @Nullable Object sample(Row row, int column) {
    Object value = Values.isValue(row.was[column]) ? row.was[column] : row.now[column];
    return Values.isValue(value) && !(value instanceof PendingKey) ? Values.shown(value) : null;
  }

  /**
   * Gives each row a value.
   *
   * @param direction 1 to look above the rows' values first, -1 below
   */
  void assign(List<Row> rows, int direction) {
    Map<List<Object>, List<Row>> byScope = new LinkedHashMap<>();
    for (Row row : rows) {
      List<Object> scope = new ArrayList<>();
      for (int other : scope(row)) {
        scope.add(List.of(other, spelling(row.was[other])));
      }
      byScope.computeIfAbsent(scope, unused -> new ArrayList<>()).add(row);
    }
    for (List<Row> rivals : byScope.values()) {
      Row first = rivals.get(0);
      Map<Object, Object> free = new LinkedHashMap<>();
      search(first, direction, rivals.size(), free);
      search(first, -direction, rivals.size(), free);
      if (free.size() < rivals.size()) {
        throw new DasException(
            "No order of statements can save these changes, because they form a cycle: "
                + first.node
                + " must give up its "
                + table.column(column).facts.name()
                + " for a moment, and the column has too few free values. Nothing was written."
                + " Make the column wider or nullable, or its constraint deferrable");
      }
      List<Object> values = new ArrayList<>(free.values());
      for (int i = 0; i < rivals.size(); i++) {
        rivals.get(i).waitOn(column, values.get(i));
      }
    }
  }

  /** The other columns in which a row has to equal this one for their values to collide. */
  private int[] scope(Row row) {
    List<UniqueKey> keys =
        table.uniqueKeys.stream().filter(key -> Link.contains(key.columns(), column)).toList();
    return Arrays.stream(keys.get(0).columns())
        .filter(other -> other != column && Values.isValue(row.was[other]))
        .filter(
            other -> keys.stream().allMatch(k -> k.isPlain() && Link.contains(k.columns(), other)))
        .toArray();
  }

  private void search(Row row, int direction, int needed, Map<Object, Object> free) {
    Object sample = requireNonNull(sample(row, column));
    long steps = 0;
    while (free.size() < needed && steps < FAR) {
      Map<Object, Object> window = new LinkedHashMap<>();
      while (window.size() < WINDOW && steps < FAR) {
        Object value = NearbyValues.at(sample, direction * ++steps, table.column(column).facts);
        if (value == null) {
          steps = FAR;
        } else if (!taken.contains(spelling(value))) {
          window.put(spelling(value), value);
        }
      }
      removeHeld(row, window);
      free.putAll(window);
      if (window.isEmpty() && steps > NEAR) {
        steps *= 2;
      }
    }
  }

  private void removeHeld(Row row, Map<Object, Object> window) {
    int[] scope = scope(row);
    int[] match = Arrays.copyOf(scope, scope.length + 1);
    match[scope.length] = column;
    List<@Nullable Object[]> wanted = new ArrayList<>();
    for (Object value : window.values()) {
      @Nullable Object[] candidate = row.was.clone();
      candidate[column] = value;
      wanted.add(candidate);
    }
    lookups.holders(table, match, wanted).forEach(held -> window.remove(spelling(held[column])));
  }

  /** Alike for values that some collation takes for equal. */
  private static Object spelling(@Nullable Object value) {
    Object key = Values.keyPart(value);
    return key == null ? Values.NULL : Values.folded(key);
  }
}
