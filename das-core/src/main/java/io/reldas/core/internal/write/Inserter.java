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
import io.reldas.graph.internal.value.Conversions;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.internal.catalog.TableFacts.Generation;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs INSERTs, and learns the values that the database chose. */
final class Inserter {
  private final Session session;
  private final StatementCache cache;
  private final ReadBack readBack;

  private final boolean returningDenied;

  /** With {@code returningDenied}, an earlier attempt could not have some rows returned. */
  Inserter(Session session, StatementCache cache, ReadBack readBack, boolean returningDenied) {
    this.returningDenied = returningDenied;
    this.session = session;
    this.cache = cache;
    this.readBack = readBack;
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

  /** Whether an INSERT of this shape can be relied on to return its rows. */
  boolean returnsRows(Shape shape) {
    return mayReturnRows(shape)
        && !(returningDenied && (shape.table.facts.triggered() || shape.table.mayHideRows()));
  }

  /** The same, as far as the catalog tells. */
  private boolean mayReturnRows(Shape shape) {
    TableMapping table = shape.table;
    return session.engine.has(Capability.RETURNING)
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
      BitSet returned = ReadBack.uncertainInInsert(chunk);
      // A column that cannot be returned cannot tell rows apart either.
      Shape shape = chunk.get(0).shape();
      shape.written.stream().filter(column -> !shape.table.canRead(column)).forEach(returned::set);
      int[] identifying = ReturnedRows.identifying(chunk, returned);
      List<List<Step>> parts =
          returned.isEmpty()
              ? List.of(chunk)
              : ReturnedRows.splitLookAlikes(chunk, identifying, returned);
      parts.forEach(part -> insert(part, form, returned, identifying));
      from += chunk.size();
    }
    UniqueValues.learn(session, cache, steps);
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
    Row row = step.row();
    boolean taken =
        Arrays.stream(row.table.type.key).allMatch(step.shape().written::get)
            && new RowFetcher(session, row.table)
                    .byKey(Collections.singletonList(row.now), new BitSet(), false)
                    .get(row.now)
                != null;
    insertWithGeneratedKeys(step);
    if (taken) {
      throw new DasException(
          "Another row has the key of "
              + row.node
              + ", and the database does not return the one it chose, so nothing was saved");
    }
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
          context == null ? cache.prepare(sql) : cache.prepareChecking(sql);
      form.bind(statement, cache.byInput(steps));
      if (returned.isEmpty()) {
        checkCount(statement.executeUpdate(), steps, sql);
        return;
      }
      try (ResultSet result = statement.executeQuery()) {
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
    TableMapping table = step.row().table;
    // MySQL also generates a key that was given as 0. Where RETURNING exists but is not allowed,
    // the driver could learn any other key only by using it.
    int[] generated =
        Arrays.stream(table.type.key)
            .filter(
                slot ->
                    (!step.shape().written.get(slot) && !session.engine.has(Capability.RETURNING))
                        || (table.column(slot).facts.generation() == Generation.IDENTITY
                            && session.engine.has(Capability.REPORTS_IDENTITY)))
            .toArray();
    String sql = step.shape().sql();
    session.trace(sql, step::values);
    @Nullable Object[] row = new Object[table.width()];
    BitSet learnt = new BitSet();
    try {
      PreparedStatement statement =
          cache.prepare(
              sql,
              Arrays.stream(generated)
                  .mapToObj(
                      slot -> session.engine.generatedKeyName(table.column(slot).facts.name()))
                  .toArray(String[]::new));
      cache.bind(statement, 1, step);
      checkCount(statement.executeUpdate(), List.of(step), sql);
      if (generated.length > 0) {
        try (ResultSet keys = statement.getGeneratedKeys()) {
          boolean found = keys.next();
          for (int i = 0; i < generated.length; i++) {
            Object key = found ? keys.getObject(i + 1) : null;
            row[generated[i]] =
                key == null
                    ? Values.NULL
                    : table.column(generated[i]).toColumn(Conversions.adopt(key));
            learnt.set(generated[i]);
          }
        }
      }
    } catch (SQLException e) {
      throw StatementCache.failure(sql, e, List.of(step));
    }
    learn(step, row, learnt, sql);
    readBack.later(step);
  }

  private void learn(Step step, @Nullable Object[] stored, BitSet columns, String sql) {
    Row row = step.row();
    for (int column = columns.nextSetBit(0); column >= 0; column = columns.nextSetBit(column + 1)) {
      Object value = requireNonNull(stored[column]);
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

  /** A key that was given and stored otherwise, as MariaDB does with 0, has to reach its copies. */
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
