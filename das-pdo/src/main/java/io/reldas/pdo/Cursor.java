package io.reldas.pdo;

import io.reldas.pdo.driver.ValueReader;
import java.io.InputStream;
import java.io.Reader;
import java.lang.ref.Reference;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One open result and the position in it. */
final class Cursor {
  private final ConnectionState session;
  private final AttributeValues settings;
  private final ResultSet result;
  private final boolean scrollable;
  private final Columns columns;
  private final ValueReader[] readers;
  private long moves;
  private boolean exhausted;

  Cursor(ConnectionState session, ResultSet result, boolean scrollable) throws SQLException {
    this.session = session;
    this.settings = session.settings();
    this.result = result;
    this.scrollable = scrollable;
    ResultSetMetaData facts = result.getMetaData();
    readers = new ValueReader[facts.getColumnCount()];
    List<String> names = new ArrayList<>(readers.length);
    for (int i = 0; i < readers.length; i++) {
      readers[i] = session.driver().reader(facts, i + 1);
      names.add(name(facts, i + 1));
    }
    columns = new Columns(names);
  }

  private String name(ResultSetMetaData facts, int column) throws SQLException {
    String name = Objects.toString(facts.getColumnLabel(column), "");
    if (settings.chosen().get(Attribute.FETCH_TABLE_NAMES, false)) {
      name = session.driver().tableLabel(result, column) + "." + name;
    }
    if (settings.chosen().get(Attribute.FETCH_CATALOG_NAMES, false)) {
      name = facts.getCatalogName(column) + "." + name;
    }
    return switch (settings.common(Attribute.CASE)) {
      case NATURAL -> name;
      case LOWER -> name.toLowerCase(Locale.ROOT);
      case UPPER -> name.toUpperCase(Locale.ROOT);
    };
  }

  Columns columns() {
    return columns;
  }

  /** As in PHP, a forward-only cursor goes to the next row whatever is asked. */
  boolean move(Orientation orientation, int offset) throws SQLException {
    moves++;
    if (!scrollable) {
      exhausted = exhausted || !result.next();
      return !exhausted;
    }
    return switch (orientation) {
      case NEXT -> result.next();
      case PRIOR -> result.previous();
      case FIRST -> result.first();
      case LAST -> result.last();
      case ABSOLUTE -> result.absolute(offset);
      case RELATIVE -> result.relative(offset);
    };
  }

  Row readRow() throws SQLException {
    @Nullable Object[] values = new Object[readers.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = readers[i].read(result, i + 1);
    }
    if (settings.changesValues()) {
      for (int i = 0; i < values.length; i++) {
        values[i] = settings.present(values[i]);
      }
    }
    return new Row(columns, values, null);
  }

  /** The row keeps {@code owner} from being taken for abandoned. */
  Row lazyRow(PdoStatement owner) {
    long position = moves;
    return new Row(
        columns,
        new Object[readers.length],
        (index, type) -> {
          try {
            return readLate(position, index, type);
          } finally {
            Reference.reachabilityFence(owner);
          }
        });
  }

  private @Nullable Object readLate(long position, int index, Class<?> type) {
    if (position != moves) {
      throw new PdoException("24000", "A lazy row can only be read until its cursor moves on");
    }
    try {
      if (type == InputStream.class) {
        return session.driver().openStream(result, index + 1);
      }
      return type == Reader.class
          ? result.getCharacterStream(index + 1)
          : settings.present(readers[index].read(result, index + 1));
    } catch (SQLException e) {
      throw session.translate(e);
    }
  }

  ColumnMeta describe(int index) throws SQLException {
    ResultSetMetaData facts = result.getMetaData();
    int column = index + 1;
    int nullable = facts.isNullable(column);
    return new ColumnMeta(
        columns.names().get(index),
        Objects.toString(session.driver().tableLabel(result, column), ""),
        facts.getColumnTypeName(column).toUpperCase(Locale.ROOT),
        facts.getColumnType(column),
        facts.getPrecision(column),
        facts.getScale(column),
        nullable == ResultSetMetaData.columnNullableUnknown
            ? null
            : nullable == ResultSetMetaData.columnNullable,
        facts.isAutoIncrement(column));
  }

  void close() throws SQLException {
    moves++;
    result.close();
  }
}
