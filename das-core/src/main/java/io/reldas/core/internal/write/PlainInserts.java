package io.reldas.core.internal.write;

import static java.util.Objects.requireNonNull;

import io.reldas.DasException;
import io.reldas.core.internal.engine.Capability;
import io.reldas.core.internal.engine.SetStatement;
import io.reldas.core.internal.mapping.MappedColumn;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.core.internal.mapping.UniqueKey;
import io.reldas.core.internal.plan.Row;
import io.reldas.core.internal.plan.Step;
import io.reldas.core.internal.read.RowFetcher;
import io.reldas.core.internal.session.Session;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.internal.catalog.TableFacts.Generation;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs INSERTs that cannot return their rows, and finds out for certain which keys they stored.
 *
 * <p>A driver may report only the identity column, whatever it is asked for. Any other part of a
 * key that a default or a trigger decides is therefore read from the row, which is found by its
 * identity value or by a unique value that was sent. Where there is neither, the insert is refused.
 */
final class PlainInserts {
  private final Session session;
  private final StatementCache cache;

  PlainInserts(Session session, StatementCache cache) {
    this.session = session;
    this.cache = cache;
  }

  /**
   * Inserts one row. The result has the parts of its key that the database decided, and no more.
   */
  @Nullable Object[] insert(Step step) {
    TableMapping table = step.row().table;
    // The key's uncertain parts: those that the driver can be asked for, and those that it cannot.
    BitSet asked = new BitSet();
    BitSet unreported = new BitSet();
    for (int slot : table.type.key) {
      boolean written = step.shape().written.get(slot);
      if (isReported(step, slot)) {
        asked.set(slot, !isCertain(step, slot));
      } else if (table.keyIsSelectable
          && (!written
              || table.facts.triggered()
              || (!isCertain(step, slot) && identity(step) >= 0))) {
        unreported.set(slot);
      }
    }
    if (unreported.isEmpty()) {
      return send(step, asked);
    }
    int identity = identity(step);
    if (identity >= 0) {
      asked.set(identity);
      return keyBy(new int[] {identity}, send(step, asked), step);
    }
    for (UniqueKey unique : table.uniqueKeys) {
      if (unique.facts() != null && identifies(unique.columns(), step)) {
        if (table.facts.triggered()) {
          sendUnlessTaken(step, unique.columns(), new BitSet());
        } else {
          send(step, new BitSet());
        }
        return keyBy(unique.columns(), step.row().now, step);
      }
    }
    int missing =
        unreported.stream().filter(slot -> !step.shape().written.get(slot)).findFirst().orElse(-1);
    // Where only a rule or policy stands in the way of RETURNING, the key is left unset instead.
    if (missing >= 0 && !session.engine.has(Capability.RETURNING)) {
      throw new DasException(
          "Cannot save "
              + step.row().node
              + ": the database does not report the value that it gives the key column "
              + table.column(missing).facts.name()
              + ", and the new row has no identity or unique value to be found by; set the key");
    }
    return sendUnlessTaken(step, table.type.key, asked);
  }

  /**
   * Whether rows like this one get identity values, by which {@link #insertTogether} finds them.
   */
  boolean canFindByIdentity(Step step) {
    int identity = identity(step);
    // Rows that cannot be told apart are rolled back, and inserted again one by one.
    return identity >= 0
        && !step.shape().written.get(identity)
        && step.row().table.facts.transactional();
  }

  /**
   * Inserts rows in one statement, and reads these columns of them, in the order of the steps.
   *
   * <p>The driver reports the first row's identity value, and those of the others are higher. They
   * need not be consecutive, as other sessions draw from the same counter. So all rows from the
   * first on are read: ours are among them.
   */
  List<@Nullable Object[]> insertTogether(
      List<Step> steps, SetStatement form, BitSet columns, int[] identifying) {
    TableMapping table = steps.get(0).row().table;
    int identity = identity(steps.get(0));
    String sql = cache.sql(form, steps.size());
    session.trace(sql, () -> StatementCache.values(steps));
    Object first;
    try {
      PreparedStatement statement = cache.prepare(sql, reportedName(table, identity));
      form.bind(statement, cache.byInput(steps));
      Inserter.checkCount(statement.executeUpdate(), steps, sql);
      first = reported(statement, table, identity)[identity];
    } catch (SQLException e) {
      throw StatementCache.failure(sql, e, steps);
    }
    BitSet read = (BitSet) columns.clone();
    Arrays.stream(identifying).forEach(read::set);
    List<@Nullable Object[]> rows =
        new RowFetcher(session, table).from(identity, requireNonNull(first), read);
    return ReturnedRows.among(steps, rows, identifying, sql);
  }

  private boolean isReported(Step step, int column) {
    return session.engine.reportsGenerated(
        step.row().table.column(column).facts, step.shape().written.get(column));
  }

  /** Whether the column is sure to hold what the INSERT sends. */
  private static boolean isCertain(Step step, int column) {
    return !step.row().table.facts.triggered() && isSentExactly(step, column);
  }

  /** The same, unless a trigger changes it. */
  private static boolean isSentExactly(Step step, int column) {
    return step.shape().written.get(column)
        && step.row().table.column(column).storesExactly(step.written(column));
  }

  /** The identity column, in the model or not, if a new row can be found by it; else -1. */
  private int identity(Step step) {
    TableMapping table = step.row().table;
    for (int column = 0; column < table.width() && !table.mayHideRows(); column++) {
      Generation generation =
          table.canRead(column) ? table.column(column).facts.generation() : null;
      if ((generation == Generation.IDENTITY || generation == Generation.IDENTITY_ALWAYS)
          && isReported(step, column)) {
        return column;
      }
    }
    return -1;
  }

  private static boolean identifies(int[] columns, Step step) {
    TableMapping table = step.row().table;
    return !table.mayHideRows()
        && Arrays.stream(columns)
            .allMatch(
                column ->
                    table.canRead(column)
                        && isSentExactly(step, column)
                        && step.written(column) != Values.NULL);
  }

  /** The key of the new row, which has these values: if it is the only such row, it is ours. */
  private @Nullable Object[] keyBy(int[] columns, @Nullable Object[] values, Step step) {
    TableMapping table = step.row().table;
    List<@Nullable Object[]> found =
        Arrays.stream(columns).anyMatch(column -> values[column] == null)
            ? List.of()
            : new RowFetcher(session, table)
                .where(columns, Collections.singletonList(values), new BitSet(), false);
    if (found.size() != 1) {
      throw new DasException(
          "The database does not report the key of "
              + step.row().node
              + ", and "
              + found.size()
              + " rows have its "
              + table.column(columns[0]).facts.name()
              + ", so nothing was saved");
    }
    return found.get(0);
  }

  /**
   * A trigger may replace a key or unique value that was given. If another row has that value,
   * reading back would find the wrong row; if none has, it finds ours or fails.
   */
  private @Nullable Object[] sendUnlessTaken(Step step, int[] columns, BitSet asked) {
    Row row = step.row();
    boolean taken =
        Arrays.stream(columns).allMatch(step.shape().written::get)
            && !new RowFetcher(session, row.table)
                .where(
                    columns,
                    Collections.singletonList(row.now),
                    new BitSet(),
                    session.readsOldSnapshot())
                .isEmpty();
    // It is sent even so, since a plain duplicate deserves the database's own error.
    @Nullable Object[] reported = send(step, asked);
    if (taken) {
      throw new DasException(
          "Another row has the key or a unique value of "
              + row.node
              + ", and the database does not return what it stored, so nothing was saved");
    }
    return reported;
  }

  private @Nullable Object[] send(Step step, BitSet asked) {
    TableMapping table = step.row().table;
    String sql = step.shape().sql();
    session.trace(sql, step::values);
    @Nullable Object[] row;
    try {
      PreparedStatement statement =
          cache.prepare(
              sql,
              asked.stream()
                  .mapToObj(column -> reportedName(table, column))
                  .toArray(String[]::new));
      cache.bind(statement, 1, step);
      Inserter.checkCount(statement.executeUpdate(), List.of(step), sql);
      row = reported(statement, table, asked.stream().toArray());
    } catch (SQLException e) {
      throw StatementCache.failure(sql, e, List.of(step));
    }
    // MySQL reports nothing for a 0 that it stored as it was given.
    asked.stream()
        .filter(column -> row[column] == Values.NULL && step.shape().written.get(column))
        .forEach(column -> row[column] = step.written(column));
    return row;
  }

  private String reportedName(TableMapping table, int column) {
    return session.engine.generatedKeyName(table.column(column).facts.name());
  }

  /** The driver's first row of generated values, each in its column's place. */
  private @Nullable Object[] reported(
      PreparedStatement statement, TableMapping table, int... columns) throws SQLException {
    @Nullable Object[] row = new Object[table.width()];
    if (columns.length > 0) {
      try (ResultSet keys = statement.getGeneratedKeys()) {
        boolean found = keys.next();
        for (int i = 0; i < columns.length; i++) {
          MappedColumn column = table.column(columns[i]);
          row[columns[i]] =
              found
                  ? column.toColumn(
                      session.engine.codec().generatedKey(keys, i + 1, column.facts.type()))
                  : Values.NULL;
        }
      }
    }
    return row;
  }
}
