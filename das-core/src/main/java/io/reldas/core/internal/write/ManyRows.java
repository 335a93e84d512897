package io.reldas.core.internal.write;

import io.reldas.core.internal.plan.Step;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;

/** An UPDATE or DELETE that writes a chunk of rows at once, and counts them together. */
interface ManyRows {
  /** The most rows in one statement. */
  int maxRows();

  /** The statement for this many rows. */
  String sql(int rows);

  void bind(PreparedStatement statement, List<Step> steps, StatementCache cache)
      throws SQLException;
}
