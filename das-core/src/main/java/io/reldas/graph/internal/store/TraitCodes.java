package io.reldas.graph.internal.store;

import io.reldas.graph.internal.value.ColumnTraits;
import io.reldas.metadata.ValueType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Column traits as one byte each; 0 for none. */
final class TraitCodes {
  /** Part of the format: new kinds go at the end. */
  private static final List<ValueType> TYPES =
      List.of(
          ValueType.ANY,
          ValueType.STRING,
          ValueType.BOOLEAN,
          ValueType.INT,
          ValueType.LONG,
          ValueType.BIG_INTEGER,
          ValueType.DECIMAL,
          ValueType.FLOAT,
          ValueType.DOUBLE,
          ValueType.BYTES,
          ValueType.DATE,
          ValueType.TIME,
          ValueType.TIME_TZ,
          ValueType.TIMESTAMP,
          ValueType.TIMESTAMP_TZ,
          ValueType.UUID,
          ValueType.ARRAY);

  private static final int FIXED_SCALE = 0x20;
  private static final int NUMERIC_BOOLEAN = 0x40;
  private static final int CONVERTED = 0x80;

  private TraitCodes() {}

  static void write(@Nullable ColumnTraits traits, Output out) {
    out.octet(
        traits == null
            ? 0
            : (TYPES.indexOf(traits.type()) + 1)
                | (traits.fixedScale() ? FIXED_SCALE : 0)
                | (traits.numericBoolean() ? NUMERIC_BOOLEAN : 0)
                | (traits.converted() ? CONVERTED : 0));
  }

  static @Nullable ColumnTraits read(Input in) {
    int code = in.octet();
    if (code == 0) {
      return null;
    }
    int type = (code % FIXED_SCALE) - 1;
    in.require(type >= 0 && type < TYPES.size(), "a column is of no known kind");
    return new ColumnTraits(
        TYPES.get(type),
        (code & FIXED_SCALE) != 0,
        (code & NUMERIC_BOOLEAN) != 0,
        (code & CONVERTED) != 0);
  }
}
