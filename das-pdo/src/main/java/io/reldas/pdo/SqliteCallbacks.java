package io.reldas.pdo;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sqlite.Function;
import org.sqlite.core.Codes;

/** Adapts lambdas to sqlite-jdbc's callback classes, whose accessors only a subclass can call. */
final class SqliteCallbacks {
  private SqliteCallbacks() {}

  static final class ScalarCall extends Function {
    private final Sqlite.Scalar body;

    ScalarCall(Sqlite.Scalar body) {
      this.body = body;
    }

    @Override
    protected void xFunc() throws SQLException {
      List<@Nullable Object> arguments =
          read(
              args(),
              this::value_type,
              this::value_long,
              this::value_double,
              this::value_text,
              this::value_blob);
      write(body.apply(arguments), this::result, this::result, this::result, this::result);
    }
  }

  /** sqlite-jdbc clones it for each group. */
  static final class AggregateCall<C> extends Function.Aggregate {
    private final Sqlite.Step<C> step;
    private final Sqlite.Finish<C> finish;
    private @Nullable C state;
    private long rows;

    AggregateCall(Sqlite.Step<C> step, Sqlite.Finish<C> finish) {
      this.step = step;
      this.finish = finish;
    }

    @Override
    protected void xStep() throws SQLException {
      state =
          step.apply(
              state,
              ++rows,
              read(
                  args(),
                  this::value_type,
                  this::value_long,
                  this::value_double,
                  this::value_text,
                  this::value_blob));
    }

    @Override
    protected void xFinal() throws SQLException {
      write(finish.apply(state, rows), this::result, this::result, this::result, this::result);
    }
  }

  private interface Getter<T> {
    T get(int index) throws SQLException;
  }

  private interface Setter<T> {
    void set(T value) throws SQLException;
  }

  private static List<@Nullable Object> read(
      int count,
      Getter<Integer> type,
      Getter<Long> whole,
      Getter<Double> real,
      Getter<String> text,
      Getter<byte[]> bytes)
      throws SQLException {
    List<@Nullable Object> arguments = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      Object value =
          switch (type.get(i)) {
            case Codes.SQLITE_INTEGER -> whole.get(i);
            case Codes.SQLITE_FLOAT -> real.get(i);
            case Codes.SQLITE_TEXT -> text.get(i);
            case Codes.SQLITE_BLOB -> Objects.requireNonNullElse(bytes.get(i), new byte[0]);
            default -> null;
          };
      arguments.add(value);
    }
    return arguments;
  }

  /** A result that is not set is NULL. */
  private static void write(
      @Nullable Object value,
      Setter<Long> whole,
      Setter<Double> real,
      Setter<String> text,
      Setter<byte[]> bytes)
      throws SQLException {
    if (value instanceof Long
        || value instanceof Integer
        || value instanceof Short
        || value instanceof Byte) {
      whole.set(((Number) value).longValue());
    } else if (value instanceof Boolean truth) {
      whole.set(truth ? 1L : 0L);
    } else if (value instanceof Double || value instanceof Float) {
      real.set(((Number) value).doubleValue());
    } else if (value instanceof byte[] array) {
      bytes.set(array);
    } else if (value != null) {
      text.set(Conversions.text(value));
    }
  }
}
