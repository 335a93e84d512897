package io.reldas.graph.internal;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the database held at the end of a save, beyond what was sent. */
public final class Outcome {
  /** By row of the change set: the slots whose stored value may differ from the one sent. */
  public final @Nullable Object[] @Nullable [] stored;

  /**
   * Rows that the save did not write: those its triggers changed, and parents that others chose.
   */
  public final List<OtherRow> others = new ArrayList<>();

  /** The keys of rows that the save did not write, and that its cascades or triggers deleted. */
  public final List<OtherRow> gone = new ArrayList<>();

  /** A row's key and some of its other slots. */
  public record OtherRow(NodeType type, @Nullable Object[] slots) {
    /** An object's key alone. */
    public static OtherRow keyOf(Node node) {
      @Nullable Object[] slots = new Object[node.type().width];
      for (int slot : node.type().key) {
        slots[slot] = node.slots[slot];
      }
      return new OtherRow(node.type(), slots);
    }
  }

  /** An outcome in which every row was stored as sent. */
  public Outcome(int rows) {
    stored = new Object[rows][];
  }
}
