package io.reldas.core.internal.engine.generic;

import io.reldas.core.internal.engine.ValueCodec;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.internal.catalog.SqlType;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Set;

/** Binds the types that Oracle's driver would otherwise send as VARCHAR2 or NUMBER. */
final class OracleCodec extends ValueCodec {
  /** The driver's type for text that is compared as CHAR is, whatever its padding. */
  private static final int FIXED_CHAR = 999;

  private static final Set<String> BINARY_FLOATS = Set.of("binary_float", "binary_double");

  @Override
  public void bind(PreparedStatement statement, int index, SqlType type, Object value)
      throws SQLException {
    if (value instanceof String text && type.isPadded()) {
      // A value of only spaces was read as empty text, which Oracle would take for NULL.
      statement.setObject(index, text.isEmpty() ? " " : text, FIXED_CHAR);
    } else if (value != Values.NULL && BINARY_FLOATS.contains(type.name())) {
      statement.setObject(index, value, type.jdbcType());
    } else {
      super.bind(statement, index, type, value);
    }
  }
}
