package io.reldas.core.internal.write;

import io.reldas.core.internal.plan.Shape;
import io.reldas.core.internal.plan.Step;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;

/** An INSERT with a list of VALUES, which every engine that returns inserted rows takes. */
record InsertStatement(Shape shape) implements ManyRows {
  private static final int MAX_ROWS = 250;

  @Override
  public int maxRows() {
    return Math.min(MAX_ROWS, shape.table.dialect.maxParameters() / shape.inputs.length);
  }

  @Override
  public String sql(int rows) {
    return rows == 1 ? shape.sql() : shape.insert(rows);
  }

  @Override
  public void bind(PreparedStatement statement, List<Step> steps, StatementCache cache)
      throws SQLException {
    int index = 1;
    for (Step step : steps) {
      index = cache.bind(statement, index, step);
    }
  }
}
