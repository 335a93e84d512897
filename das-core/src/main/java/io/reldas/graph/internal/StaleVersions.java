package io.reldas.graph.internal;

import static java.util.Objects.requireNonNull;

import io.reldas.graph.internal.value.ShownAndStored;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.Check;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether an object's edits were made to another version of its row than the graph read.
 *
 * <p>A version in a JSON document says which row the document's author saw; it is never a value to
 * write. If it differs from the graph's, it is put in the slot wrapped in a {@link ShownAndStored}
 * pair, which marks the object as stale. A program's {@code set} never makes such a pair, and the
 * stored form keeps it, so the mark lasts until the edit is undone or settled. A version that a
 * program sets is stale only if it is lower than the one that was read.
 */
public final class StaleVersions {
  private StaleVersions() {}

  /** The slot of the version that an object's row was read with, or -1. */
  public static int slotOf(Node node) {
    return slotOf(node.type(), node.baseline());
  }

  private static int slotOf(NodeType type, @Nullable Object @Nullable [] baseline) {
    Check check = baseline == null || type.isRoot() ? null : type.table().check();
    if (baseline == null || check == null || check.kind() != Check.Kind.VERSION) {
      return -1;
    }
    int slot = check.columns().get(0).index();
    return baseline[slot] == null ? -1 : slot;
  }

  /** Records the version that a document gives an object which has a row. */
  public static void claim(Node node, Object version) {
    @Nullable Object[] baseline = requireNonNull(node.baseline());
    int slot = slotOf(node.type(), baseline);
    Object shown = requireNonNull(Values.shown(version));
    boolean current = Values.same(Values.shown(baseline[slot]), shown);
    node.graph()
        .values
        .assign(
            node,
            slot,
            current
                ? baseline[slot]
                : shown == Values.NULL ? shown : new ShownAndStored(shown, shown));
  }

  /** The slot of a row's version if that is stale, or -1. */
  public static int staleSlot(RowChange row) {
    int slot = slotOf(row.node().type(), row.before());
    if (slot < 0) {
      return -1;
    }
    Object read = requireNonNull(row.before())[slot];
    Object given = row.after() == null ? row.node().slots[slot] : row.after()[slot];
    if (given == null || Values.same(read, given)) {
      return -1;
    }
    return given instanceof ShownAndStored
            || given == Values.NULL
            || goesBack(Values.shown(read), given)
        ? slot
        : -1;
  }

  private static boolean goesBack(@Nullable Object read, Object given) {
    if (read instanceof Number && given instanceof Number) {
      return !(given instanceof Double || given instanceof Float)
          && new BigDecimal(given.toString()).compareTo(new BigDecimal(read.toString())) < 0;
    }
    if (read instanceof OffsetDateTime then && given instanceof OffsetDateTime now) {
      return now.isBefore(then);
    }
    return read instanceof LocalDateTime then
        && given instanceof LocalDateTime now
        && now.isBefore(then);
  }
}
