package io.reldas.graph.internal;

/**
 * Stands for a key value that the database has yet to generate. It sits in its owner's key slot and
 * is copied into the foreign keys that point there, so links to new rows are by value like all
 * others. It equals only itself.
 */
public final class PendingKey {
  public final Node owner;
  public final int slot;

  /** A placeholder for one key slot of a new object. */
  public PendingKey(Node owner, int slot) {
    this.owner = owner;
    this.slot = slot;
  }

  @Override
  public String toString() {
    return "<key of new " + owner.type().getName() + ">";
  }
}
