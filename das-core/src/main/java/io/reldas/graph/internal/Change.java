package io.reldas.graph.internal;

import io.reldas.graph.ChangeType;
import io.reldas.graph.internal.value.Values;
import org.jspecify.annotations.Nullable;

/** What the database holds for an object that has been touched. */
final class Change {
  final Node node;

  /** The column values as read; null for an object that has no row. */
  final @Nullable Object @Nullable [] original;

  /** Tells created objects apart, and is never reused within a graph. */
  final long serial;

  /** The list that the row's parent key puts it in; null for an object that has no row. */
  @Nullable ChildList home;

  /** A record of an object's state in the database. */
  Change(Node node, @Nullable Object @Nullable [] original, @Nullable ChildList home, long serial) {
    this.node = node;
    this.original = original;
    this.home = home;
    this.serial = serial;
  }

  /** The net change to the row itself, whatever happened to its lists. */
  ChangeType type() {
    if (original == null) {
      return node.live ? ChangeType.ADDITION : ChangeType.NONE;
    }
    if (!node.live) {
      return ChangeType.DELETION;
    }
    for (int slot = 0; slot < original.length; slot++) {
      if (!Values.same(original[slot], node.slots[slot])) {
        return ChangeType.MODIFICATION;
      }
    }
    return node.list() == home ? ChangeType.NONE : ChangeType.MODIFICATION;
  }
}
