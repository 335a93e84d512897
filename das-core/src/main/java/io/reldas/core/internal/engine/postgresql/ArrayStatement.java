package io.reldas.core.internal.engine.postgresql;

import static java.util.Objects.requireNonNull;

import io.reldas.core.internal.engine.RowStatement;
import io.reldas.core.internal.engine.SetStatement;
import io.reldas.core.internal.engine.SqlColumn;
import io.reldas.metadata.ValueType;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * PostgreSQL's set-based form of a statement: one statement for many rows, with an array of values
 * per input, so that its text and its number of parameters do not depend on how many there are.
 *
 * <p>The arrays must be the outer side of a nested loop: only then are rows locked in key order,
 * and in linear time. No SQL forces that, so two things steer the planner. {@code = ANY} rules out
 * hash and merge joins. And the arrays and a LIMIT of NULL stand in subqueries, which it cannot see
 * into, so it expects one row and finds each as it would for a single statement.
 */
final class ArrayStatement implements SetStatement {
  private static final int MAX_ROWS = 20_000;

  private final RowStatement single;

  ArrayStatement(RowStatement single) {
    this.single = single;
  }

  @Override
  public int maxRows() {
    return MAX_ROWS;
  }

  @Override
  public String sql(int rows) {
    // In a select list the arrays are read side by side; in FROM each would be stored first.
    String values =
        "(SELECT "
            + RowStatement.join(
                0,
                single.inputCount(),
                input ->
                    "unnest((SELECT ?::" + elementType(single.column(input)) + "[])) AS c" + input,
                ", ")
            + " LIMIT (SELECT NULL::bigint)) AS v";
    String target = single.target() + " AS t";
    return switch (single.kind()) {
      case INSERT ->
          single.insertInto()
              + "SELECT "
              + RowStatement.join(0, single.writtenCount(), this::value, ", ")
              + " FROM "
              + values;
      case UPDATE ->
          "UPDATE "
              + target
              + " SET "
              + single.assignments(this::value)
              + " FROM "
              + values
              + where();
      case DELETE -> "DELETE FROM " + target + " USING " + values + where();
    };
  }

  @Override
  public void bind(PreparedStatement statement, @Nullable Object[][] inputs) throws SQLException {
    for (int input = 0; input < inputs.length; input++) {
      @Nullable Object[] binary = typed(inputs[input], single.column(input));
      if (binary != null) {
        statement.setObject(input + 1, binary);
      } else {
        statement.setObject(input + 1, PostgresText.of(Arrays.asList(inputs[input])), Types.OTHER);
      }
    }
  }

  /**
   * The values in an array that the driver sends in binary, which spares the server parsing them;
   * or null.
   */
  private static @Nullable Object @Nullable [] typed(@Nullable Object[] values, SqlColumn column) {
    try {
      return switch (column.facts().type().valueType()) {
        case INT -> Arrays.copyOf(values, values.length, Integer[].class);
        case LONG -> Arrays.copyOf(values, values.length, Long[].class);
        case STRING -> Arrays.copyOf(values, values.length, String[].class);
        default -> null;
      };
    } catch (ArrayStoreException ofAnotherClass) {
      // A parent key has the class of its parent's column.
      return null;
    }
  }

  private String where() {
    IntFunction<String> column = input -> "t." + single.column(input).quoted();
    return " WHERE "
        + single.keyMatch(column, input -> "ANY (ARRAY[" + value(input) + "])")
        + single.andGuards(column, this::value);
  }

  private String value(int input) {
    SqlColumn column = single.column(input);
    return elementType(column).equals(column.facts().castName())
        ? "v.c" + input
        : "v.c" + input + "::" + column.facts().castName();
  }

  /** Arrays cannot nest and unnest would split a composite, so such types travel as text. */
  private static String elementType(SqlColumn column) {
    ValueType type = column.facts().type().valueType();
    return type == ValueType.STRING || type == ValueType.ARRAY
        ? "text"
        : requireNonNull(column.facts().castName());
  }
}
