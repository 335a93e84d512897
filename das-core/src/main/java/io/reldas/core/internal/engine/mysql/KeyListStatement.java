package io.reldas.core.internal.engine.mysql;

import io.reldas.core.internal.engine.RowSet;
import io.reldas.core.internal.engine.RowStatement;
import io.reldas.core.internal.engine.SetStatement;
import io.reldas.core.internal.engine.SqlColumn;
import io.reldas.core.internal.engine.WriteKind;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * MySQL's set-based form of a statement, for rows that are already locked and compared: the keys in
 * an IN list, and each new value chosen by a CASE on the key.
 */
final class KeyListStatement implements SetStatement {
  /** A CASE is searched from its start for every row, so an UPDATE's chunks are short. */
  private static final int MAX_UPDATES = 100;

  private static final int MAX_DELETES = 900;

  private final RowStatement single;
  private final SqlColumn key;
  private final int maxParameters;

  KeyListStatement(RowStatement single, int maxParameters) {
    this.maxParameters = maxParameters;
    this.single = single;
    this.key = single.column(single.writtenCount());
  }

  /**
   * A CASE gives all its values one type, which leaves only values that are stored exactly as they
   * were.
   */
  static boolean suits(RowSet rows) {
    RowStatement single = rows.statement();
    if (single.kind() == WriteKind.INSERT || !rows.compared() || single.keyWidth() != 1) {
      return false;
    }
    SqlColumn key = single.column(single.writtenCount());
    return key.hasPlainPlaceholder()
        && IntStream.range(0, single.writtenCount()).mapToObj(single::column).noneMatch(key::equals)
        && rows.storedExactly().getAsBoolean();
  }

  @Override
  public int maxRows() {
    int perRow = 2 * single.writtenCount() + 1;
    return Math.min(perRow == 1 ? MAX_DELETES : MAX_UPDATES, maxParameters / perRow);
  }

  @Override
  public String sql(int rows) {
    String where = " WHERE " + key.reference() + " IN (?" + ", ?".repeat(rows - 1) + ")";
    if (single.kind() == WriteKind.DELETE) {
      return "DELETE FROM " + single.target() + where;
    }
    String choice = "CASE " + key.reference() + " WHEN ? THEN ?".repeat(rows) + " END";
    return "UPDATE " + single.target() + " SET " + single.assignments(input -> choice) + where;
  }

  @Override
  public void bind(PreparedStatement statement, @Nullable Object[][] inputs) throws SQLException {
    @Nullable Object[] keys = inputs[single.writtenCount()];
    int index = 1;
    for (int input = 0; input < single.writtenCount(); input++) {
      for (int row = 0; row < keys.length; row++) {
        key.bind(statement, index++, keys[row]);
        single.column(input).bind(statement, index++, inputs[input][row]);
      }
    }
    for (Object value : keys) {
      key.bind(statement, index++, value);
    }
  }
}
