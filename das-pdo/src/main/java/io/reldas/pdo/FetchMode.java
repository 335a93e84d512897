package io.reldas.pdo;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The shape in which a row is fetched. Any function of a {@link Row} is one.
 *
 * @param <T> what a row becomes
 */
@FunctionalInterface
public interface FetchMode<T extends @Nullable Object> {
  /** The row itself. */
  FetchMode<Row> ROW = row -> row;

  /** A row that reads values when asked, large ones as streams, until the cursor moves on. */
  FetchMode<Row> LAZY = row -> row;

  /** The values by name; of columns with one name, the last. */
  FetchMode<Map<String, @Nullable Object>> ASSOC = Row::toMap;

  /** The values by name; of columns with one name, a list. */
  FetchMode<Map<String, @Nullable Object>> NAMED = RowShapes::named;

  /** The values in order. */
  FetchMode<List<@Nullable Object>> NUM = Row::toList;

  /** Each value under both its {@code String} name and its {@code Integer} index. */
  FetchMode<Map<Object, @Nullable Object>> BOTH = RowShapes::both;

  /** Stands for the mode given to {@link PdoStatement#setFetchMode}, or else the connection's. */
  FetchMode<@Nullable Object> DEFAULT = RowShapes::both;

  /** Gives the row its shape. */
  T map(Row row);

  /** One column, counted from 0. */
  static FetchMode<@Nullable Object> column(int index) {
    return column(index, Object.class);
  }

  /** One column, converted as by {@link Row#get(int, Class)}. */
  @SuppressWarnings("NullAway") // It does not read nullness from type arguments.
  static <T> FetchMode<@Nullable T> column(int index, Class<T> type) {
    if (index < 0) {
      throw new IllegalArgumentException("Columns are numbered from 0, but got " + index);
    }
    return row -> row.get(index, type);
  }
}
