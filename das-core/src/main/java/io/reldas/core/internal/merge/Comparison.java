package io.reldas.core.internal.merge;

import static java.util.Objects.requireNonNull;

import io.reldas.core.Conflict;
import io.reldas.core.internal.mapping.MappedColumn;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.RowChange;
import io.reldas.graph.internal.StaleVersions;
import io.reldas.graph.internal.StoredRows;
import io.reldas.graph.internal.value.ConversionException;
import io.reldas.graph.internal.value.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One row three ways: as it was read, as we want it, and as the database has it now. */
public final class Comparison {
  public final TableMapping table;
  public final RowChange ours;

  /** In the database's values; null if the row is gone. */
  public final @Nullable Object @Nullable [] theirs;

  public final BitSet changedByThem = new BitSet();

  /** The columns that both sides changed, to different ends. */
  public final BitSet overlapping = new BitSet();

  private final BitSet changedByUs = new BitSet();
  private final @Nullable Object[] before;

  /** Compares a row that existed. */
  public Comparison(TableMapping table, RowChange ours, @Nullable Object @Nullable [] theirs) {
    this.table = table;
    this.ours = ours;
    this.theirs = theirs;
    this.before = requireNonNull(ours.before());
    @Nullable Object[] after = ours.after();
    for (int slot = 0; slot < table.type.width; slot++) {
      changedByUs.set(
          slot, after != null && after[slot] != null && !Values.same(before[slot], after[slot]));
      Object stored = theirs == null ? null : theirs[slot];
      Object original = before[slot];
      if (stored != null
          && original != null
          && (after == null || after[slot] != null || Link.contains(table.rules.checked, slot))) {
        MappedColumn column = table.column(slot);
        changedByThem.set(slot, !column.isSame(column.original(original), stored));
      }
    }
    if (!changedByThem.isEmpty()) {
      findOverlap();
    }
    // Edits made to an older version than the graph read conflict with the change in between.
    int stale = theirs == null ? -1 : StaleVersions.staleSlot(ours);
    if (stale >= 0) {
      changedByThem.set(stale);
      overlapping.set(stale);
    }
  }

  /** Whether the other side gave the row another parent. */
  public boolean movedByThem() {
    return changedByThem.stream().anyMatch(table.type::isHidden);
  }

  /** Marks the other side's move of this row as a conflict. */
  public void overlapOnPlace() {
    changedByThem.stream().filter(table.type::isHidden).forEach(overlapping::set);
  }

  /**
   * Declares an overlap where they made the row refer to objects that we deleted, and returns
   * those.
   */
  public List<Node> overlapOnDeletedTargets(StoredRows stored) {
    List<Node> deleted = new ArrayList<>();
    for (Link link : theirs == null ? List.<Link>of() : table.type.links) {
      boolean repointed =
          !link.containment && Arrays.stream(link.columns).anyMatch(changedByThem::get);
      Node target =
          repointed ? stored.target(link, Values.key(requireNonNull(theirs), link.columns)) : null;
      if (target != null && !target.isLive()) {
        Arrays.stream(link.columns).filter(changedByThem::get).forEach(overlapping::set);
        deleted.add(target);
      }
    }
    return deleted;
  }

  /** The database's value of a column, as a slot holds it. */
  public Object theirSlot(int slot) {
    return table.column(slot).toSlot(requireNonNull(requireNonNull(theirs)[slot]));
  }

  /** Some slots with the other side's values in the given columns. */
  public @Nullable Object[] withTheirs(@Nullable Object[] slots, BitSet columns) {
    @Nullable Object[] merged = Arrays.copyOf(slots, table.type.width);
    columns.stream().forEach(slot -> merged[slot] = theirSlot(slot));
    return merged;
  }

  /** The report of this row, listing every column that either side changed or only the overlap. */
  public Conflict conflict(boolean overlapOnly) {
    BitSet listed = (BitSet) (overlapOnly && theirs != null ? overlapping : changedByThem).clone();
    if (!overlapOnly || theirs == null) {
      listed.or(changedByUs);
    }
    return Conflicts.of(
        ours,
        theirs == null ? Conflict.Kind.DELETED : Conflict.Kind.CHANGED,
        listed.stream().mapToObj(this::column).toList());
  }

  private Conflict.Column column(int slot) {
    Object stored = theirs == null || theirs[slot] == null ? null : theirSlot(slot);
    return Conflicts.column(ours, slot, stored, theirs == null || overlapping.get(slot));
  }

  private void findOverlap() {
    if (ours.after() == null) {
      overlapping.or(changedByThem);
      return;
    }
    // A changed version may stand for a change to a column that we set without reading it.
    if (table.rules.version() >= 0 && changedByThem.get(table.rules.version())) {
      changedByUs.stream()
          .filter(slot -> before[slot] == null && !agrees(slot))
          .forEach(changedByThem::set);
    }
    changedByThem.stream().forEach(slot -> markIfBothChanged(new int[] {slot}));
    // Half of our foreign key with half of theirs would point at a row that neither side chose.
    table.type.links.forEach(link -> markIfBothChanged(link.columns));
    markIfBothChanged(IntStream.range(0, table.type.width).filter(table.type::isHidden).toArray());
  }

  private void markIfBothChanged(int[] unit) {
    if (Arrays.stream(unit).anyMatch(changedByThem::get)
        && Arrays.stream(unit).anyMatch(changedByUs::get)
        && !Arrays.stream(unit).allMatch(this::agrees)) {
      Arrays.stream(unit)
          .filter(slot -> changedByThem.get(slot) || changedByUs.get(slot))
          .forEach(overlapping::set);
    }
  }

  /** Whether our value of a column is the one that the database now has. */
  boolean agrees(int slot) {
    Object wanted = requireNonNull(ours.after())[slot];
    Object stored = requireNonNull(theirs)[slot];
    try {
      return wanted == null
          || stored == null
          || (changedByUs.get(slot)
              ? table.column(slot).isSame(table.column(slot).toColumn(wanted), stored)
              : !changedByThem.get(slot));
    } catch (ConversionException doesNotFit) {
      return false;
    }
  }
}
