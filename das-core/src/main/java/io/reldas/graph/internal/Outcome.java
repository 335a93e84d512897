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

  /** A row's key and some of its other slots. */
  public record OtherRow(NodeType type, @Nullable Object[] slots) {}

  /** An outcome in which every row was stored as sent. */
  public Outcome(int rows) {
    stored = new Object[rows][];
  }
}
