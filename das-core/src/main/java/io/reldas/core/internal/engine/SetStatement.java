package io.reldas.core.internal.engine;

import java.sql.PreparedStatement;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A statement that writes a chunk of rows at once, and counts them together. */
public interface SetStatement {
  /** The most rows in one statement. */
  int maxRows();

  /** The statement for this many rows. */
  String sql(int rows);

  /** Binds a chunk, given as an array of the rows' values for each input, with null for NULL. */
  void bind(PreparedStatement statement, @Nullable Object[][] inputs) throws SQLException;
}
