package io.reldas.pdo;

import java.math.BigDecimal;
import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Map;

/** Registers and reads the OUT parameters of a call, by the type of their variables. */
final class OutParameters {
  private static final Map<Class<?>, Integer> SQL_TYPES =
      Map.of(
          Integer.class, Types.INTEGER,
          Long.class, Types.BIGINT,
          Short.class, Types.SMALLINT,
          Double.class, Types.DOUBLE,
          BigDecimal.class, Types.NUMERIC,
          Boolean.class, Types.BOOLEAN,
          byte[].class, Types.VARBINARY,
          LocalDate.class, Types.DATE,
          LocalTime.class, Types.TIME,
          LocalDateTime.class, Types.TIMESTAMP);

  private OutParameters() {}

  static void register(CallableStatement call, int index, Ref<?> target) throws SQLException {
    call.registerOutParameter(index, SQL_TYPES.getOrDefault(target.type(), Types.VARCHAR));
  }

  static void read(CallableStatement call, int index, Ref<?> target) throws SQLException {
    Object value = call.getObject(index);
    target.assign(value instanceof Blob blob ? blob.getBytes(1, (int) blob.length()) : value);
  }
}
