package io.reldas.core.internal.engine;

import io.reldas.graph.internal.value.ColumnTraits;
import io.reldas.graph.internal.value.Conversions;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.ValueType;
import io.reldas.metadata.internal.catalog.Product;
import io.reldas.metadata.internal.catalog.SqlType;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads and binds values as JDBC 4.2 defines it. Subclasses mend what their drivers would lose. */
public class ValueCodec {
  /** Reads a column of a user's query. */
  public ColumnReader reader(SqlType type) {
    return switch (type.valueType()) {
      case STRING -> type.isPadded() ? (row, i) -> unpadded(row.getString(i)) : PlainReader.STRING;
      case BOOLEAN -> PlainReader.BOOLEAN;
      case INT -> PlainReader.INT;
      case LONG -> PlainReader.LONG;
      case FLOAT -> (row, i) -> unlessNull(row.getFloat(i), row);
      case DOUBLE -> (row, i) -> unlessNull(row.getDouble(i), row);
      case DECIMAL -> (row, i) -> orNull(row.getBigDecimal(i));
      case BYTES -> (row, i) -> orNull(row.getBytes(i));
      case BIG_INTEGER, UUID -> parsing(type);
      case ARRAY, ANY -> (row, i) -> orNull(plain(row.getObject(i)));
      case DATE, TIME, TIME_TZ, TIMESTAMP, TIMESTAMP_TZ ->
          (row, i) -> orNull(row.getObject(i, type.valueType().javaClass()));
    };
  }

  /**
   * The expression that our own queries select, so that nothing of the value is lost on the way.
   */
  public String exactSelect(String column, SqlType type) {
    return column;
  }

  /** Whether reading a column again by key can give more than a user's query did. */
  public final boolean hasExactSelect(SqlType type) {
    return !exactSelect("", type).isEmpty();
  }

  /** Reads the result of {@link #exactSelect}. */
  public ColumnReader exactReader(SqlType type) {
    return reader(type);
  }

  /** Reads one of the generated keys that the driver reports, for a column of this type. */
  public Object generatedKey(ResultSet keys, int index, SqlType type) throws SQLException {
    Object key = keys.getObject(index);
    return key == null ? Values.NULL : Conversions.adopt(key);
  }

  /** Whether a column of a user's query lost something, and has to be read again by key. */
  public boolean isLossy(ResultSetMetaData result, int index, SqlType type) throws SQLException {
    return false;
  }

  /**
   * Whether two sessions may print one value of this type differently, by their time zones or
   * styles.
   */
  public boolean printsBySession(SqlType type) {
    return false;
  }

  /**
   * For a type that is stored as an instant but printed in the session's zone, the place of a value
   * that takes the instant or else the local time, one of them NULL. Null for any other type.
   */
  public @Nullable String instantPlaceholder(SqlType type) {
    return null;
  }

  /** How many significant digits a user's query gives of this type; 0 if it gives them all. */
  public int printedDigits(SqlType type) {
    return 0;
  }

  /** Whether a value read again by key can be the one that the query gave roughly. */
  public boolean agrees(Object rough, Object exact) {
    return true;
  }

  /** What a graph needs to know about a column to compare and convert its values. */
  public ColumnTraits traits(SqlType type) {
    return new ColumnTraits(type.valueType(), hasFixedScale(type), false, false);
  }

  /**
   * A converted value in the form in which the column would give it back, where that loses nothing.
   */
  public Object normalise(SqlType type, Object value) {
    if (value instanceof BigDecimal number
        && hasFixedScale(type)
        && number.stripTrailingZeros().scale() <= type.scale()) {
      return number.setScale(type.scale(), RoundingMode.UNNECESSARY);
    }
    return value;
  }

  /** The length to which a binary column pads its values with zeros; 0 if it does not. */
  public int paddedLength(SqlType type) {
    return 0;
  }

  /** Whether a normalised value is sure to be stored as it is, which spares reading it back. */
  public boolean storesExactly(ColumnFacts column, Object value) {
    SqlType type = column.type();
    if (value instanceof String text) {
      // Engines cut excess spaces without a word, and some turn empty text into NULL.
      return isText(type)
          && !text.isEmpty()
          && !text.endsWith(" ")
          && text.length() <= type.precision();
    }
    if (value instanceof BigDecimal number) {
      return hasFixedScale(type)
          && number.scale() == type.scale()
          && number.precision() <= type.precision();
    }
    if (value instanceof LocalDateTime moment) {
      return type.jdbcType() == Types.TIMESTAMP && fitsDigits(moment, type.scale());
    }
    if (value instanceof byte[]) {
      return type.jdbcType() != Types.BINARY;
    }
    return value == Values.NULL
        ? column.nullable()
        : value instanceof Integer
            || value instanceof Long
            || value instanceof Boolean
            || value instanceof UUID
            || value instanceof LocalDate;
  }

  /** Binds a slot value. */
  public void bind(PreparedStatement statement, int index, SqlType type, Object value)
      throws SQLException {
    if (value instanceof String text) {
      statement.setString(index, text);
    } else if (value instanceof Integer number) {
      statement.setInt(index, number);
    } else if (value instanceof Long number) {
      statement.setLong(index, number);
    } else if (value == Values.NULL) {
      statement.setNull(index, type.jdbcType());
    } else if (value instanceof BigDecimal number) {
      statement.setBigDecimal(index, number);
    } else if (value instanceof BigInteger number) {
      statement.setBigDecimal(index, new BigDecimal(number));
    } else if (value instanceof byte[] bytes) {
      statement.setBytes(index, bytes);
    } else {
      statement.setObject(index, value instanceof List<?> list ? array(list) : value);
    }
  }

  /** Whether a column holds plain text, rather than a type that is only written as text. */
  public boolean isText(SqlType type) {
    return type.isPadded() || type.jdbcType() == Types.VARCHAR || type.jdbcType() == Types.NVARCHAR;
  }

  public boolean hasFixedScale(SqlType type) {
    return type.valueType() == ValueType.DECIMAL
        && type.precision() > 0
        && type.scale() >= 0
        && !type.name().equals("decfloat");
  }

  protected static boolean fitsDigits(LocalDateTime moment, int digits) {
    return moment.get(ChronoField.NANO_OF_SECOND)
            % (int) Math.pow(10, 9 - Math.min(9, Math.max(0, digits)))
        == 0;
  }

  /** Reads a column's text as its type; text that Java's class cannot hold stays text. */
  protected static ColumnReader parsing(SqlType type) {
    return (row, i) -> parsed(row.getString(i), type.valueType());
  }

  protected static Object parsed(@Nullable String text, ValueType type) {
    return text == null
        ? Values.NULL
        : Objects.requireNonNullElse(Conversions.tryConvert(text, type), text);
  }

  public static Object orNull(@Nullable Object value) {
    return value == null ? Values.NULL : value;
  }

  private static Object unlessNull(Object value, ResultSet row) throws SQLException {
    return row.wasNull() ? Values.NULL : value;
  }

  private static Object unpadded(@Nullable String text) {
    if (text == null) {
      return Values.NULL;
    }
    int end = text.length();
    while (end > 0 && text.charAt(end - 1) == ' ') {
      end--;
    }
    return text.substring(0, end);
  }

  /** An array, a row or one of their elements as lists of plain values. */
  private static @Nullable Object plain(@Nullable Object value) throws SQLException {
    List<@Nullable Object> items = new ArrayList<>();
    if (value instanceof java.sql.Array array) {
      try (ResultSet elements = array.getResultSet()) {
        ColumnReader reader = elementReader(elements, 2);
        while (elements.next()) {
          items.add(Values.export(reader.read(elements, 2)));
        }
      }
    } else if (value instanceof ResultSet row && row.next()) {
      for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
        items.add(Values.export(elementReader(row, i).read(row, i)));
      }
    } else {
      return value == null ? null : Conversions.adopt(value);
    }
    return Collections.unmodifiableList(items);
  }

  private static ColumnReader elementReader(ResultSet elements, int column) throws SQLException {
    return new ValueCodec().reader(SqlType.of(Product.H2, elements.getMetaData(), column));
  }

  private static @Nullable Object[] array(List<?> list) {
    return list.stream()
        .map(item -> item instanceof List<?> nested ? array(nested) : item)
        .toArray();
  }
}
