package io.reldas.core.internal.plan;

import io.reldas.metadata.ValueType;
import io.reldas.metadata.internal.catalog.SqlType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Types;

/** The limits of number columns. */
final class NumberLimits {
  private NumberLimits() {}

  /** Whether a number is within the range of a column's type. */
  static boolean fits(BigDecimal number, SqlType type) {
    if (type.valueType() == ValueType.DECIMAL) {
      return type.precision() <= 0
          || number.precision() - number.scale() <= type.precision() - type.scale();
    }
    BigInteger whole = number.toBigInteger();
    return type.name().contains("unsigned")
        ? whole.signum() >= 0 && whole.bitLength() <= bits(type)
        : whole.bitLength() < bits(type);
  }

  /** MariaDB reports an unsigned type as the next wider JDBC type, so the name is asked first. */
  private static int bits(SqlType type) {
    if (type.jdbcType() == Types.OTHER) {
      return Long.SIZE;
    }
    return switch (type.name().replace(" unsigned", "")) {
      case "tinyint", "boolean" -> Byte.SIZE;
      case "smallint" -> Short.SIZE;
      case "mediumint" -> 24;
      case "int", "integer" -> Integer.SIZE;
      default ->
          switch (type.jdbcType()) {
            case Types.TINYINT -> Byte.SIZE;
            case Types.SMALLINT -> Short.SIZE;
            case Types.INTEGER -> Integer.SIZE;
            default -> Long.SIZE;
          };
    };
  }
}
