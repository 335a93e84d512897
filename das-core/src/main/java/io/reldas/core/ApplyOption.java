package io.reldas.core;

/** An option of one save. */
public enum ApplyOption {
  /**
   * Saves despite other writers' changes if none overlaps with ours, and takes theirs into the
   * written objects. A value computed from a column that they changed is not noticed.
   */
  MERGE
}
