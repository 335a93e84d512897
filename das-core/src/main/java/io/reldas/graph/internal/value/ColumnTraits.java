package io.reldas.graph.internal.value;

import io.reldas.metadata.ValueType;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * What reading a column has shown about its values.
 *
 * @param fixedScale whether the column gives all its decimals one scale, so that 1.5 is 1.50
 * @param numericBoolean whether a boolean column is really a small integer
 * @param converted whether the values came through a user's converter
 */
public record ColumnTraits(
    ValueType type, boolean fixedScale, boolean numericBoolean, boolean converted) {

  /** The value in the class that the column uses. */
  public Object fit(Object value) {
    if (numericBoolean && Conversions.tryConvert(value, ValueType.BOOLEAN) == null) {
      return Conversions.convert(value, ValueType.INT);
    }
    return Conversions.convert(value, type);
  }

  /** Whether storing a fitted value would leave a slot's column as it is. */
  public boolean holds(@Nullable Object slot, Object value) {
    Object held = Values.shown(slot);
    if (fixedScale && held instanceof BigDecimal a && value instanceof BigDecimal b) {
      return a.compareTo(b) == 0;
    }
    return Values.same(held, value);
  }
}
