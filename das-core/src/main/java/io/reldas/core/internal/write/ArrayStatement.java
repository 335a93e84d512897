package io.reldas.core.internal.write;

import static java.util.Objects.requireNonNull;

import io.reldas.core.internal.dialect.PostgresText;
import io.reldas.core.internal.mapping.MappedColumn;
import io.reldas.core.internal.plan.Shape;
import io.reldas.core.internal.plan.Step;
import io.reldas.metadata.ValueType;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * PostgreSQL's set-based form of a shape: one statement for many rows, with an array of values per
 * input, so that its text and its number of parameters do not depend on how many there are.
 *
 * <p>The arrays must be the outer side of a nested loop: only then are rows locked in key order,
 * and in linear time. No SQL forces that, so two things steer the planner. {@code = ANY} rules out
 * hash and merge joins. And the arrays and a LIMIT of NULL stand in subqueries, which it cannot see
 * into, so it expects one row and finds each as it would for a single statement.
 */
final class ArrayStatement implements ManyRows {
  private static final int MAX_ROWS = 20_000;

  private final Shape shape;

  ArrayStatement(Shape shape) {
    this.shape = shape;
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
            + Shape.join(
                0,
                shape.inputs.length,
                input ->
                    "unnest((SELECT ?::" + elementType(shape.column(input)) + "[])) AS c" + input,
                ", ")
            + " LIMIT (SELECT NULL::bigint)) AS v";
    String target = shape.table.quoted + " AS t";
    return switch (shape.kind) {
      case INSERT ->
          shape.insertInto()
              + "SELECT "
              + Shape.join(0, shape.firstKey, this::value, ", ")
              + " FROM "
              + values;
      case UPDATE ->
          "UPDATE "
              + target
              + " SET "
              + shape.assignments(this::value)
              + " FROM "
              + values
              + where();
      case DELETE -> "DELETE FROM " + target + " USING " + values + where();
    };
  }

  @Override
  public void bind(PreparedStatement statement, List<Step> steps, StatementCache cache)
      throws SQLException {
    @Nullable Object[][] inputs = cache.byInput(steps);
    for (int input = 0; input < inputs.length; input++) {
      @Nullable Object[] binary = typed(inputs[input], shape.column(input));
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
  private static @Nullable Object @Nullable [] typed(
      @Nullable Object[] values, MappedColumn column) {
    try {
      return switch (column.facts.type().valueType()) {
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
    IntFunction<String> column = input -> "t." + shape.column(input).quoted;
    return " WHERE "
        + shape.keyMatch(column, input -> "ANY (ARRAY[" + value(input) + "])")
        + shape.andGuards(column, this::value);
  }

  private String value(int input) {
    MappedColumn column = shape.column(input);
    return elementType(column).equals(column.facts.castName())
        ? "v.c" + input
        : "v.c" + input + "::" + column.facts.castName();
  }

  /** Arrays cannot nest and unnest would split a composite, so such types travel as text. */
  private static String elementType(MappedColumn column) {
    ValueType type = column.facts.type().valueType();
    return type == ValueType.STRING || type == ValueType.ARRAY
        ? "text"
        : requireNonNull(column.facts.castName());
  }
}
