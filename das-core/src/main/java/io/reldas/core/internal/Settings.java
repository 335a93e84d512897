package io.reldas.core.internal;

import io.reldas.DasException;
import io.reldas.core.Converter;
import io.reldas.core.SetBasedWrites;
import io.reldas.graph.internal.NodeType;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A service's validated settings; see the builder for what each means.
 *
 * @param converters by {@link #converterKey}
 */
public record Settings(
    boolean receipts,
    int maxRetries,
    long maxRows,
    boolean allowNonTransactional,
    boolean traceValues,
    SetBasedWrites setBasedWrites,
    Duration catalogLifetime,
    int timeoutSeconds,
    Map<String, Converter<?, ?>> converters) {

  /** A time-out in JDBC's whole seconds, rounded up. */
  public static int seconds(Duration timeout) {
    if (timeout == null || timeout.isNegative() || timeout.isZero() || timeout.toDays() > 20) {
      throw new DasException("A timeout must be above zero and at most 20 days: " + timeout);
    }
    return (int) timeout.plusNanos(999_999_999).toSeconds();
  }

  /** The key of a column's converter, from "type.property". */
  public static String converterKey(String property) {
    return property.toLowerCase(Locale.ROOT);
  }

  /** Whether this many UPDATEs or DELETEs are worth a set-based statement. */
  public boolean isBulk(long rows) {
    return switch (setBasedWrites) {
      case ALWAYS -> rows > 1;
      // With fewer, a driver's batch is as fast, and PostgreSQL may prefer scanning to the index.
      case AUTO -> rows >= 32;
      case NEVER -> false;
    };
  }

  /** The converter of a column, or null. */
  public @Nullable Converter<?, ?> converter(NodeType type, int slot) {
    return converters.isEmpty()
        ? null
        : converters.get(converterKey(type.getName() + "." + type.column(slot).propertyName()));
  }
}
