package io.reldas.core.internal.read;

import io.reldas.graph.internal.Graph;
import java.time.temporal.Temporal;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a query.
 *
 * @param values a list or a map by name; null for SQL that is sent as it is
 * @param target the graph to load into, or null for a new one
 * @param maxRows 0 for the service's limit
 * @param timeoutSeconds 0 for none
 */
public record QuerySpec(
    String sql,
    @Nullable Object values,
    List<String> specifier,
    @Nullable Graph target,
    long maxRows,
    int timeoutSeconds) {
  /**
   * Whether binding the values leaves them fit to be bound again, as it does not leave a stream.
   */
  boolean isRepeatable() {
    return isRepeatable(values);
  }

  private static boolean isRepeatable(@Nullable Object value) {
    if (value == null || value instanceof Number || value instanceof String) {
      return true;
    }
    if (value instanceof Collection<?> items) {
      for (Object item : items) {
        if (!isRepeatable(item)) {
          return false;
        }
      }
      return true;
    }
    if (value instanceof Map<?, ?> named) {
      return isRepeatable(named.values());
    }
    return value instanceof Boolean
        || value instanceof UUID
        || value instanceof Enum<?>
        || value instanceof byte[]
        || value instanceof Temporal;
  }
}
