package io.reldas.pdo;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** The last outcome on one connection or statement, and the one place the error mode applies. */
final class ErrorState {
  private final ConnectionState session;
  private @Nullable ErrorInfo last;

  ErrorState(ConnectionState session) {
    this.session = session;
  }

  @Nullable String code() {
    return last == null ? null : last.sqlState();
  }

  ErrorInfo info() {
    return last == null ? ErrorInfo.NONE : last;
  }

  void clear() {
    last = ErrorInfo.NONE;
  }

  /** Runs {@code call}; if it fails and the mode does not throw, gives {@code failureValue}. */
  <T> T attempt(SqlCall<T> call, T failureValue) {
    clear();
    return attemptKeepingState(call, failureValue);
  }

  /** The same, for calls whose success leaves the last outcome standing. */
  <T> T attemptKeepingState(SqlCall<T> call, T failureValue) {
    try {
      return call.run();
    } catch (SQLException | PdoException e) {
      report(e);
      return failureValue;
    }
  }

  /** Runs {@code call}, and throws a failure whatever the mode. */
  <T> T insist(SqlCall<T> call) {
    try {
      return call.run();
    } catch (SQLException | PdoException e) {
      throw record(e);
    }
  }

  /** Records the failure, then throws, warns or returns as the mode says. */
  PdoException report(Exception e) {
    PdoException failure = record(e);
    ErrorMode mode = session.settings().common(Attribute.ERRMODE);
    if (mode == ErrorMode.EXCEPTION) {
      throw failure;
    }
    if (mode == ErrorMode.WARNING) {
      session.settings().common(Attribute.WARNING_HANDLER).accept(failure);
    }
    return failure;
  }

  PdoException record(Exception e) {
    PdoException failure =
        e instanceof SQLException sql ? session.translate(sql) : (PdoException) e;
    last = failure.errorInfo();
    return failure;
  }
}
