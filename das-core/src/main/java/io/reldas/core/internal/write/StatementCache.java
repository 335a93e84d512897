package io.reldas.core.internal.write;

import io.reldas.DasException;
import io.reldas.core.internal.engine.SetStatement;
import io.reldas.core.internal.mapping.MappedColumn;
import io.reldas.core.internal.plan.Shape;
import io.reldas.core.internal.plan.Step;
import io.reldas.core.internal.session.Session;
import io.reldas.core.internal.session.StatementFailure;
import io.reldas.graph.internal.PendingKey;
import io.reldas.graph.internal.value.Values;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The prepared statements of one save, and the binding of steps to them. */
final class StatementCache implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StatementCache.class);
  private static final int MAX_OPEN = 32;

  private final Session session;
  private final Map<String, PreparedStatement> open = new HashMap<>();
  private final Map<PendingKey, Object> generated = new HashMap<>();

  private @Nullable SetStatement lastForm;
  private int lastRows;
  private String lastSql = "";

  StatementCache(Session session) {
    this.session = session;
  }

  /** The text of a statement for many rows. Most chunks are as long as the one before. */
  String sql(SetStatement form, int rows) {
    if (form != lastForm || rows != lastRows) {
      lastSql = form.sql(rows);
      lastForm = form;
      lastRows = rows;
    }
    return lastSql;
  }

  /**
   * Prepares an UPDATE or DELETE. While the tenant is only presumed, a condition is added that
   * fails for any other.
   */
  PreparedStatement prepareAddingContext(String sql) throws SQLException {
    String condition = session.contextCondition();
    return condition == null ? prepare(sql) : prepareWithContext(sql + " AND " + condition);
  }

  /**
   * Prepares a statement whose text checks the presumed tenant. It runs only once, so it is not
   * looked for again, and any earlier such statement is closed.
   */
  PreparedStatement prepareWithContext(String sql) throws SQLException {
    close();
    PreparedStatement statement = session.prepareInAnyContext(sql);
    open.put(sql, statement);
    return statement;
  }

  /** A prepared statement, which is to return the named generated columns if there are any. */
  PreparedStatement prepare(String sql, String... generatedColumns) throws SQLException {
    String key = generatedColumns.length == 0 ? sql : sql + Arrays.toString(generatedColumns);
    PreparedStatement statement = open.get(key);
    if (statement == null) {
      if (open.size() == MAX_OPEN) {
        close();
      }
      statement = session.prepare(sql, generatedColumns);
      open.put(key, statement);
    }
    return statement;
  }

  /** Binds a step's values from a position on, and returns the next position. */
  int bind(PreparedStatement statement, int first, Step step) throws SQLException {
    Shape shape = step.shape();
    int index = first;
    for (int input = 0; input < shape.inputs.length; input++) {
      MappedColumn column = shape.column(input);
      Object value = resolve(step.input(input), column);
      if (input < shape.firstGuard) {
        index = column.bindValue(statement, index, value);
      } else {
        for (int use = shape.uses(input); use > 0; use--) {
          column.bind(statement, index++, value);
        }
      }
    }
    return index;
  }

  /** The values of steps of one shape as an array for each input, with null for NULL. */
  @Nullable Object[][] byInput(List<Step> steps) {
    @Nullable Object[][] inputs = new Object[steps.get(0).shape().inputs.length][steps.size()];
    for (int row = 0; row < steps.size(); row++) {
      gather(steps.get(row), inputs, row);
    }
    return inputs;
  }

  private void gather(Step step, @Nullable Object[][] inputs, int row) {
    for (int input = 0; input < inputs.length; input++) {
      Object value = resolve(step.input(input), step.shape().column(input));
      inputs[input][row] = value == Values.NULL ? null : value;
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
              + ": its generated key is needed before its row can be inserted, or this user may"
              + " not read it back; give it a key, or save in two steps");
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
