package io.reldas.metadata;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.util.List;

/** The kinds of value that a column can hold. */
public enum ValueType {
  /** Not known, or not fixed by the engine: any of the other kinds. */
  ANY(Object.class),
  /** Text, and every type that is kept in the engine's text form: JSON, XML, enums, intervals. */
  STRING(String.class),
  BOOLEAN(Boolean.class),
  INT(Integer.class),
  LONG(Long.class),
  BIG_INTEGER(BigInteger.class),
  DECIMAL(BigDecimal.class),
  FLOAT(Float.class),
  DOUBLE(Double.class),
  BYTES(byte[].class),
  DATE(LocalDate.class),
  TIME(LocalTime.class),
  TIME_TZ(OffsetTime.class),
  TIMESTAMP(LocalDateTime.class),
  TIMESTAMP_TZ(OffsetDateTime.class),
  UUID(java.util.UUID.class),
  /** A list of values, or the engine's text form of an array. */
  ARRAY(List.class);

  private final Class<?> javaClass;

  ValueType(Class<?> javaClass) {
    this.javaClass = javaClass;
  }

  /** The class of this kind's values. One that it cannot hold, such as a zero date, is text. */
  public Class<?> javaClass() {
    return javaClass;
  }
}
