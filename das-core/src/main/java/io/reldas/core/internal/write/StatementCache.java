package io.reldas.core.internal.write;

import io.reldas.DasException;
import io.reldas.core.internal.mapping.MappedColumn;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.core.internal.plan.Shape;
import io.reldas.core.internal.plan.Step;
import io.reldas.core.internal.session.Session;
import io.reldas.core.internal.session.StatementFailure;
import io.reldas.graph.internal.PendingKey;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The prepared statements of one save, and the binding of steps to them. */
final class StatementCache implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StatementCache.class);
  private static final int MAX_OPEN = 32;

  private final Session session;
  private final Map<String, PreparedStatement> open = new HashMap<>();
  private final Map<Shape, String> texts = new IdentityHashMap<>(4);
  private final Map<PendingKey, Object> generated = new HashMap<>();

  StatementCache(Session session) {
    this.session = session;
  }

  /** The text of a shape's statement for one row. */
  String sql(Shape shape) {
    return texts.computeIfAbsent(shape, shaped -> shaped.table().statement(shaped, Shape::sql));
  }

  /** A prepared statement, which is to return the named generated columns if there are any. */
  PreparedStatement prepare(String sql, String... generatedColumns) throws SQLException {
    PreparedStatement statement = open.get(sql);
    if (statement == null) {
      if (open.size() == MAX_OPEN) {
        close();
      }
      statement = session.prepare(sql, generatedColumns);
      open.put(sql, statement);
    }
    return statement;
  }

  /** Binds the values of steps one after another. */
  void bind(PreparedStatement statement, List<Step> steps) throws SQLException {
    int[] index = {1};
    for (Step step : steps) {
      TableMapping table = step.row().table;
      step.<SQLException>values(
          (column, value) ->
              table
                  .column(column)
                  .bind(statement, index[0]++, resolve(value, table.column(column))));
    }
  }

  /** Notes the value that the database gave a key. */
  void generated(PendingKey key, Object value) {
    generated.put(key, value);
  }

  /** A value, or for a placeholder the generated key in the class of the column that takes it. */
  Object resolve(Object value, MappedColumn column) {
    if (!(value instanceof PendingKey pending)) {
      return value;
    }
    Object key = generated.get(pending);
    if (key == null) {
      throw new DasException(
          "Cannot save "
              + pending.owner
              + ": its generated key is needed before its row can be inserted; give it a key, or"
              + " save in two steps");
    }
    return column.toColumn(key);
  }

  /** The values of steps, for the trace. */
  static List<Object> values(List<Step> steps) {
    return steps.stream().flatMap(step -> step.values().stream()).toList();
  }

  /** The failure of a statement that was writing these steps. */
  static StatementFailure failure(String sql, SQLException e, List<Step> steps) {
    return new StatementFailure(sql, e, steps.stream().map(step -> step.row().node).toList());
  }

  @Override
  public void close() {
    for (PreparedStatement statement : open.values()) {
      try {
        statement.close();
      } catch (SQLException e) {
        LOG.debug("A statement did not close cleanly", e);
      }
    }
    open.clear();
  }
}
