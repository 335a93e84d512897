package io.reldas.core.internal.engine;

import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLRecoverableException;
import java.sql.SQLTransientConnectionException;
import java.util.Objects;

/** What kind of thing went wrong with a statement. */
public enum Failure {
  /** A unique or exclusion constraint: another row is in the way. */
  UNIQUE,
  /** Any other integrity constraint. */
  CONSTRAINT,
  /** A deadlock or serialization failure: the work is undone, and may succeed if repeated. */
  CONTENTION,
  /** A time-out or cancellation. */
  TIMEOUT,
  CONNECTION,
  OTHER;

  /** By the standard's classes of SQLSTATE. */
  public static Failure of(SQLException e) {
    String state = Objects.toString(e.getSQLState(), "");
    if (state.startsWith("08")
        || state.equals("40003")
        || e instanceof SQLRecoverableException
        || e instanceof SQLNonTransientConnectionException
        || e instanceof SQLTransientConnectionException) {
      return CONNECTION;
    }
    if (state.startsWith("23") || state.equals("40002")) {
      return state.equals("23505") || state.equals("23P01") ? UNIQUE : CONSTRAINT;
    }
    if (e instanceof java.sql.SQLTimeoutException
        || state.startsWith("HYT")
        || state.startsWith("40XL")
        || state.equals("57014")) {
      return TIMEOUT;
    }
    return state.startsWith("40") ? CONTENTION : OTHER;
  }
}
