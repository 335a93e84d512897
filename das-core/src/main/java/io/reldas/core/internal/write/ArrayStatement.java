package io.reldas.core.internal.write;

import static java.util.Objects.requireNonNull;

import io.reldas.core.internal.dialect.Guard;
import io.reldas.core.internal.dialect.PostgresText;
import io.reldas.core.internal.mapping.MappedColumn;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.core.internal.plan.Row;
import io.reldas.core.internal.plan.Shape;
import io.reldas.core.internal.plan.Step;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.ValueType;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * PostgreSQL's set-based form of a shape: one statement for many rows, with an array of values per
 * column, so that its text and its number of parameters do not depend on how many there are.
 */
final class ArrayStatement implements ManyRows {
  private static final int MAX_ROWS = 20_000;

  private final String sql;
  private final Shape shape;
  private final List<Parameter> parameters = new ArrayList<>();

  private record Parameter(int column, BiFunction<Step, Integer, Object> value) {}

  ArrayStatement(Shape shape) {
    this.shape = shape;
    TableMapping table = shape.table();
    StringJoiner assignments = new StringJoiner(", ");
    for (int column : shape.written().stream().toArray()) {
      String value = add(column, Step::written);
      assignments.add(
          shape.kind() == Row.Kind.INSERT ? value : table.column(column).quoted + " = " + value);
    }
    String where = shape.kind() == Row.Kind.INSERT ? "" : where();
    String rows =
        parameters.stream()
                .map(p -> "?::" + elementType(table.column(p.column)) + "[]")
                .collect(Collectors.joining(", ", "unnest(", ")"))
            + IntStream.range(0, parameters.size())
                .mapToObj(i -> "c" + i)
                .collect(Collectors.joining(", ", " AS v(", ")"));
    this.sql =
        switch (shape.kind()) {
          case INSERT -> shape.insertInto() + "SELECT " + assignments + " FROM " + rows;
          case UPDATE ->
              "UPDATE " + table.quoted + " AS t SET " + assignments + " FROM " + rows + where;
          case DELETE -> "DELETE FROM " + table.quoted + " AS t USING " + rows + where;
        };
  }

  @Override
  public int maxRows() {
    return MAX_ROWS;
  }

  @Override
  public String sql(int rows) {
    return sql;
  }

  @Override
  public void bind(PreparedStatement statement, List<Step> steps, StatementCache cache)
      throws SQLException {
    for (int i = 0; i < parameters.size(); i++) {
      Parameter parameter = parameters.get(i);
      MappedColumn column = shape.table().column(parameter.column);
      @Nullable Object[] binary =
          switch (column.facts.type().valueType()) {
            case INT -> new Integer[steps.size()];
            case LONG -> new Long[steps.size()];
            case STRING -> new String[steps.size()];
            default -> null;
          };
      @Nullable Object[] values = new Object[steps.size()];
      for (int row = 0; row < values.length; row++) {
        Object value =
            cache.resolve(parameter.value.apply(steps.get(row), parameter.column), column);
        values[row] = value == Values.NULL ? null : value;
        if (binary != null
            && values[row] != null
            && value.getClass() != binary.getClass().componentType()) {
          binary = null;
        }
      }
      // The driver sends arrays of these classes in binary, which spares the server parsing them.
      if (binary != null) {
        System.arraycopy(values, 0, binary, 0, values.length);
        statement.setObject(i + 1, binary);
      } else {
        statement.setObject(i + 1, PostgresText.of(Arrays.asList(values)), Types.OTHER);
      }
    }
  }

  /**
   * A plain equality would let the planner hash the arrays and scan the table, locking rows in the
   * order they lie in. {@code = ANY} can only be a nested loop, which probes the index in key
   * order.
   */
  private String where() {
    TableMapping table = shape.table();
    StringJoiner conditions = new StringJoiner(" AND ", " WHERE ", "");
    for (int column : table.type.key) {
      conditions.add(
          "t."
              + table.column(column).quoted
              + " = ANY (ARRAY["
              + add(column, (step, key) -> requireNonNull(step.found()[key]))
              + "])");
    }
    for (int index = 0; index < shape.guards().size(); index++) {
      Guard guard = shape.guards().get(index);
      if (guard != null) {
        MappedColumn column = table.column(index);
        conditions.add(
            guard.render("t." + column.quoted, add(index, Step::guarded), column.facts.castName()));
      }
    }
    return conditions.toString();
  }

  /** Adds a parameter, and returns the expression for its value in one row. */
  private String add(int index, BiFunction<Step, Integer, Object> value) {
    MappedColumn column = shape.table().column(index);
    String element = "v.c" + parameters.size();
    parameters.add(new Parameter(index, value));
    return elementType(column).equals(column.facts.castName())
        ? element
        : element + "::" + column.facts.castName();
  }

  /** Arrays cannot nest and unnest would split a composite, so such types travel as text. */
  private static String elementType(MappedColumn column) {
    ValueType type = column.facts.type().valueType();
    return type == ValueType.STRING || type == ValueType.ARRAY
        ? "text"
        : requireNonNull(column.facts.castName());
  }
}
