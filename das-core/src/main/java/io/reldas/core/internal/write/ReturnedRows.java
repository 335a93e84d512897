package io.reldas.core.internal.write;

import static java.util.Objects.requireNonNull;

import io.reldas.core.internal.plan.Shape;
import io.reldas.core.internal.plan.Step;
import io.reldas.graph.internal.value.Values;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Tells which of the rows that an INSERT returned belongs to which object.
 *
 * <p>No engine promises the order of the rows that a multi-row INSERT returns. So the statement
 * also returns the values that we sent and that are stored exactly, and each returned row is
 * matched to an object by those. Objects that agree in all they sent are interchangeable; two that
 * agree only in the exact values go into separate statements.
 */
final class ReturnedRows {
  private ReturnedRows() {}

  /**
   * The key if that is sent and exact; else one exact column whose values all differ; else all that
   * are exact.
   */
  static int[] identifying(List<Step> steps, BitSet uncertain) {
    Shape shape = steps.get(0).shape();
    int[] key = shape.table.type.key;
    if (Arrays.stream(key).noneMatch(uncertain::get)) {
      return key;
    }
    int[] exact = shape.written.stream().filter(column -> !uncertain.get(column)).toArray();
    for (int column : exact) {
      Set<@Nullable Object> seen = new HashSet<>(2 * steps.size());
      if (steps.stream().allMatch(step -> seen.add(Values.keyPart(step.written(column))))) {
        return new int[] {column};
      }
    }
    return exact;
  }

  static List<List<Step>> splitLookAlikes(List<Step> steps, int[] identifying, BitSet uncertain) {
    int[] inexact = steps.get(0).shape().written.stream().filter(uncertain::get).toArray();
    List<List<Step>> parts = new ArrayList<>();
    Map<List<Object>, Step> seen = new HashMap<>();
    int from = 0;
    for (int i = 0; inexact.length > 0 && i < steps.size(); i++) {
      Step step = steps.get(i);
      Step alike = seen.putIfAbsent(identity(identifying, step::written), step);
      if (alike != null
          && !Arrays.stream(inexact)
              .allMatch(column -> Values.same(alike.written(column), step.written(column)))) {
        parts.add(steps.subList(from, i));
        from = i;
        seen = new HashMap<>(Map.of(identity(identifying, step::written), step));
      }
    }
    parts.add(steps.subList(from, steps.size()));
    return parts;
  }

  /** The returned rows in the order of their steps. */
  static List<@Nullable Object[]> match(
      List<Step> steps, List<@Nullable Object[]> rows, int[] identifying, String sql) {
    boolean inOrder = true;
    for (int i = 0; inOrder && i < steps.size(); i++) {
      for (int column : identifying) {
        inOrder &= Values.same(steps.get(i).written(column), rows.get(i)[column]);
      }
    }
    if (inOrder) {
      return rows;
    }
    Map<List<Object>, Deque<@Nullable Object[]>> byIdentity = new HashMap<>();
    rows.forEach(
        row ->
            byIdentity
                .computeIfAbsent(
                    identity(identifying, column -> requireNonNull(row[column])),
                    unused -> new ArrayDeque<>(1))
                .add(row));
    List<@Nullable Object[]> matched = new ArrayList<>(rows.size());
    for (Step step : steps) {
      Deque<@Nullable Object[]> candidates = byIdentity.get(identity(identifying, step::written));
      if (candidates == null || candidates.isEmpty()) {
        // A value was not stored as the catalog implies. The careful attempt inserts row by row.
        throw new Mismatch(sql, Mismatch.Reason.INSERTED_ROWS);
      }
      matched.add(candidates.poll());
    }
    return matched;
  }

  /**
   * The steps' rows out of a list that has them all, in their order, and perhaps other writers'
   * rows between them. If the rows with our values are no more than we inserted, they are ours.
   */
  static List<@Nullable Object[]> among(
      List<Step> steps, List<@Nullable Object[]> rows, int[] identifying, String sql) {
    List<List<Object>> sent =
        steps.stream().map(step -> identity(identifying, step::written)).toList();
    Set<List<Object>> ours = new HashSet<>(sent);
    List<@Nullable Object[]> kept = new ArrayList<>(steps.size());
    List<List<Object>> stored = new ArrayList<>(steps.size());
    for (@Nullable Object[] row : rows) {
      List<Object> identity = identity(identifying, column -> requireNonNull(row[column]));
      if (ours.contains(identity)) {
        kept.add(row);
        stored.add(identity);
      }
    }
    if (!stored.equals(sent)) {
      throw new Mismatch(sql, Mismatch.Reason.INSERTED_ROWS);
    }
    return kept;
  }

  private static List<Object> identity(int[] columns, IntFunction<Object> value) {
    return Arrays.stream(columns)
        .mapToObj(
            column -> Objects.requireNonNullElse(Values.keyPart(value.apply(column)), Values.NULL))
        .toList();
  }
}
