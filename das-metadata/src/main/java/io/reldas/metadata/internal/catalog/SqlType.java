package io.reldas.metadata.internal.catalog;

import io.reldas.metadata.ValueType;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A column's type as result metadata gives it. Queries and the catalog both describe columns this
 * way, so a value is written in the form in which it was read.
 *
 * @param name the engine's name for the type, in lower case
 */
public record SqlType(int jdbcType, String name, int precision, int scale, ValueType valueType) {

  /** The scale that MySQL reports for a floating type declared without one. */
  public static final int FREE_SCALE = 31;

  private static final Pattern SCALE = Pattern.compile(",\\s*(\\d{1,2})\\s*\\)");

  /** The type of a SQLite column, from its declaration. */
  static SqlType declared(String declaration) {
    String name = declaration.replaceFirst("(?s)\\(.*", "").strip().toLowerCase(Locale.ROOT);
    Matcher scale = SCALE.matcher(declaration);
    return new SqlType(
        Types.OTHER, name, 0, scale.find() ? Integer.parseInt(scale.group(1)) : 0, sqlite(name));
  }

  /** The type of a result column, counted from 1. On SQLite only the catalog knows it. */
  public static SqlType of(Product product, ResultSetMetaData result, int column)
      throws SQLException {
    String name = Objects.toString(result.getColumnTypeName(column), "").toLowerCase(Locale.ROOT);
    if (product == Product.SQLITE) {
      // For a column declared without a type, the driver reports that of the current value.
      return new SqlType(Types.OTHER, "", 0, 0, ValueType.ANY);
    }
    int jdbcType = result.getColumnType(column);
    int precision = result.getPrecision(column);
    if (product == Product.MYSQL) {
      return mysql(jdbcType, name, precision, result.getScale(column));
    }
    ValueType valueType =
        switch (product) {
          case POSTGRESQL -> postgresql(jdbcType, name);
          case H2 -> h2(jdbcType, name);
          default -> unlisted(jdbcType, name);
        };
    return new SqlType(jdbcType, name, precision, result.getScale(column), valueType);
  }

  /** Whether the engine pads values with spaces. */
  public boolean isPadded() {
    return jdbcType == Types.CHAR || jdbcType == Types.NCHAR;
  }

  private static ValueType sqlite(String name) {
    if (name.contains("int")) {
      return ValueType.LONG;
    }
    if (name.contains("char") || name.contains("clob") || name.contains("text")) {
      return ValueType.STRING;
    }
    if (name.contains("real") || name.contains("floa") || name.contains("doub")) {
      return ValueType.DOUBLE;
    }
    return switch (name) {
      case "decimal", "numeric" -> ValueType.DECIMAL;
      case "boolean", "bool" -> ValueType.BOOLEAN;
      case "blob" -> ValueType.BYTES;
      default -> ValueType.ANY;
    };
  }

  private static ValueType postgresql(int jdbcType, String name) {
    return switch (name) {
      case "bool" -> ValueType.BOOLEAN;
      case "bit", "money" -> ValueType.STRING;
      case "uuid" -> ValueType.UUID;
      case "timetz" -> ValueType.TIME_TZ;
      case "timestamptz" -> ValueType.TIMESTAMP_TZ;
      default -> standard(jdbcType);
    };
  }

  /** The same from either driver, although Connector/J gives no scale for floats and times. */
  private static SqlType mysql(int jdbcType, String reported, int precision, int scale) {
    // Connector/J calls a TINYINT(1) a BIT. Other numbers than 0 and 1 in it are read as numbers.
    String name =
        reported.equals("bit") && precision == 1 && jdbcType == Types.BIT ? "boolean" : reported;
    ValueType valueType =
        switch (name) {
          case "boolean" -> ValueType.BOOLEAN;
          case "bit" -> precision == 1 ? ValueType.BOOLEAN : ValueType.BIG_INTEGER;
          case "year" -> ValueType.INT;
          case "integer unsigned", "int unsigned" -> ValueType.LONG;
          case "bigint unsigned" -> ValueType.BIG_INTEGER;
          case "uuid" -> ValueType.UUID;
          default -> standard(jdbcType);
        };
    int digits =
        switch (valueType) {
          case TIMESTAMP -> Math.max(0, precision - "2000-01-01 00:00:00.".length());
          case TIME -> Math.max(0, precision - "-838:00:00.".length());
          case FLOAT -> scale == 0 && precision == 12 ? FREE_SCALE : scale;
          case DOUBLE -> scale == 0 && precision == 22 ? FREE_SCALE : scale;
          default -> scale;
        };
    return new SqlType(jdbcType, name, precision, digits, valueType);
  }

  private static ValueType h2(int jdbcType, String name) {
    if (name.equals("uuid")) {
      return ValueType.UUID;
    }
    if (name.startsWith("row") && jdbcType != Types.ARRAY) {
      return ValueType.ARRAY;
    }
    if (jdbcType == Types.FLOAT) {
      return name.equals("real") ? ValueType.FLOAT : ValueType.DOUBLE;
    }
    return jdbcType == Types.JAVA_OBJECT ? ValueType.BYTES : standard(jdbcType);
  }

  /** The drivers of Oracle and SQL Server give these types numbers that JDBC does not list. */
  private static ValueType unlisted(int jdbcType, String name) {
    return switch (name) {
      case "binary_float" -> ValueType.FLOAT;
      case "binary_double" -> ValueType.DOUBLE;
      case "timestamp with time zone", "timestamp with local time zone", "datetimeoffset" ->
          ValueType.TIMESTAMP_TZ;
      default -> standard(jdbcType);
    };
  }

  private static ValueType standard(int jdbcType) {
    return switch (jdbcType) {
      case Types.BOOLEAN, Types.BIT -> ValueType.BOOLEAN;
      case Types.TINYINT, Types.SMALLINT, Types.INTEGER -> ValueType.INT;
      case Types.BIGINT -> ValueType.LONG;
      case Types.NUMERIC, Types.DECIMAL -> ValueType.DECIMAL;
      case Types.REAL -> ValueType.FLOAT;
      case Types.FLOAT, Types.DOUBLE -> ValueType.DOUBLE;
      case Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB -> ValueType.BYTES;
      case Types.DATE -> ValueType.DATE;
      case Types.TIME -> ValueType.TIME;
      case Types.TIME_WITH_TIMEZONE -> ValueType.TIME_TZ;
      case Types.TIMESTAMP -> ValueType.TIMESTAMP;
      case Types.TIMESTAMP_WITH_TIMEZONE -> ValueType.TIMESTAMP_TZ;
      case Types.ARRAY -> ValueType.ARRAY;
      default -> ValueType.STRING;
    };
  }
}
