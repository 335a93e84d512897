package io.reldas.pdo;

/** The letter case of fetched column names. */
public enum ColumnCase {
  NATURAL,
  LOWER,
  UPPER
}
