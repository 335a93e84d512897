package io.reldas.core.internal.sql;

/** A column of one mention of a table, under its exact name. */
public record Field(TableRef table, String column) {
  @Override
  public String toString() {
    return table + "." + column;
  }
}
