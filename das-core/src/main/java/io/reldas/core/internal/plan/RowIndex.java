package io.reldas.core.internal.plan;

import io.reldas.core.internal.engine.WriteKind;
import io.reldas.core.internal.mapping.UniqueKey;
import io.reldas.graph.internal.value.Values;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Rows by the old or the new values of some columns. */
final class RowIndex {
  private final Map<Object, Row> exact = new HashMap<>();
  private @Nullable Map<Object, Row> folded;

  /** The rows that give up their values in these columns. */
  static RowIndex releasing(List<Row> rows, int[] columns) {
    return new RowIndex(rows, columns, WriteKind.INSERT, row -> Values.key(row.was, columns));
  }

  /** The rows that give up their values of a unique key. */
  static RowIndex releasing(List<Row> rows, UniqueKey key) {
    return new RowIndex(rows, key.columns(), WriteKind.INSERT, row -> held(row, row.was, key));
  }

  /**
   * A row's old or new values of a unique key, as a hash key; null if they collide with nothing.
   */
  static @Nullable Object held(Row row, @Nullable Object[] values, UniqueKey key) {
    if (!key.holdsNulls()) {
      return Values.key(values, key.columns());
    }
    List<Object> parts = new ArrayList<>();
    for (int column : key.columns()) {
      if (values[column] == null && row.table.column(column).facts.defaulted()) {
        return null;
      }
      parts.add(Objects.requireNonNullElse(Values.keyPart(values[column]), Values.NULL));
    }
    return parts;
  }

  /**
   * The rows that hold values of a unique key only in passing: a cascade brings them, and the row's
   * own statement replaces them.
   */
  static RowIndex passing(List<Row> rows, UniqueKey key) {
    return new RowIndex(
        rows,
        key.columns(),
        WriteKind.INSERT,
        row -> {
          Object held = row.causes.isEmpty() ? null : held(row, row.expected, key);
          return held == null
                  || held.equals(held(row, row.was, key))
                  || held.equals(held(row, row.now, key))
              ? null
              : held;
        });
  }

  /** The rows that take on new values in these columns. */
  static RowIndex acquiring(List<Row> rows, int[] columns) {
    return new RowIndex(rows, columns, WriteKind.DELETE, row -> Values.key(row.now, columns));
  }

  private RowIndex(
      List<Row> rows, int[] columns, WriteKind excluded, Function<Row, @Nullable Object> keyOf) {
    for (Row row : rows) {
      Object key = row.kind != excluded && row.changes(columns) ? keyOf.apply(row) : null;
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
