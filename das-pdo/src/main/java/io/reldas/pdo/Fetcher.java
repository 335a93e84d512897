package io.reldas.pdo;

import io.reldas.pdo.driver.Parameter;
import io.reldas.pdo.driver.ParameterEvent;
import io.reldas.pdo.driver.PdoDriver;
import java.sql.SQLException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Moves one statement's cursor, fills its bound columns and applies its error mode. */
final class Fetcher {
  // Held so that a statement whose rows are being read is not taken for abandoned.

  private final PdoStatement owner;

  private final ConnectionState session;
  private final ErrorState errors;
  private final Map<Object, Ref<?>> boundColumns = new LinkedHashMap<>();
  private @Nullable Execution execution;
  private FetchMode<?> defaultMode;
  private boolean onRow;

  Fetcher(
      PdoStatement owner, ConnectionState session, ErrorState errors, FetchMode<?> defaultMode) {
    this.owner = owner;
    this.session = session;
    this.errors = errors;
    this.defaultMode = defaultMode;
  }

  void attach(Execution execution) {
    this.execution = execution;
  }

  void setDefaultMode(FetchMode<?> mode) {
    defaultMode =
        mode == FetchMode.DEFAULT ? session.settings().common(Attribute.DEFAULT_FETCH_MODE) : mode;
  }

  @SuppressWarnings("unchecked") // DEFAULT promises no more than Object.
  <T extends @Nullable Object> FetchMode<T> resolve(FetchMode<T> mode) {
    return mode == FetchMode.DEFAULT ? (FetchMode<T>) defaultMode : mode;
  }

  /** Resolves a mode whose rows are kept after the cursor has moved on. */
  <T extends @Nullable Object> FetchMode<T> lasting(FetchMode<T> mode) {
    FetchMode<?> resolved = resolve(mode);
    if (resolved == FetchMode.LAZY) {
      throw new IllegalArgumentException("LAZY rows last only until the next fetch; use ROW");
    }
    return resolve(mode);
  }

  /** The key is a column's name, or its index from 0. */
  void bindColumn(Object key, Ref<?> variable) {
    boundColumns.put(key, variable);
  }

  boolean isOnRow() {
    return onRow;
  }

  /** The row moved to; null if there is none, or after a failure that the mode does not throw. */
  @Nullable Row fetch(Orientation orientation, int offset, boolean lazy) {
    onRow = false;
    Execution current = execution;
    if (current == null) {
      return null;
    }
    errors.clear();
    try {
      Cursor cursor = current.cursor();
      if (cursor == null) {
        current.requireOpen();
        return null;
      }
      if (!cursor.move(orientation, offset)) {
        current.reachedEnd();
        return null;
      }
      Row row = lazy ? cursor.lazyRow(owner) : cursor.readRow();
      if (!boundColumns.isEmpty()) {
        fillBoundColumns(row);
      }
      onRow = true;
      return row;
    } catch (SQLException e) {
      current.discardAfter(e);
      errors.report(e);
    } catch (PdoException e) {
      errors.report(e);
    }
    return null;
  }

  private void fillBoundColumns(Row row) throws SQLException {
    for (Map.Entry<Object, Ref<?>> bound : boundColumns.entrySet()) {
      int index =
          bound.getKey() instanceof Integer number
              ? row.columns().check(number)
              : row.columns().indexOf((String) bound.getKey());
      String name = row.names().get(index);
      Ref<?> variable = bound.getValue();
      PdoDriver driver = session.driver();
      driver.onParameter(
          ParameterEvent.FETCH_PRE, new Parameter(index + 1, name, ParamType.AUTO, null));
      variable.assign(row.get(index, variable.type()));
      driver.onParameter(
          ParameterEvent.FETCH_POST,
          new Parameter(index + 1, name, ParamType.AUTO, variable.get()));
    }
  }

  void forEach(Consumer<Row> action) {
    for (Row row = fetch(Orientation.NEXT, 0, false);
        row != null;
        row = fetch(Orientation.NEXT, 0, false)) {
      action.accept(row);
    }
  }

  <T extends @Nullable Object> Iterator<T> iterator(FetchMode<T> given) {
    FetchMode<T> mode = resolve(given);
    boolean lazy = isLazy(mode);
    return new Iterator<>() {
      private @Nullable Row next;

      @Override
      public boolean hasNext() {
        if (next == null) {
          next = fetch(Orientation.NEXT, 0, lazy);
        }
        return next != null;
      }

      @Override
      public T next() {
        Row row = hasNext() ? next : null;
        if (row == null) {
          throw new NoSuchElementException();
        }
        next = null;
        return mode.map(row);
      }
    };
  }

  static boolean isLazy(FetchMode<?> mode) {
    return mode == FetchMode.LAZY;
  }
}
