package io.reldas.pdo;

import io.reldas.pdo.driver.TransactionState;
import io.reldas.pdo.internal.drivers.Registry;
import io.reldas.pdo.internal.sql.SqlScanner;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * One open connection. Not thread-safe, except for {@link #cancel}.
 *
 * <p>A failure throws {@link PdoException}, unless {@link Attribute#ERRMODE} says otherwise; then
 * the call returns the failure value it documents. Connecting and the transaction methods throw in
 * every mode, and so does a wrong argument, as {@link IllegalArgumentException}.
 */
public final class Pdo implements AutoCloseable {
  private final ConnectionState session;
  private final ErrorState errors;

  private Pdo(ConnectionState session) {
    this.session = session;
    this.errors = new ErrorState(session);
  }

  /** Connects by a PDO DSN, an alias, a {@code uri:} or a {@code jdbc:} URL. */
  public static Pdo connect(String dsnOrJdbcUrl) {
    return connect(dsnOrJdbcUrl, null, null);
  }

  /** Connects with credentials. */
  public static Pdo connect(String dsn, @Nullable String user, @Nullable String password) {
    return connect(dsn, user, password, Options.NONE);
  }

  /** Connects with attributes. Those that belong to another driver are passed over. */
  public static Pdo connect(
      String dsn, @Nullable String user, @Nullable String password, Options options) {
    return new Pdo(Connector.parse(dsn, user, password, options).openSession());
  }

  /** Opens a new JDBC connection to this DSN at each request; it is meant to go under a pool. */
  public static DataSource dataSource(
      String dsn, @Nullable String user, @Nullable String password) {
    return Connector.parse(dsn, user, password, Options.NONE).dataSource();
  }

  /**
   * Uses a connection that stays the caller's, without contacting the server. If it is out of
   * auto-commit it counts as being in a transaction, which {@link #close} leaves alone.
   */
  public static Pdo wrap(Connection connection) {
    return new Pdo(new ConnectionState(Objects.requireNonNull(connection, "connection")));
  }

  /** The DSN prefixes that have a driver, sorted. The JDBC driver behind one may be missing. */
  public static List<String> getAvailableDrivers() {
    return Registry.names();
  }

  /**
   * Closes every pool of persistent connections, those in use too. For an application's shutdown.
   */
  public static void closePersistentConnections() {
    if (Connector.canPool()) {
      PersistentPool.closeAll();
    }
  }

  /** The JDBC connection. Do not close it. */
  public Connection connection() {
    return session.connection();
  }

  /** Prepares SQL with {@code ?} or {@code :name} placeholders. Fails with an inert statement. */
  public PdoStatement prepare(String sql) {
    return prepare(sql, Options.NONE);
  }

  /** Prepares with attributes for this statement alone. */
  public PdoStatement prepare(String sql, Options options) {
    return open(sql, options, false);
  }

  /** Prepares and executes SQL without placeholders. Fails with an inert statement. */
  public PdoStatement query(String sql) {
    return open(sql, Options.NONE, true);
  }

  private PdoStatement open(String sql, Options options, boolean execute) {
    requireSql(sql);
    errors.clear();
    PdoStatement statement = new PdoStatement(this, session, sql, options);
    try {
      statement.start(execute);
    } catch (SQLException | PdoException e) {
      errors.report(statement.makeInert(e));
    }
    return statement;
  }

  /**
   * The names of the placeholders that {@link #prepare} finds in this SQL, without their colons,
   * each once and in order. The server is not asked. Fails with an empty list.
   */
  public List<String> placeholderNames(String sql) {
    return errors.attempt(
        () -> SqlScanner.scan(sql, session.driver().syntax(connection())).names(), List.of());
  }

  /** Runs SQL as it is, and returns the number of rows it affected. Fails with -1. */
  public long exec(String sql) {
    requireSql(sql);
    return errors.attempt(() -> session.exec(sql), -1L);
  }

  /** The last key generated on this connection. Fails with the empty string. */
  public String lastInsertId() {
    return lastInsertId(null);
  }

  /** The sequence's last value on this connection; engines without sequences ignore the name. */
  public String lastInsertId(@Nullable String sequence) {
    return errors.attempt(() -> session.lastInsertId(sequence), "");
  }

  /** The text as a string literal. Fails with the empty string. */
  public String quote(String text) {
    return quote(text, ParamType.STR);
  }

  /** The text as a literal: binary for {@code LOB}, national if asked, else a plain string. */
  public String quote(String text, ParamType type) {
    if (type == ParamType.LOB) {
      return quote(text.getBytes(StandardCharsets.UTF_8));
    }
    boolean national =
        type == ParamType.STR_NATIONAL
            || (type != ParamType.STR_CHAR
                && session.settings().chosen().get(Attribute.NATIONAL_STRINGS, false));
    return errors.attempt(() -> session.driver().quote(connection(), text, national), "");
  }

  /** The bytes as a binary literal. Fails with the empty string. */
  public String quote(byte[] bytes) {
    return errors.attempt(() -> session.driver().quote(connection(), bytes), "");
  }

  /** One name, quoted so that it keeps its letter case. Fails with the empty string. */
  public String quoteIdentifier(String name) {
    if (name.isEmpty() || name.indexOf('\0') >= 0) {
      throw new IllegalArgumentException("A name cannot be empty or hold the character U+0000");
    }
    return errors.attempt(() -> session.driver().quoteIdentifier(name), "");
  }

  /** Suspends auto-commit. Fails with SQLSTATE 25001 if a transaction is active. */
  public void beginTransaction() {
    beginTransaction(TransactionOptions.DEFAULT);
  }

  /** Begins with settings that last until the transaction ends. */
  public void beginTransaction(TransactionOptions options) {
    control(() -> session.transactions().begin(options));
  }

  /**
   * Commits, or throws: with SQLSTATE 25000 if no transaction is active, and 40000 if an earlier
   * failure had aborted it. After a failed commit the transaction is rolled back, except that
   * SQLite keeps it open after a deferred constraint or a lock; {@link #inTransaction} tells.
   */
  public void commit() {
    control(session.transactions()::commit);
  }

  /** Rolls back. Fails with SQLSTATE 25000 if no transaction is active. */
  public void rollBack() {
    control(session.transactions()::rollBack);
  }

  /** Whether there is a transaction to commit or roll back. */
  public boolean inTransaction() {
    return errors.insist(session.transactions()::isActive);
  }

  /**
   * Runs {@code action} if the active transaction is rolled back through this object, which
   * includes {@link #close} and a commit that fails. Actions run latest first, and one that throws
   * is logged. A commit drops them. Fails with SQLSTATE 25000 if no transaction is active.
   */
  public void onRollback(Runnable action) {
    control(() -> session.transactions().onRollback(action));
  }

  /**
   * Tells of a failure met directly on {@link #connection}. If it undid the transaction, as a
   * deadlock does, {@link #commit} then fails instead of seeming to succeed.
   */
  public void reportFailure(SQLException failure) {
    session.transactions().afterFailure(TransactionState.UNKNOWN, "", failure);
  }

  /** Runs {@code work} in a transaction: commits if it returns, rolls back if anything throws. */
  public <T extends @Nullable Object> T transaction(Function<Pdo, T> work) {
    return transaction(TransactionOptions.DEFAULT, work);
  }

  /** Runs {@code work} in a transaction with these settings. */
  public <T extends @Nullable Object> T transaction(
      TransactionOptions options, Function<Pdo, T> work) {
    beginTransaction(options);
    try {
      T result = work.apply(this);
      commit();
      return result;
    } catch (Throwable failure) {
      try {
        if (inTransaction()) {
          rollBack();
        }
      } catch (PdoException e) {
        failure.addSuppressed(e);
      }
      throw failure;
    }
  }

  /** The attribute's value. Fails with an empty result, and SQLSTATE IM001 if unsupported. */
  public <T> Optional<T> getAttribute(Attribute<T> attribute) {
    return errors.attempt(() -> Optional.of(session.settings().get(attribute)), Optional.empty());
  }

  /** Sets an attribute; false if the driver does not let it be set on an open connection. */
  public <T> boolean setAttribute(Attribute<T> attribute, T value) {
    return errors.attempt(() -> session.settings().set(attribute, value), false);
  }

  /** The SQLSTATE of the last call on this object, not on its statements; null before any. */
  public @Nullable String errorCode() {
    return errors.code();
  }

  /** The details of {@link #errorCode}. */
  public ErrorInfo errorInfo() {
    return errors.info();
  }

  /** Whether the server still answers. */
  public boolean ping() {
    return errors.insist(session::isAlive);
  }

  /** Asks the server to stop the statement now executing, if any. Any thread may call it. */
  public void cancel() {
    try {
      session.cancel();
    } catch (SQLException e) {
      throw new PdoException(session.driver().describe(e), e);
    }
  }

  /**
   * Closes the statements, rolls back an open transaction and gives up the connection. A wrapped
   * connection stays open, and only a transaction begun through this object is rolled back.
   */
  @Override
  public void close() {
    control(session::close);
  }

  ConnectionState session() {
    return session;
  }

  ErrorState errors() {
    return errors;
  }

  private void control(Step step) {
    try {
      step.run();
    } catch (SQLException | PdoException e) {
      throw errors.record(e);
    }
  }

  private static void requireSql(String sql) {
    if (sql.isEmpty()) {
      throw new IllegalArgumentException("The SQL is empty");
    }
  }

  private interface Step {
    void run() throws SQLException;
  }
}
