package io.reldas.pdo;

import org.jspecify.annotations.Nullable;

/** A failed call. When the JDBC driver raised it, its {@code SQLException} is the cause. */
public final class PdoException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final ErrorInfo errorInfo;

  /** A failure found without asking the database. */
  public PdoException(String sqlState, String message) {
    this(new ErrorInfo(sqlState, null, message), null);
  }

  /** A failure with its details and, if there is one, its cause. */
  public PdoException(ErrorInfo errorInfo, @Nullable Throwable cause) {
    super("SQLSTATE[" + errorInfo.sqlState() + "]: " + errorInfo.message(), cause);
    this.errorInfo = errorInfo;
  }

  /** The five-character SQLSTATE; {@code HY000} when nothing more exact is known. */
  public String sqlState() {
    return errorInfo.sqlState();
  }

  /** The SQLSTATE, the engine's error number and the message. */
  public ErrorInfo errorInfo() {
    return errorInfo;
  }
}
