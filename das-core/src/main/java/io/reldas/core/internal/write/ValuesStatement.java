package io.reldas.core.internal.write;

import io.reldas.core.internal.plan.Row;
import io.reldas.core.internal.plan.Shape;
import io.reldas.core.internal.plan.Step;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;

/** SQLite's set-based form of an UPDATE or DELETE: a join with a list of VALUES. */
final class ValuesStatement implements ManyRows {
  /** A longer list costs more to prepare than it saves. */
  private static final int MAX_ROWS = 100;

  private final Shape shape;

  ValuesStatement(Shape shape) {
    this.shape = shape;
  }

  @Override
  public int maxRows() {
    return Math.min(MAX_ROWS, shape.table.dialect.maxParameters() / shape.inputs.length);
  }

  @Override
  public String sql(int rows) {
    IntFunction<String> column = input -> "t." + shape.column(input).quoted;
    IntFunction<String> value = input -> "v.column" + (input + 1);
    String row = "(" + Shape.join(0, shape.inputs.length, input -> "?", ", ") + ")";
    String values = "(VALUES " + String.join(", ", Collections.nCopies(rows, row)) + ") AS v";
    String target = shape.table.quoted + " AS t";
    String where = " WHERE " + shape.keyMatch(column, value) + shape.andGuards(column, value);
    if (shape.kind == Row.Kind.UPDATE) {
      return "UPDATE " + target + " SET " + shape.assignments(value) + " FROM " + values + where;
    }
    // DELETE takes no join. CROSS keeps the list as the outer loop.
    return "DELETE FROM "
        + shape.table.quoted
        + " WHERE ("
        + Shape.join(shape.firstKey, shape.firstGuard, input -> shape.column(input).reference, ", ")
        + ") IN (SELECT "
        + Shape.join(shape.firstKey, shape.firstGuard, column, ", ")
        + " FROM "
        + values
        + " CROSS JOIN "
        + target
        + where
        + ")";
  }

  @Override
  public void bind(PreparedStatement statement, List<Step> steps, StatementCache cache)
      throws SQLException {
    int index = 1;
    for (Step step : steps) {
      for (int input = 0; input < shape.inputs.length; input++) {
        cache.bind(statement, index++, step, input);
      }
    }
  }
}
