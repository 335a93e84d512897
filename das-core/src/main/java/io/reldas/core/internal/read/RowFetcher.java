package io.reldas.core.internal.read;

import static java.util.Objects.requireNonNull;

import io.reldas.DasException;
import io.reldas.core.internal.dialect.Guard;
import io.reldas.core.internal.mapping.MappedColumn;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.core.internal.session.Session;
import io.reldas.core.internal.session.StatementFailure;
import io.reldas.graph.internal.value.Values;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads rows of one table by their keys, or by their parents' keys, with every value whole. */
public final class RowFetcher {
  /** Below the shortest IN list that an engine allows. */
  private static final int KEYS_PER_STATEMENT = 500;

  private static final int COMPOSITE_KEYS_PER_STATEMENT = 100;

  private final Session session;
  private final TableMapping table;

  /** A fetcher for one table. */
  public RowFetcher(Session session, TableMapping table) {
    this.session = session;
    this.table = table;
  }

  /**
   * Reads some columns, and the key, of the rows that have the keys of these slots.
   *
   * @param lock whether to lock them, in the order given, until the transaction ends
   */
  public FetchedRows byKey(List<@Nullable Object[]> keys, BitSet columns, boolean lock) {
    int[] key = table.type.key;
    Set<Object> asked = new HashSet<>();
    List<@Nullable Object[]> distinct =
        keys.stream().filter(slots -> asked.add(Values.key(slots, key))).toList();
    FetchedRows rows = new FetchedRows(key, asked);
    for (@Nullable Object[] row : where(key, distinct, columns, lock)) {
      if (!rows.add(row)) {
        throw notUnique(table, row);
      }
    }
    return rows;
  }

  /**
   * Reads some columns, and the key, of the rows that match any of these slots in the given
   * columns.
   */
  public List<@Nullable Object[]> where(
      int[] match, List<@Nullable Object[]> wanted, BitSet columns, boolean lock) {
    int[] selected =
        IntStream.concat(Arrays.stream(table.type.key), columns.stream().filter(table::has))
            .distinct()
            .toArray();
    int size = match.length == 1 ? KEYS_PER_STATEMENT : COMPOSITE_KEYS_PER_STATEMENT;
    List<@Nullable Object[]> rows = new ArrayList<>(wanted.size());
    for (int from = 0; from < wanted.size(); from += size) {
      List<@Nullable Object[]> chunk = wanted.subList(from, Math.min(from + size, wanted.size()));
      fetch(select(selected, match, chunk.size(), lock), selected, match, chunk, rows);
    }
    return rows;
  }

  /** Whether the row with the key of these slots passes a column's guard for a value. */
  public boolean holds(@Nullable Object[] slots, int index, Object value) {
    MappedColumn column = table.column(index);
    Guard guard = table.guard(index, value);
    String sql =
        select(table.type.key, table.type.key, 1, false)
            + " AND "
            + guard.render(column.reference, column.placeholder, column.facts.castName());
    session.trace(sql, () -> List.of(value));
    try (PreparedStatement statement = session.prepare(sql)) {
      int parameter = bind(statement, table.type.key, Collections.singletonList(slots));
      for (int use = 0; use < guard.uses(); use++) {
        column.bind(statement, parameter + use, value);
      }
      try (ResultSet result = statement.executeQuery()) {
        return result.next();
      }
    } catch (SQLException e) {
      throw new StatementFailure(sql, e, List.of());
    }
  }

  /** The error for a key of the metadata that several rows share. */
  public static DasException notUnique(TableMapping table, @Nullable Object[] row) {
    return new DasException(
        "Several rows of "
            + table.facts.name()
            + " have the key "
            + Values.describe(Values.key(row, table.type.key))
            + ", so nothing was saved. The metadata's PK must be columns that identify one row");
  }

  private String select(int[] selected, int[] match, int count, boolean lock) {
    String list = join(selected, column -> column.select, ", ");
    String condition =
        match.length == 1
            ? table.column(match[0]).reference
                + " IN ("
                + String.join(", ", Collections.nCopies(count, table.column(match[0]).placeholder))
                + ")"
            : String.join(
                " OR ",
                Collections.nCopies(
                    count,
                    "("
                        + join(
                            match, column -> column.reference + " = " + column.placeholder, " AND ")
                        + ")"));
    return lock
        ? session.dialect.lockingSelect(
            list, table.quoted, condition, join(table.type.key, column -> column.reference, ", "))
        : "SELECT " + list + " FROM " + table.quoted + " WHERE " + condition;
  }

  private void fetch(
      String sql,
      int[] selected,
      int[] match,
      List<@Nullable Object[]> chunk,
      List<@Nullable Object[]> rows) {
    session.trace(sql, () -> chunk.stream().map(slots -> Values.key(slots, match)).toList());
    try (PreparedStatement statement = session.prepare(sql)) {
      bind(statement, match, chunk);
      try (ResultSet result = statement.executeQuery()) {
        while (result.next()) {
          rows.add(read(table, result, selected));
        }
      }
    } catch (SQLException e) {
      throw new StatementFailure(sql, e, List.of());
    }
  }

  /** Returns the position of the next parameter. */
  private int bind(PreparedStatement statement, int[] match, List<@Nullable Object[]> chunk)
      throws SQLException {
    int index = 1;
    for (@Nullable Object[] slots : chunk) {
      for (int column : match) {
        table.column(column).bind(statement, index++, requireNonNull(slots[column]));
      }
    }
    return index;
  }

  /** The current row of a result whose columns are these of the table. */
  public static @Nullable Object[] read(TableMapping table, ResultSet result, int[] selected)
      throws SQLException {
    @Nullable Object[] row = new Object[table.width()];
    for (int i = 0; i < selected.length; i++) {
      row[selected[i]] = table.column(selected[i]).reader.read(result, i + 1);
    }
    return row;
  }

  private String join(int[] columns, Function<MappedColumn, String> text, String separator) {
    return Arrays.stream(columns)
        .mapToObj(table::column)
        .map(text)
        .collect(Collectors.joining(separator));
  }
}
