package io.reldas.core.internal.write;

import static java.util.Objects.requireNonNull;

import io.reldas.DasException;
import io.reldas.core.internal.engine.Capability;
import io.reldas.core.internal.engine.SetStatement;
import io.reldas.core.internal.mapping.Relation;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.core.internal.plan.Edge;
import io.reldas.core.internal.plan.Row;
import io.reldas.core.internal.plan.Shape;
import io.reldas.core.internal.plan.Step;
import io.reldas.core.internal.read.RowFetcher;
import io.reldas.core.internal.session.Session;
import io.reldas.core.internal.session.StatementFailure;
import io.reldas.core.internal.session.Transaction;
import io.reldas.graph.internal.PendingKey;
import io.reldas.graph.internal.value.Values;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs INSERTs, and learns the values that the database chose. */
final class Inserter {
  private final Session session;
  private final StatementCache cache;
  private final ReadBack readBack;
  private final PlainInserts plain;

  private final boolean returningDenied;

  /** With {@code returningDenied}, an earlier attempt could not have some rows returned. */
  Inserter(Session session, StatementCache cache, ReadBack readBack, boolean returningDenied) {
    this.returningDenied = returningDenied;
    this.session = session;
    this.cache = cache;
    this.readBack = readBack;
    this.plain = new PlainInserts(session, cache);
  }

  /** Whether the database decides any value of this step's row that has to be known at once. */
  static boolean needsReturn(Step step) {
    TableMapping table = step.row().table;
    for (int slot : table.type.key) {
      Object value = step.row().now[slot];
      if (!step.shape().written.get(slot)
          || table.facts.triggered()
          || (!(value instanceof PendingKey)
              && !table.column(slot).storesExactly(requireNonNull(value)))) {
        return true;
      }
    }
    for (int i = 1; i < table.type.keys.size(); i++) {
      for (int slot : table.type.keys.get(i)) {
        Object value = step.row().now[slot];
        if (value instanceof PendingKey
            ? !step.shape().written.get(slot)
            : value != null && !table.column(slot).storesExactly(value)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether these rows, of one shape and a table without triggers, can share statements. */
  boolean canInsertTogether(List<Step> steps) {
    Shape shape = steps.get(0).shape();
    return !shape.written.isEmpty()
        && (returnsRows(shape)
            || (session.engine.has(Capability.NUMBERS_ROWS_IN_ORDER)
                && (plain.canFindByIdentity(steps.get(0))
                    || steps.stream().noneMatch(Inserter::needsReturn))));
  }

  /** Whether an INSERT of this shape can be relied on to return its rows. */
  private boolean returnsRows(Shape shape) {
    return mayReturnRows(shape)
        && !(returningDenied && (shape.table.facts.triggered() || shape.table.mayHideRows()));
  }

  /** The same, as far as the catalog tells. */
  private boolean mayReturnRows(Shape shape) {
    TableMapping table = shape.table;
    return session.engine.has(Capability.RETURNING)
        && table.facts.access().returnable()
        && (table.keyIsSelectable || session.engine.has(Capability.RETURNS_UNSELECTABLE))
        && (!table.hasUnselectable
            || !session.engine.has(Capability.RETURNING_SELECTS_WRITTEN)
            || shape.written.stream().allMatch(table::canRead));
  }

  /** Inserts rows that do not depend on each other, many to a statement. */
  void insertTogether(SetStatement form, List<Step> steps) {
    steps.forEach(this::resolve);
    for (int from = 0; from < steps.size(); ) {
      List<Step> chunk = steps.subList(from, Chunks.end(steps, from, form.maxRows()));
      if (returnsRows(chunk.get(0).shape())) {
        insertReturning(chunk, form);
      } else if (plain.canFindByIdentity(chunk.get(0))) {
        insertNumbered(chunk, form);
      } else {
        insert(chunk, form, new BitSet(), new int[0]);
        chunk.forEach(readBack::later);
      }
      from += chunk.size();
    }
    UniqueValues.learn(session, cache, steps);
  }

  private void insertReturning(List<Step> chunk, SetStatement form) {
    BitSet returned = unfitToIdentify(chunk);
    int[] identifying = ReturnedRows.identifying(chunk, returned);
    List<List<Step>> parts =
        returned.isEmpty()
            ? List.of(chunk)
            : ReturnedRows.splitLookAlikes(chunk, identifying, returned);
    parts.forEach(part -> insert(part, form, returned, identifying));
  }

  private void insertNumbered(List<Step> chunk, SetStatement form) {
    BitSet uncertain = unfitToIdentify(chunk);
    int[] identifying = ReturnedRows.identifying(chunk, uncertain);
    List<@Nullable Object[]> rows = plain.insertTogether(chunk, form, uncertain, identifying);
    for (int i = 0; i < chunk.size(); i++) {
      learn(chunk.get(i), rows.get(i), uncertain, cache.sql(form, chunk.size()));
    }
  }

  /** The columns that cannot tell rows apart: the database decides them, or does not show them. */
  private static BitSet unfitToIdentify(List<Step> chunk) {
    BitSet columns = ReadBack.uncertainInInsert(chunk);
    Shape shape = chunk.get(0).shape();
    shape.written.stream().filter(column -> !shape.table.canRead(column)).forEach(columns::set);
    return columns;
  }

  void insertOne(Step step) {
    resolve(step);
    if (returnsRows(step.shape())) {
      insertReturning(step);
    } else if (mayReturnRows(step.shape())) {
      insertReturningIfAllowed(step);
    } else {
      insertWithGeneratedKeys(step);
    }
    UniqueValues.learn(session, cache, List.of(step));
  }

  private void insertReturning(Step step) {
    BitSet returned = ReadBack.uncertainInInsert(List.of(step));
    // A trigger may be newer than the cached catalog, and the key costs nothing beside the rest.
    if (step.row().table.facts.triggered() || !returned.isEmpty()) {
      step.row().table.type.keys.stream().flatMapToInt(Arrays::stream).forEach(returned::set);
    }
    insert(List.of(step), new ValuesList(step.shape()), returned, new int[0]);
  }

  /** A policy may show one new row and hide the next, so each is tried under a savepoint. */
  private void insertReturningIfAllowed(Step step) {
    Transaction attempt = Transaction.nested(session.lease);
    try {
      insertReturning(step);
      attempt.finish();
      return;
    } catch (StatementFailure e) {
      if (!session.engine.mayDenyReturning(e.error) || !attempt.undo(e)) {
        throw e;
      }
    }
    insertWithGeneratedKeys(step);
  }

  private void resolve(Step step) {
    Row row = step.row();
    for (int input = 0; row.hasPlaceholder && input < step.shape().firstKey; input++) {
      if (step.input(input) instanceof PendingKey pending) {
        row.now[step.shape().inputs[input]] = cache.resolve(pending, step.shape().column(input));
      }
    }
  }

  private void insert(List<Step> steps, SetStatement form, BitSet unknown, int[] identifying) {
    Shape shape = steps.get(0).shape();
    TableMapping table = shape.table;
    BitSet uncertain = new BitSet();
    unknown.stream()
        .filter(
            column -> table.canRead(column) || session.engine.has(Capability.RETURNS_UNSELECTABLE))
        .forEach(uncertain::set);
    boolean several = steps.size() > 1;
    int[] selected =
        uncertain.isEmpty()
            ? new int[0]
            : IntStream.concat(
                    uncertain.stream(), several ? Arrays.stream(identifying) : IntStream.empty())
                .toArray();
    List<String> returned = new ArrayList<>();
    Arrays.stream(selected).forEach(column -> returned.add(table.column(column).select));
    // A rule may forbid RETURNING, so such a table has the context asked for instead.
    String context = table.facts.triggered() ? null : session.contextCondition();
    if (context != null) {
      returned.add(context);
    }
    String sql = cache.sql(form, steps.size());
    if (!returned.isEmpty()) {
      sql = session.engine.returning(sql, String.join(", ", returned));
    }
    session.trace(sql, () -> StatementCache.values(steps));
    List<@Nullable Object[]> rows = new ArrayList<>(steps.size());
    try {
      PreparedStatement statement =
          context == null ? cache.prepare(sql) : cache.prepareWithContext(sql);
      form.bind(statement, cache.byInput(steps));
      if (returned.isEmpty()) {
        checkCount(statement.executeUpdate(), steps, sql);
        return;
      }
      // Connector/J's executeQuery refuses a text that begins with INSERT.
      statement.execute();
      try (ResultSet result = statement.getResultSet()) {
        while (result.next()) {
          if (context != null && rows.isEmpty() && result.getBoolean(returned.size())) {
            session.contextProven();
          }
          rows.add(RowFetcher.read(table, result, selected));
        }
      }
    } catch (SQLException e) {
      throw StatementCache.failure(sql, e, steps);
    }
    session.confirmContext();
    checkCount(rows.size(), steps, sql);
    List<@Nullable Object[]> matched =
        several && selected.length > 0 ? ReturnedRows.match(steps, rows, identifying, sql) : rows;
    for (int i = 0; i < steps.size(); i++) {
      learn(steps.get(i), matched.get(i), uncertain, sql);
    }
  }

  private void insertWithGeneratedKeys(Step step) {
    BitSet key = new BitSet();
    Arrays.stream(step.row().table.type.key).forEach(key::set);
    learn(step, plain.insert(step), key, step.shape().sql());
    readBack.later(step);
  }

  /** Takes in these columns of a stored row, but for those that it lacks. */
  private void learn(Step step, @Nullable Object[] stored, BitSet columns, String sql) {
    Row row = step.row();
    for (int column = columns.nextSetBit(0); column >= 0; column = columns.nextSetBit(column + 1)) {
      Object value = stored[column];
      if (value == null) {
        continue;
      }
      Object sent = row.now[column];
      if (value == Values.NULL && row.table.type.isKey(column)) {
        throw new DasException(
            "The database gave "
                + row.node
                + " no value for its key column "
                + row.table.column(column).facts.name()
                + ", so nothing was saved; set it",
            sql,
            null);
      }
      if (step.vacated().get(column)
          || (value == Values.NULL && UniqueValues.isAwaited(row, column))) {
        continue;
      }
      row.now[column] = value;
      if (sent instanceof PendingKey pending) {
        cache.generated(pending, value);
      } else if (sent != null && !Values.same(sent, value)) {
        passOn(row, column, value);
      }
    }
  }

  /** A key that was given and stored otherwise, as MySQL does with 0, has to reach its copies. */
  private static void passOn(Row row, int column, Object value) {
    for (Edge edge : row.dependents) {
      Relation relation = edge.copied;
      for (int i = 0; relation != null && i < relation.columns().length; i++) {
        int copy = relation.columns()[i];
        if (relation.targetColumns()[i] == column && !Values.same(edge.then.now[copy], value)) {
          edge.then.now[copy] = edge.then.table.column(copy).toColumn(value);
          if (edge.then.table.type.isInAnyKey(copy) && edge.then.table != row.table) {
            passOn(edge.then, copy, value);
          }
        }
      }
    }
  }

  static void checkCount(int count, List<Step> steps, String sql) {
    if (count != steps.size()) {
      throw new DasException(
          "The database reported "
              + count
              + " rows for the INSERT of "
              + steps.get(0).row().node
              + (steps.size() > 1 ? " and " + (steps.size() - 1) + " more" : "")
              + ", so nothing was saved. A trigger, rule or view may be diverting or dropping the"
              + " row; map the table that stores it",
          sql,
          null);
    }
  }
}
