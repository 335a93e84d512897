package io.reldas.pdo.driver;

/** Ways in which an engine or its JDBC driver differs from the plain case. */
public enum Quirk {
  /** One execution can give several results, reached by {@code nextRowset}. */
  ROW_SETS,
  /** Of several statements in one execution, the last gives the result. */
  LAST_RESULT_ONLY,
  /** A buffered result scrolls at no cost, so {@code rowCount} can count its rows. */
  COUNTS_SELECTED_ROWS,
  /** Rows are read in portions only inside a transaction. */
  STREAMS_IN_TRANSACTION,
  /** The last generated key is forgotten at the next statement. */
  FORGETS_INSERT_ID,
  /** Other statements can run while an unbuffered result is open. */
  INTERLEAVES,
  /** A failed commit can leave the transaction open, to be repaired or rolled back. */
  FAILED_COMMIT_STAYS_OPEN,
  /**
   * Isolation and read-only are set by a transaction's first statement, which a pooler cannot part
   * from it.
   */
  SET_TRANSACTION
}
