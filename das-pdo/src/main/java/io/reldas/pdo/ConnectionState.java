package io.reldas.pdo;

import io.reldas.pdo.driver.PdoDriver;
import io.reldas.pdo.driver.Quirk;
import io.reldas.pdo.driver.TransactionState;
import io.reldas.pdo.driver.Undo;
import io.reldas.pdo.internal.drivers.Registry;
import io.reldas.pdo.internal.sql.SqlScanner;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a {@link Pdo} and its statements share. */
final class ConnectionState {
  private static final Duration PING_TIMEOUT = Duration.ofSeconds(5);

  private final Connection connection;
  private final Lease.@Nullable Release release;
  private final AttributeValues settings = new AttributeValues(this);
  private final Transactions transactions = new Transactions(this);
  private final OpenStatements statements = new OpenStatements();
  private @Nullable PdoDriver driver;
  private @Nullable Execution streaming;
  private @Nullable String insertId;
  private volatile @Nullable Statement running;
  private @Nullable Object extras;
  private volatile boolean sound = true;
  private boolean closed;

  /** On a connection that stays the caller's. The driver is found when first needed. */
  ConnectionState(Connection connection) {
    this.connection = connection;
    this.release = null;
  }

  ConnectionState(Lease lease, @Nullable PdoDriver driver) {
    this.connection = lease.connection();
    this.release = lease.release();
    this.driver = driver;
  }

  Connection connection() {
    if (closed) {
      throw new PdoException("08003", "The Pdo is closed");
    }
    return connection;
  }

  /** The connection, provided that no unbuffered result is still being read from it. */
  Connection idleConnection() throws SQLException {
    statements.closeAbandoned();
    if (streaming != null) {
      throw new PdoException(
          "HY000", "An unbuffered result is still open; fetch its rows or call closeCursor first");
    }
    return connection();
  }

  PdoDriver driver() {
    if (driver == null) {
      try {
        driver = Registry.serving(connection);
      } catch (SQLException e) {
        throw new PdoException(Registry.GENERIC.describe(e), e);
      }
    }
    return driver;
  }

  boolean has(Quirk quirk) {
    return driver().quirks().contains(quirk);
  }

  /** The one object that holds a driver's extra methods for this connection. */
  <T> T extras(String driverName, Class<T> type, Supplier<T> factory) {
    if (!driver().name().equals(driverName)) {
      throw unsupported("the methods of " + type.getSimpleName());
    }
    if (extras == null) {
      extras = factory.get();
    }
    return type.cast(extras);
  }

  AttributeValues settings() {
    return settings;
  }

  Transactions transactions() {
    return transactions;
  }

  OpenStatements statements() {
    return statements;
  }

  void setStreaming(@Nullable Execution execution) {
    streaming = execution;
  }

  boolean isStreaming() {
    return streaming != null;
  }

  void stopStreaming() throws SQLException {
    if (streaming != null) {
      streaming.closeCursor();
    }
  }

  boolean isAlive() throws SQLException {
    return !closed && (streaming != null || driver().isAlive(connection, PING_TIMEOUT));
  }

  /** Runs a user's statement, so that it can be cancelled and its effect on a transaction seen. */
  <T> T run(Statement statement, String sql, SqlCall<T> call) throws SQLException {
    TransactionState before = transactions.beforeStatement();
    T result;
    running = statement;
    try {
      result = call.run();
    } catch (SQLException e) {
      transactions.afterFailure(before, sql, e);
      throw e;
    } finally {
      running = null;
    }
    transactions.afterStatement(before, sql);
    return result;
  }

  void cancel() throws SQLException {
    Statement statement = running;
    if (statement != null) {
      // A request that arrives late must not hit a pool's next borrower.
      distrust();
      statement.cancel();
    }
  }

  long exec(String sql) throws SQLException {
    try (Statement statement = idleConnection().createStatement()) {
      statement.setEscapeProcessing(false);
      String keyword = keyword(sql);
      Duration limit = settings.common(Attribute.QUERY_TIMEOUT);
      return run(
          statement,
          sql,
          () -> {
            long count =
                TimeLimit.run(statement, limit, () -> driver().exec(statement, sql, keyword));
            noteInsertId(statement, keyword);
            return count;
          });
    }
  }

  String keyword(String sql) throws SQLException {
    return SqlScanner.keyword(sql, driver().syntax(connection));
  }

  void noteInsertId(Statement executed, String keyword) throws SQLException {
    if (driver().returnsKeys(keyword)) {
      insertId = driver().generatedKey(executed);
    } else {
      noteOtherStatement();
    }
  }

  void noteOtherStatement() {
    if (insertId != null && has(Quirk.FORGETS_INSERT_ID)) {
      insertId = null;
    }
  }

  String lastInsertId(@Nullable String sequence) throws SQLException {
    return driver().lastInsertId(idleConnection(), sequence, insertId == null ? "0" : insertId);
  }

  PdoException translate(SQLException e) {
    ErrorInfo info = driver().describe(e);
    if (info.sqlState().startsWith("08") || info.sqlState().equals("HYT00")) {
      distrust();
    }
    return new PdoException(info, e);
  }

  PdoException unsupported(String what) {
    return new PdoException("IM001", "The " + driver().name() + " driver does not support " + what);
  }

  /** Keeps the connection from going back into a pool. */
  void distrust() {
    sound = false;
  }

  boolean isWrapped() {
    return release == null;
  }

  void close() throws SQLException {
    if (closed) {
      return;
    }
    // Closed in reverse, each even if an earlier step fails.
    Undo last = this::release;
    Undo second = transactions::abandon;
    Undo third = settings::restore;
    try (last;
        third;
        second) {
      statements.closeAll();
    }
  }

  private void release() throws SQLException {
    closed = true;
    if (release != null) {
      release.run(sound);
    }
  }
}
