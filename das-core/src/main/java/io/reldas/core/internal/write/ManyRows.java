package io.reldas.core.internal.write;

import io.reldas.core.internal.plan.Shape;
import io.reldas.core.internal.plan.Step;
import io.reldas.core.internal.session.Session;
import io.reldas.metadata.internal.catalog.Product;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement that writes a chunk of rows at once, and counts them together. */
interface ManyRows {
  /**
   * The engine's form for the UPDATEs or DELETEs of rows that do not depend on each other.
   *
   * @param verified whether the rows are locked and compared
   * @return null where a batch has to do
   */
  static @Nullable ManyRows changing(Session session, List<Step> steps, boolean verified) {
    Shape shape = steps.get(0).shape();
    // A total says that each row was written once only if no key matches two.
    if (!shape.table.keyIsUnique) {
      return null;
    }
    boolean bulk = session.settings.isBulk(steps.size());
    return switch (session.dialect.product()) {
      case POSTGRESQL -> bulk ? new ArrayStatement(shape) : null;
      case MARIADB ->
          verified && KeyListStatement.suits(steps) ? new KeyListStatement(shape) : null;
      case H2 -> bulk && MergeStatement.suits(shape) ? new MergeStatement(shape) : null;
      // Under stale statistics SQLite would scan the table for each row of a joined list.
      case SQLITE, OTHER -> null;
    };
  }

  /** The engine's form for the INSERTs of rows that do not depend on each other. */
  static ManyRows inserting(Session session, List<Step> steps) {
    Shape shape = steps.get(0).shape();
    return session.dialect.product() == Product.POSTGRESQL && session.settings.isBulk(steps.size())
        ? new ArrayStatement(shape)
        : new InsertStatement(shape);
  }

  /** The most rows in one statement. */
  int maxRows();

  /** The statement for this many rows. */
  String sql(int rows);

  void bind(PreparedStatement statement, List<Step> steps, StatementCache cache)
      throws SQLException;
}
