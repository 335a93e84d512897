package io.reldas.core.internal.engine.generic;

import io.reldas.core.internal.engine.ColumnReader;
import io.reldas.core.internal.engine.ValueCodec;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.internal.catalog.SqlType;
import java.time.temporal.Temporal;

/**
 * DB2's driver fails if it is asked for a NULL as a java.time class, so NULL is ruled out first.
 */
final class Db2Codec extends ValueCodec {
  @Override
  public ColumnReader reader(SqlType type) {
    ColumnReader usual = super.reader(type);
    return Temporal.class.isAssignableFrom(type.valueType().javaClass())
        ? (row, i) -> row.getObject(i) == null ? Values.NULL : usual.read(row, i)
        : usual;
  }
}
