package io.reldas.pdo;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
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

  /** Each value under both its {@code String} name and its {@code Integer} index in the result. */
  FetchMode<Map<Object, @Nullable Object>> BOTH = RowShapes::both;

  /** The two columns of a row. */
  FetchMode<Map.Entry<@Nullable Object, @Nullable Object>> KEY_PAIR = RowShapes::pair;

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

  /**
   * A new record or bean. Names match without regard to letter case or underscores. A record takes
   * the columns it has components for, and needs them all; a bean is filled as by {@link #into}.
   */
  static <T> FetchMode<T> object(Class<T> type) {
    return ObjectShapes.of(type);
  }

  /** A bean from {@code factory}, filled as by {@link #into}. */
  static <T> FetchMode<T> object(Supplier<? extends T> factory) {
    return ObjectShapes.bean(factory);
  }

  /**
   * The same object for every row. Each column goes to its setter, else to its field, even a
   * private one, else to a method {@code set(String, Object)}, else is refused.
   */
  static <T> FetchMode<T> into(T target) {
    return ObjectShapes.bean(() -> target);
  }

  /** The mode that the first column's text names, applied to the other columns. */
  static <T> FetchMode<T> byFirstColumn(Map<String, ? extends FetchMode<? extends T>> modes) {
    return row -> {
      String name = row.get(0, String.class);
      FetchMode<? extends T> mode = name == null ? null : modes.get(name);
      if (mode == null) {
        throw new PdoException(
            "HY000", "The column " + row.names().get(0) + " holds none of " + modes.keySet());
      }
      return mode.map(row.withoutFirst());
    };
  }
}
