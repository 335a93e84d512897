package io.reldas.metadata.internal.catalog;

import org.jspecify.annotations.Nullable;

/**
 * A table's exact name.
 *
 * @param schema its schema (on MariaDB, its database); null where the connection finds the table
 *     without one
 */
public record TableName(@Nullable String schema, String name) {
  @Override
  public String toString() {
    return schema == null ? name : schema + "." + name;
  }
}
