package io.reldas.pdo.internal.drivers;

/** A driver whose JDBC driver may be unable to execute a prepared statement a second time. */
public interface SpentStatements {
  /** Whether a statement has to be prepared anew for each execution. */
  boolean spendsStatements();
}
