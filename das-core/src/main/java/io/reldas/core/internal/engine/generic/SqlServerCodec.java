package io.reldas.core.internal.engine.generic;

import io.reldas.core.internal.engine.ValueCodec;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;

/**
 * SQL Server's older time types round to 1/300 of a second or to the minute, so they are read back.
 */
final class SqlServerCodec extends ValueCodec {
  @Override
  public boolean storesExactly(ColumnFacts column, Object value) {
    return !column.type().name().endsWith("datetime") && super.storesExactly(column, value);
  }
}
