package io.reldas.core.internal.plan;

import io.reldas.graph.internal.value.Values;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Rows by the old or the new values of some columns. */
final class RowIndex {
  private final Map<Object, Row> exact = new HashMap<>();
  private @Nullable Map<Object, Row> folded;

  /** The rows that give up their values in these columns. */
  static RowIndex releasing(List<Row> rows, int[] columns) {
    return new RowIndex(rows, columns, Row.Kind.INSERT);
  }

  /** The rows that take on new values in these columns. */
  static RowIndex acquiring(List<Row> rows, int[] columns) {
    return new RowIndex(rows, columns, Row.Kind.DELETE);
  }

  private RowIndex(List<Row> rows, int[] columns, Row.Kind excluded) {
    for (Row row : rows) {
      Object key =
          row.kind != excluded && row.changes(columns)
              ? Values.key(excluded == Row.Kind.INSERT ? row.was : row.now, columns)
              : null;
      if (key != null) {
        exact.putIfAbsent(key, row);
      }
    }
  }

  boolean isEmpty() {
    return exact.isEmpty();
  }

  @Nullable Row exactly(@Nullable Object key) {
    return exact.get(key);
  }

  /**
   * The row with these values, or else with values that a lenient collation would take for them.
   */
  @Nullable Row loosely(@Nullable Object key) {
    Row row = exact.get(key);
    if (row != null || exact.isEmpty() || !(key instanceof String || key instanceof List<?>)) {
      return row;
    }
    if (folded == null) {
      Map<Object, Row> all = new HashMap<>();
      exact.forEach(
          (spelled, holder) ->
              all.merge(Values.folded(spelled), holder, (a, b) -> a.ordinal < b.ordinal ? a : b));
      folded = all;
    }
    return folded.get(Values.folded(key));
  }
}
