package io.reldas.core.internal.engine.h2;

import io.reldas.core.internal.engine.ColumnReader;
import io.reldas.core.internal.engine.ValueCodec;
import io.reldas.metadata.ValueType;
import io.reldas.metadata.internal.catalog.SqlType;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Collections;
import java.util.List;

/** H2's values. */
final class H2Codec extends ValueCodec {
  @Override
  public ColumnReader reader(SqlType type) {
    // DECFLOAT also holds NaN and the infinities.
    return type.name().equals("decfloat") ? parsing(type) : super.reader(type);
  }

  @Override
  public int paddedLength(SqlType type) {
    return type.name().equals("binary") ? type.precision() : 0;
  }

  /** H2 has no text form for arrays and rows, so theirs is the JSON that reading gives. */
  @Override
  public Object normalise(SqlType type, Object value) {
    return type.valueType() == ValueType.ARRAY && value instanceof String json
        ? JsonLists.parse(json)
        : super.normalise(type, value);
  }

  @Override
  public void bind(PreparedStatement statement, int index, SqlType type, Object value)
      throws SQLException {
    if (value instanceof List<?> fields && type.jdbcType() != Types.ARRAY) {
      bindRow(statement, index, fields);
    } else if (value instanceof String text
        && type.isPadded()
        && text.length() < type.precision()) {
      // An IN list is compared without padding, and would miss the row.
      statement.setString(index, text + " ".repeat(type.precision() - text.length()));
    } else {
      super.bind(statement, index, type, value);
    }
  }

  /** The driver takes a ROW value only as a result set of one row. */
  private void bindRow(PreparedStatement statement, int index, List<?> fields) throws SQLException {
    String select = "SELECT " + String.join(", ", Collections.nCopies(fields.size(), "?"));
    try (PreparedStatement row = statement.getConnection().prepareStatement(select)) {
      for (int i = 0; i < fields.size(); i++) {
        row.setObject(
            i + 1, fields.get(i) instanceof List<?> nested ? nested.toArray() : fields.get(i));
      }
      statement.setObject(index, row.executeQuery());
    }
  }
}
