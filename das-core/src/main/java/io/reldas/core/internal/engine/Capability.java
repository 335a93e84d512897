package io.reldas.core.internal.engine;

/** A way in which engines differ, where the code outside them has to take another path. */
public enum Capability {
  /** An INSERT can take several rows and return their columns. */
  RETURNING,
  /** An INSERT that returns anything needs the right to select the columns that it writes. */
  RETURNING_SELECTS_WRITTEN,
  /** An INSERT may return columns that the user may not select. */
  RETURNS_UNSELECTABLE,
  /**
   * An INSERT can take several rows without returning them. Their identity values rise in their
   * order, from the one that the driver reports.
   */
  NUMBERS_ROWS_IN_ORDER,
  /** A row can be deleted, or take another key, while it refers to itself. */
  RELEASES_SELF_REFERENCES,
  /** ON UPDATE CASCADE also works from one row to another of the same table. */
  CASCADES_WITHIN_TABLE,
  /** An UPDATE that finds its row but changes nothing in it may count 0. */
  MAY_COUNT_CHANGED_ROWS,
  /** Many rows are written fastest by locking and comparing them first, then listing their keys. */
  WRITES_BY_KEY_LIST,
  /** A locking read may leave out rows that the user can see but not update. */
  HIDES_ROWS_FROM_LOCKS,
  /** A plain read in a transaction may give an older row than a write would find. */
  READS_BEHIND_WRITES,
  /** A savepoint can be released, or else the driver reports that as an unsupported feature. */
  RELEASES_SAVEPOINTS,
  /** A result stays open while another query runs in auto-commit. */
  KEEPS_RESULTS_OPEN,
  /** Results are streamed only inside a transaction. */
  STREAMS_ONLY_IN_TRANSACTION,
  /** A prepared query whose result has changed fails, instead of being planned anew. */
  KEEPS_OUTDATED_STATEMENTS,
  /** A column can hold a value of another type than it declares. */
  LOOSE_TYPES,
  /** {@code *} lists the right side of a RIGHT JOIN with USING before the left. */
  LISTS_RIGHT_SIDE_FIRST,
  /** The table that the driver names for a result column is its source in every row. */
  NAMES_TRUE_ORIGINS
}
