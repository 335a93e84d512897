package io.reldas.pdo;

/** Where a fetch moves a scrollable cursor. */
public enum Orientation {
  NEXT,
  PRIOR,
  FIRST,
  LAST,
  /** To the row numbered by the offset, from 1; a negative offset counts from the end. */
  ABSOLUTE,
  /** By the offset from the current row. */
  RELATIVE
}
