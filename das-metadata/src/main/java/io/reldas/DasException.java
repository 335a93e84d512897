package io.reldas;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * A failure of the service. One caused by SQL carries the statement, the SQLSTATE and the cause.
 */
public class DasException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final @Nullable String sql;

  /** A failure with no underlying cause. */
  public DasException(String message) {
    this(message, null, null);
  }

  /** A failure with an underlying cause. */
  public DasException(String message, @Nullable Throwable cause) {
    this(message, null, cause);
  }

  /** A failure of one statement, whose text is appended to the message. */
  public DasException(String message, @Nullable String sql, @Nullable Throwable cause) {
    super(sql == null ? message : message + "\nSQL: " + abbreviate(sql), cause);
    this.sql = sql;
  }

  /** The statement that failed, with placeholders for its values, or null. */
  public @Nullable String sql() {
    return sql;
  }

  /** The SQLSTATE: the general HY000 if the driver gave none, and null if SQL was not the cause. */
  public @Nullable String sqlState() {
    for (Throwable cause = getCause(); cause != null; cause = cause.getCause()) {
      if (cause instanceof SQLException failure && failure.getSQLState() != null) {
        return failure.getSQLState();
      }
    }
    return getCause() instanceof SQLException ? "HY000" : null;
  }

  private static String abbreviate(String sql) {
    return sql.length() <= 2000 ? sql : sql.substring(0, 2000) + " ...";
  }
}
