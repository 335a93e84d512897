package io.reldas.core.internal.engine.h2;

import io.reldas.core.internal.engine.RowStatement;
import io.reldas.core.internal.engine.SetStatement;
import io.reldas.core.internal.engine.ValueCodec;
import io.reldas.core.internal.engine.WriteKind;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * H2's set-based form of an UPDATE or DELETE: a MERGE from an array per input. H2 takes the arrays'
 * rows in order, and tests the guards once it has locked the row that the key found.
 */
final class MergeStatement implements SetStatement {
  private static final int MAX_ROWS = 2_000;

  private final RowStatement single;

  MergeStatement(RowStatement single) {
    this.single = single;
  }

  /** An array gives all its elements one type, which leaves only these as they were. */
  static boolean suits(RowStatement single, ValueCodec codec) {
    return IntStream.range(0, single.inputCount())
        .mapToObj(single::column)
        .allMatch(
            column ->
                switch (column.facts().type().valueType()) {
                  case INT, LONG, BOOLEAN, DOUBLE, DATE, TIME, TIMESTAMP, UUID -> true;
                  case DECIMAL -> codec.hasFixedScale(column.facts().type());
                  case STRING -> column.facts().type().jdbcType() == Types.VARCHAR;
                  default -> false;
                });
  }

  @Override
  public int maxRows() {
    return MAX_ROWS;
  }

  @Override
  public String sql(int rows) {
    IntFunction<String> column = input -> "t." + single.column(input).quoted();
    IntFunction<String> value = input -> "v.c" + input;
    return "MERGE INTO "
        + single.target()
        + " AS t USING UNNEST("
        + RowStatement.join(0, single.inputCount(), input -> "?", ", ")
        + ") AS v("
        + RowStatement.join(0, single.inputCount(), input -> "c" + input, ", ")
        + ") ON "
        + single.keyMatch(column, value)
        + " WHEN MATCHED"
        + single.andGuards(column, value)
        + " THEN "
        + (single.kind() == WriteKind.DELETE
            ? "DELETE"
            : "UPDATE SET " + single.assignments(value));
  }

  @Override
  public void bind(PreparedStatement statement, @Nullable Object[][] inputs) throws SQLException {
    for (int input = 0; input < inputs.length; input++) {
      statement.setObject(input + 1, inputs[input]);
    }
  }
}
