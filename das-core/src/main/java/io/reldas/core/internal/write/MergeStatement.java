package io.reldas.core.internal.write;

import io.reldas.core.internal.plan.Row;
import io.reldas.core.internal.plan.Shape;
import io.reldas.core.internal.plan.Step;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * H2's set-based form of an UPDATE or DELETE: a MERGE from an array per input. H2 takes the arrays'
 * rows in order, and tests the guards once it has locked the row that the key found.
 */
final class MergeStatement implements ManyRows {
  private static final int MAX_ROWS = 2_000;

  private final Shape shape;

  MergeStatement(Shape shape) {
    this.shape = shape;
  }

  /** An array gives all its elements one type, which leaves only these as they were. */
  static boolean suits(Shape shape) {
    return IntStream.range(0, shape.inputs.length)
        .mapToObj(shape::column)
        .allMatch(
            column ->
                switch (column.facts.type().valueType()) {
                  case INT, LONG, BOOLEAN, DOUBLE, DATE, TIME, TIMESTAMP, UUID -> true;
                  case DECIMAL -> column.traits.fixedScale();
                  case STRING -> column.facts.type().jdbcType() == Types.VARCHAR;
                  default -> false;
                });
  }

  @Override
  public int maxRows() {
    return MAX_ROWS;
  }

  @Override
  public String sql(int rows) {
    IntFunction<String> column = input -> "t." + shape.column(input).quoted;
    IntFunction<String> value = input -> "v.c" + input;
    return "MERGE INTO "
        + shape.table.quoted
        + " AS t USING UNNEST("
        + Shape.join(0, shape.inputs.length, input -> "?", ", ")
        + ") AS v("
        + Shape.join(0, shape.inputs.length, input -> "c" + input, ", ")
        + ") ON "
        + shape.keyMatch(column, value)
        + " WHEN MATCHED"
        + shape.andGuards(column, value)
        + " THEN "
        + (shape.kind == Row.Kind.DELETE ? "DELETE" : "UPDATE SET " + shape.assignments(value));
  }

  @Override
  public void bind(PreparedStatement statement, List<Step> steps, StatementCache cache)
      throws SQLException {
    @Nullable Object[][] inputs = cache.byInput(steps);
    for (int input = 0; input < inputs.length; input++) {
      statement.setObject(input + 1, inputs[input]);
    }
  }
}
