package io.reldas.pdo;

import org.jspecify.annotations.Nullable;

/** A type of your own that can be bound to a placeholder. */
@FunctionalInterface
public interface SqlValue {
  /** The value to send in its place. */
  @Nullable Object toSqlValue();
}
