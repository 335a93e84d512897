package io.reldas.graph.internal;

import org.jspecify.annotations.Nullable;

/**
 * One row of a save, as it stood when the save began.
 *
 * @param before the row as read, which the graph may share and so is only to be read; null for an
 *     insert
 * @param after the row as wanted; null for a delete
 * @param list where the object then was; null for a delete
 */
public record RowChange(
    Node node,
    @Nullable Object @Nullable [] before,
    @Nullable Object @Nullable [] after,
    @Nullable ChildList list) {

  /** An object's row as it was read and as it is now, both copied. */
  public static RowChange of(Node node) {
    return new RowChange(
        node, node.storedRow(), node.live ? node.columns() : null, node.live ? node.list() : null);
  }
}
