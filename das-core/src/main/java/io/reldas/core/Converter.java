package io.reldas.core;

import io.reldas.DasException;
import io.reldas.graph.internal.value.Conversions;
import io.reldas.metadata.ValueType;
import java.util.List;
import java.util.function.Function;

/**
 * Converts between a column's values and a property's. Each class is one of {@link ValueType}'s or
 * an enum, so that a stored graph needs no class of yours to be restored. NULL is never converted.
 * The functions must be thread-safe; they need not be exact inverses, as guards use the column's
 * own value.
 */
public record Converter<C, P>(
    Class<C> columnClass,
    Class<P> propertyClass,
    Function<C, P> toProperty,
    Function<P, C> toColumn) {
  /** Checks the two classes. */
  public Converter {
    for (Class<?> given : List.of(columnClass, propertyClass)) {
      if (!given.isEnum() && Conversions.typeOf(given) == null) {
        throw new DasException(
            "A converter works between column value classes and enums; "
                + given.getName()
                + " is neither");
      }
    }
  }
}
