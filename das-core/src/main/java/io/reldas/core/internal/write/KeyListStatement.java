package io.reldas.core.internal.write;

import io.reldas.core.internal.mapping.MappedColumn;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.core.internal.plan.Row;
import io.reldas.core.internal.plan.Shape;
import io.reldas.core.internal.plan.Step;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;

/**
 * MariaDB's set-based form of a shape, for rows that are already locked and compared: the keys in
 * an IN list, and each new value chosen by a CASE on the key.
 */
final class KeyListStatement implements ManyRows {
  /** A CASE is searched from its start for every row, so an UPDATE's chunks are short. */
  private static final int MAX_UPDATES = 100;

  private static final int MAX_DELETES = 900;

  private final Shape shape;
  private final MappedColumn key;

  KeyListStatement(Shape shape) {
    this.shape = shape;
    this.key = shape.column(shape.firstKey);
  }

  /**
   * A CASE gives all its values one type, which leaves only values that are stored exactly as they
   * were.
   */
  static boolean suits(List<Step> steps) {
    Shape shape = steps.get(0).shape();
    TableMapping table = shape.table;
    int[] written = shape.written.stream().toArray();
    return table.type.key.length == 1
        && !shape.written.get(table.type.key[0])
        && !table.column(table.type.key[0]).byInstant
        && steps.stream()
            .allMatch(
                step ->
                    Arrays.stream(written)
                        .allMatch(
                            column -> table.column(column).storesExactly(step.written(column))));
  }

  @Override
  public int maxRows() {
    int perRow = 2 * shape.firstKey + 1;
    return Math.min(
        perRow == 1 ? MAX_DELETES : MAX_UPDATES, shape.table.dialect.maxParameters() / perRow);
  }

  @Override
  public String sql(int rows) {
    String where = " WHERE " + key.reference + " IN (?" + ", ?".repeat(rows - 1) + ")";
    if (shape.kind == Row.Kind.DELETE) {
      return "DELETE FROM " + shape.table.quoted + where;
    }
    String choice = "CASE " + key.reference + " WHEN ? THEN ?".repeat(rows) + " END";
    return "UPDATE " + shape.table.quoted + " SET " + shape.assignments(input -> choice) + where;
  }

  @Override
  public void bind(PreparedStatement statement, List<Step> steps, StatementCache cache)
      throws SQLException {
    int index = 1;
    for (int input = 0; input < shape.firstKey; input++) {
      for (Step step : steps) {
        key.bind(statement, index++, step.input(shape.firstKey));
        shape.column(input).bind(statement, index++, step.input(input));
      }
    }
    for (Step step : steps) {
      key.bind(statement, index++, step.input(shape.firstKey));
    }
  }
}
