package io.reldas.core.internal.plan;

import static java.util.Objects.requireNonNull;

import io.reldas.core.internal.dialect.Guard;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.graph.internal.value.Values;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gives rows their statements. Equal shapes are one object, so they can be compared by identity.
 */
final class Steps {
  private static final BitSet NONE = new BitSet();

  /** Whether some guard could not be put exactly in SQL. */
  boolean inexact;

  private final boolean guarding;
  private final Map<Shape, Shape> shapes = new HashMap<>();
  private @Nullable Shape last;
  private @Nullable Guard[] lastGuards = {};

  /** Without {@code guarding}, rows are found by key alone: they have been locked and compared. */
  Steps(boolean guarding) {
    this.guarding = guarding;
  }

  /** The statement that empties a row's parked columns. It carries the row's guards. */
  Step park(Row row) {
    BitSet parked = requireNonNull(row.parked);
    return step(row, Row.Kind.UPDATE, parked, row.was, row.guarded, parked);
  }

  /** The row's own statement; null if it has nothing to write. */
  @Nullable Step main(Row row) {
    BitSet written = row.written;
    BitSet guarded = row.guarded;
    @Nullable Object[] found = row.expected;
    if (row.parked != null) {
      found = withNulls(found, row.parked);
      guarded = row.parked;
      written = row.kind == Row.Kind.DELETE ? written : union(written, row.parked);
    }
    if (row.postponed != null) {
      written = union(written, row.postponed);
    }
    if (row.kind == Row.Kind.UPDATE && written.isEmpty()) {
      return null;
    }
    return step(
        row, row.kind, written, found, guarded, row.postponed == null ? NONE : row.postponed);
  }

  /** The statement that fills a row's postponed columns. The save itself has locked the row. */
  Step link(Row row) {
    return step(row, Row.Kind.UPDATE, requireNonNull(row.postponed), row.now, NONE, NONE);
  }

  private Step step(
      Row row,
      Row.Kind kind,
      BitSet written,
      @Nullable Object[] found,
      BitSet guarded,
      BitSet nulled) {
    TableMapping table = row.table;
    @Nullable Guard[] guards = new Guard[guarding ? guarded.length() : 0];
    for (int column = guarded.nextSetBit(0);
        guarding && column >= 0;
        column = guarded.nextSetBit(column + 1)) {
      Object original = requireNonNull(found[column]);
      Guard guard = table.guard(column, original);
      inexact |= !guard.exact();
      guards[column] = guard.template().isEmpty() ? null : guard;
    }
    if (last == null
        || last.table() != table
        || last.kind() != kind
        || !last.written().equals(written)
        || !Arrays.equals(lastGuards, guards)) {
      last =
          shapes.computeIfAbsent(
              new Shape(table, kind, written, Arrays.asList(guards)), same -> same);
      lastGuards = guards;
    }
    return new Step(row, last, found, nulled);
  }

  private static @Nullable Object[] withNulls(@Nullable Object[] values, BitSet columns) {
    @Nullable Object[] copy = values.clone();
    columns.stream().forEach(column -> copy[column] = Values.NULL);
    return copy;
  }

  private static BitSet union(BitSet a, BitSet b) {
    BitSet both = (BitSet) a.clone();
    both.or(b);
    return both;
  }
}
