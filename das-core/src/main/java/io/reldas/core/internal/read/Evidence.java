package io.reldas.core.internal.read;

/** Why a result column is taken for a column of the model, which decides how far it is trusted. */
enum Evidence {
  /** The query's text shows it, and the driver does not say otherwise. */
  PROVEN,
  /** USING made it equal to this column, in the rows where the column's table has a row. */
  MERGED,
  /** The user said so: by a specifier, a label, or a read-only column that the table lacks. */
  STATED,
  /**
   * The driver names the column, but its value may be another row's, as in a self-join that a
   * procedure hides. The value is read again by key.
   */
  REPORTED,
  /** Only its name matches. The query is refused unless the table holds the same value. */
  NAMED;

  /** Whether the table has to be asked. */
  boolean needsCheck() {
    return this == REPORTED || this == NAMED;
  }
}
