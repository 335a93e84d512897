package io.reldas.core;

/** When many rows are written by one statement. The guarantees are the same either way. */
public enum SetBasedWrites {
  /** Where it is faster. */
  AUTO,
  /** Wherever the engine allows, from two rows up. */
  ALWAYS,
  /** Never: one statement per row, sent in batches. */
  NEVER
}
