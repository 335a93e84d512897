package io.reldas.core.internal.plan;

import static java.util.Objects.requireNonNull;

import io.reldas.core.internal.engine.Guard;
import io.reldas.core.internal.engine.WriteKind;
import io.reldas.core.internal.mapping.Caches;
import io.reldas.core.internal.mapping.TableMapping;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gives rows their statements. Equal shapes are one object, so they can be compared by identity.
 */
final class Steps {
  /** One instance of each shape, so that its SQL is built once for all saves. */
  private static final Caches.Kind<Shape, Shape> SHAPES = new Caches.Kind<>();

  private static final BitSet NONE = new BitSet();

  /** Whether some guard could not be put exactly in SQL. */
  boolean inexact;

  private final boolean guarding;
  private @Nullable Shape last;
  private BitSet lastGuarded = NONE;

  /** Without {@code guarding}, rows are found by key alone: they have been locked and compared. */
  Steps(boolean guarding) {
    this.guarding = guarding;
  }

  /** The statement that vacates a row's parked columns. It carries the row's guards. */
  Step park(Row row) {
    BitSet parked = requireNonNull(row.parked);
    return step(row, WriteKind.UPDATE, parked, row.was, row.guarded, parked);
  }

  /** The own statements of those rows that have something to write. */
  List<Step> main(List<Row> rows) {
    List<Step> steps = new ArrayList<>(rows.size());
    for (Row row : rows) {
      Step step = main(row);
      if (step != null) {
        steps.add(step);
      }
    }
    return steps;
  }

  private @Nullable Step main(Row row) {
    if (row.remover != null) {
      return null;
    }
    if (row.detouring != null) {
      return detour(row);
    }
    BitSet written = row.written;
    BitSet guarded = row.guarded;
    @Nullable Object[] found = row.expected;
    if (row.parked != null || !row.detours.isEmpty()) {
      guarded = vacated(row, row.detours.size());
      found = withInterim(row, found, guarded);
      written = row.kind == WriteKind.DELETE ? written : union(written, guarded);
    }
    if (row.postponed != null) {
      written = union(written, row.postponed);
    }
    if (row.kind == WriteKind.UPDATE && written.isEmpty()) {
      return null;
    }
    return step(
        row, row.kind, written, found, guarded, row.postponed == null ? NONE : row.postponed);
  }

  /** A row's first statement carries its guards, and a later one expects what the others wrote. */
  private Step detour(Row detour) {
    Row row = requireNonNull(detour.detouring);
    BitSet earlier = vacated(row, row.detours.indexOf(detour));
    return step(
        row,
        WriteKind.UPDATE,
        detour.written,
        withInterim(row, row.was, earlier),
        earlier.isEmpty() ? row.guarded : earlier,
        detour.written);
  }

  /** The statement that fills a row's postponed columns. The save itself has locked the row. */
  Step link(Row row) {
    return step(row, WriteKind.UPDATE, requireNonNull(row.postponed), row.now, NONE, NONE);
  }

  private Step step(
      Row row,
      WriteKind kind,
      BitSet written,
      @Nullable Object[] found,
      BitSet guarded,
      BitSet vacated) {
    BitSet checked = guarding || row.unlocked ? guarded : NONE;
    if (last == null
        || last.table != row.table
        || last.kind != kind
        || !last.written.equals(written)
        || !lastGuarded.equals(checked)
        || !hasGuardsFor(last, found)) {
      last = shape(row.table, kind, written, found, checked);
      lastGuarded = checked;
    }
    return new Step(row, last, found, vacated);
  }

  /** A NULL may need another guard than a value does. */
  private boolean hasGuardsFor(Shape shape, @Nullable Object[] found) {
    for (int column = lastGuarded.nextSetBit(0);
        column >= 0;
        column = lastGuarded.nextSetBit(column + 1)) {
      if (shape.table.guard(column, requireNonNull(found[column])) != shape.guard(column)) {
        return false;
      }
    }
    return true;
  }

  private Shape shape(
      TableMapping table,
      WriteKind kind,
      BitSet written,
      @Nullable Object[] found,
      BitSet guarded) {
    @Nullable Guard[] guards = new Guard[guarded.length()];
    for (int column = guarded.nextSetBit(0); column >= 0; column = guarded.nextSetBit(column + 1)) {
      Guard guard = table.guard(column, requireNonNull(found[column]));
      inexact |= !guard.exact();
      guards[column] = guard;
    }
    return SHAPES.get(table.caches, new Shape(table, kind, written, guards), same -> same);
  }

  /** The columns that a row has vacated by parking and by some of its detours. */
  private static BitSet vacated(Row row, int detours) {
    BitSet columns = row.parked == null ? NONE : row.parked;
    for (Row detour : row.detours.subList(0, detours)) {
      columns = union(columns, detour.written);
    }
    return columns;
  }

  private static @Nullable Object[] withInterim(
      Row row, @Nullable Object[] values, BitSet columns) {
    @Nullable Object[] copy = values.clone();
    columns.stream().forEach(column -> copy[column] = row.interim(column));
    return copy;
  }

  private static BitSet union(BitSet a, BitSet b) {
    BitSet both = (BitSet) a.clone();
    both.or(b);
    return both;
  }
}
