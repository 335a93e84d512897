package io.reldas.core;

/** Which side of a conflict stands. */
public enum Resolution {
  /**
   * Ours: our value or deletion is saved over theirs, and rows that they deleted are inserted
   * again.
   */
  MINE,
  /** Theirs: our change is given up. */
  THEIRS
}
