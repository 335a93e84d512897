package io.reldas.pdo.driver;

/** What the server last said about the connection's transaction. */
public enum TransactionState {
  /** No transaction has started on the server. */
  IDLE,
  /** A transaction is open. */
  OPEN,
  /** A transaction is open but can only be rolled back. */
  FAILED,
  /** The JDBC driver does not tell. */
  UNKNOWN
}
