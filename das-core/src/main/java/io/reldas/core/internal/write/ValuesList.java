package io.reldas.core.internal.write;

import io.reldas.core.internal.engine.SetStatement;
import io.reldas.core.internal.engine.ValueCodec;
import io.reldas.core.internal.plan.Shape;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** An INSERT with a list of VALUES, for engines and cases that have no faster form. */
record ValuesList(Shape shape) implements SetStatement {
  private static final int MAX_ROWS = 250;

  @Override
  public int maxRows() {
    return Math.min(MAX_ROWS, shape.table.engine.maxParameters() / shape.inputs.length);
  }

  @Override
  public String sql(int rows) {
    return rows == 1 ? shape.sql() : shape.insert(rows);
  }

  @Override
  public void bind(PreparedStatement statement, @Nullable Object[][] inputs) throws SQLException {
    int index = 1;
    for (int row = 0; inputs.length > 0 && row < inputs[0].length; row++) {
      for (int input = 0; input < inputs.length; input++) {
        index =
            shape.column(input).bindValue(statement, index, ValueCodec.orNull(inputs[input][row]));
      }
    }
  }
}
