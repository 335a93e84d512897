package io.reldas.pdo;

/** What a failed call does. In every mode the error is also kept for {@code errorInfo()}. */
public enum ErrorMode {
  /** Returns the call's failure value. */
  SILENT,
  /** Tells the {@link Attribute#WARNING_HANDLER}, then returns the call's failure value. */
  WARNING,
  /** Throws a {@link PdoException}. */
  EXCEPTION
}
