package io.reldas.pdo;

import io.reldas.pdo.driver.Quirk;
import io.reldas.pdo.driver.TransactionState;
import io.reldas.pdo.driver.Undo;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A connection's transaction. It is active if it was begun here, if the connection is out of
 * auto-commit, or if the server says so after a plain {@code BEGIN}. The JDBC driver's copy of the
 * server's state is consulted around statements and before a commit, which costs no round trip and
 * shows what was done on the JDBC connection directly.
 */
final class Transactions {
  private static final Logger LOG = LoggerFactory.getLogger(Pdo.class);
  private static final Set<String> ROLLBACKS = Set.of("ROLLBACK", "ABORT");
  private static final Set<String> COMMITS = Set.of("COMMIT", "END");

  private final ConnectionState session;
  private final Deque<Runnable> rollbackActions = new ArrayDeque<>(0);
  private final Deque<Undo> changedSettings = new ArrayDeque<>(0);
  private boolean begun;
  private boolean autoCommitOff;
  private boolean onlyForReading;
  private @Nullable SQLException rolledBackBy;

  Transactions(ConnectionState session) {
    this.session = session;
  }

  boolean isActive() throws SQLException {
    if (begun) {
      return !onlyForReading;
    }
    if (!session.connection().getAutoCommit()) {
      return !autoCommitOff || rolledBackBy != null || state() != TransactionState.IDLE;
    }
    TransactionState state = state();
    return state == TransactionState.OPEN || state == TransactionState.FAILED;
  }

  void begin(TransactionOptions options) throws SQLException {
    Connection connection = session.idleConnection();
    if (isActive()) {
      throw new PdoException("25001", "A transaction is already active; they do not nest");
    }
    boolean inside = session.has(Quirk.SET_TRANSACTION);
    try {
      if (options.isolation() != null && !inside) {
        isolate(connection, options.isolation());
      }
      if (options.readOnly() && !inside) {
        changedSettings.push(session.driver().makeReadOnly(connection));
      }
      if (connection.getAutoCommit()) {
        session.driver().begin(connection);
        changedSettings.push(() -> connection.setAutoCommit(true));
      }
    } catch (SQLException | RuntimeException e) {
      restoreSettings();
      throw e;
    }
    begun = true;
    session.noteOtherStatement();
    if (inside && !options.equals(TransactionOptions.DEFAULT)) {
      setTransaction(options);
    }
  }

  private void setTransaction(TransactionOptions options) throws SQLException {
    Isolation level = options.isolation();
    try {
      send(
          "SET TRANSACTION"
              + (level == null ? "" : " ISOLATION LEVEL " + level.name().replace('_', ' '))
              + (options.readOnly() ? " READ ONLY" : ""));
    } catch (SQLException e) {
      throw rollBackAfter(e);
    }
  }

  private void isolate(Connection connection, Isolation wanted) throws SQLException {
    for (Isolation level : EnumSet.range(wanted, Isolation.SERIALIZABLE)) {
      if (connection.getMetaData().supportsTransactionIsolationLevel(level.jdbcLevel)) {
        int before = connection.getTransactionIsolation();
        if (before != level.jdbcLevel) {
          connection.setTransactionIsolation(level.jdbcLevel);
          changedSettings.push(() -> connection.setTransactionIsolation(before));
        }
        if (before == level.jdbcLevel || connection.getTransactionIsolation() >= level.jdbcLevel) {
          return;
        }
      }
    }
    throw session.unsupported("the isolation level " + wanted);
  }

  void commit() throws SQLException {
    Connection connection = session.idleConnection();
    requireActive("commit");
    if (rolledBackBy != null || state() == TransactionState.FAILED) {
      String message = "Nothing was committed: a failed statement had aborted the transaction";
      throw rollBackAfter(new PdoException(new ErrorInfo("40000", null, message), rolledBackBy));
    }
    try {
      if (!begun && connection.getAutoCommit()) {
        send("COMMIT");
      } else {
        connection.commit();
      }
    } catch (SQLException e) {
      if (session.has(Quirk.FAILED_COMMIT_STAYS_OPEN) && !undidTransaction(e)) {
        throw e;
      }
      throw rollBackAfter(session.translate(e));
    }
    end(false);
  }

  /** Rolls back because of {@code failure}, to which a further one is attached. */
  <E extends Throwable> E rollBackAfter(E failure) {
    try {
      session.stopStreaming();
      undo();
    } catch (SQLException | RuntimeException e) {
      failure.addSuppressed(e);
    }
    return failure;
  }

  void rollBack() throws SQLException {
    requireActive("roll back");
    session.stopStreaming();
    undo();
  }

  private void undo() throws SQLException {
    Connection connection = session.connection();
    try {
      if (!connection.getAutoCommit()) {
        connection.rollback();
      } else if (state() != TransactionState.IDLE) {
        send("ROLLBACK");
      }
    } catch (SQLException e) {
      if (!undidTransaction(e)) {
        // Turning auto-commit back on would commit whatever is left.
        changedSettings.clear();
        session.distrust();
        throw e;
      }
    } finally {
      end(true);
    }
  }

  void onRollback(Runnable action) throws SQLException {
    requireActive("add a rollback action to");
    rollbackActions.push(action);
  }

  /** At close: rolls back any transaction but that of a wrapped connection's owner. */
  void abandon() throws SQLException {
    if (!begun && !autoCommitOff && session.isWrapped()) {
      return;
    }
    Connection connection = session.connection();
    if (connection.isClosed()) {
      changedSettings.clear();
      end(true);
      return;
    }
    if (isActive()) {
      undo();
    }
    if (autoCommitOff) {
      connection.setAutoCommit(true);
    }
  }

  void setAutoCommit(boolean on) throws SQLException {
    if (on != autoCommitOff) {
      return;
    }
    if (begun || (!on && isActive())) {
      throw new PdoException("25001", "AUTOCOMMIT cannot be changed inside this transaction");
    }
    if (on && isActive()) {
      commit();
    }
    session.idleConnection().setAutoCommit(on);
    autoCommitOff = !on;
  }

  /** Opens the transaction that some engines need around a cursor, unless there is one. */
  void beginReading() throws SQLException {
    if (session.connection().getAutoCommit() && !isActive()) {
      begin(TransactionOptions.DEFAULT);
      onlyForReading = true;
    }
  }

  /** Ends it as auto-commit would have, since the query may have written too. */
  void endReading() throws SQLException {
    if (onlyForReading) {
      onlyForReading = false;
      if (state() == TransactionState.FAILED) {
        undo();
      } else {
        commit();
      }
    }
  }

  TransactionState beforeStatement() throws SQLException {
    return isFollowed() ? state() : TransactionState.UNKNOWN;
  }

  /** Notices a transaction ended by SQL: COMMIT, ROLLBACK, or DDL that commits implicitly. */
  void afterStatement(TransactionState before, String sql) throws SQLException {
    if (before == TransactionState.UNKNOWN) {
      return;
    }
    boolean idle = state() == TransactionState.IDLE;
    if (!idle && sql.indexOf(';') < 0) {
      String keyword = session.keyword(sql);
      if (!ROLLBACKS.contains(keyword) && !COMMITS.contains(keyword)) {
        return;
      }
    }
    Ending ending = Ending.of(sql, session.driver(), session.connection());
    boolean undone =
        ending == Ending.ROLLBACK || before == TransactionState.FAILED || rolledBackBy != null;
    if (idle && (ending != Ending.NONE || before != TransactionState.IDLE)) {
      end(undone);
    } else if (ending != Ending.NONE) {
      // Another transaction has begun already, as after ROLLBACK AND CHAIN.
      settleActions(undone);
    }
  }

  void afterFailure(TransactionState before, String sql, SQLException failure) {
    try {
      if (session.connection().getAutoCommit()) {
        return;
      }
      if (undidTransaction(failure)) {
        rolledBackBy = failure;
      } else if (before == TransactionState.OPEN && state() == TransactionState.IDLE) {
        String keyword = session.keyword(sql);
        if (session.driver().commits(keyword, sql)) {
          // DDL commits what came before it even when it fails; a failed COMMIT does not.
          end(COMMITS.contains(keyword) || rolledBackBy != null);
        } else {
          rolledBackBy = failure;
        }
      }
    } catch (SQLException e) {
      failure.addSuppressed(e);
    }
  }

  private boolean undidTransaction(SQLException failure) {
    try {
      return session.driver().undidTransaction(session.connection(), failure);
    } catch (SQLException e) {
      failure.addSuppressed(e);
      return false;
    }
  }

  private boolean isFollowed() {
    return begun || rolledBackBy != null || !rollbackActions.isEmpty();
  }

  private void end(boolean undone) {
    begun = false;
    onlyForReading = false;
    session.noteOtherStatement();
    restoreSettings();
    settleActions(undone);
  }

  private void settleActions(boolean undone) {
    rolledBackBy = null;
    List<Runnable> actions = undone ? List.copyOf(rollbackActions) : List.of();
    rollbackActions.clear();
    for (Runnable action : actions) {
      try {
        action.run();
      } catch (RuntimeException e) {
        LOG.warn("A rollback action failed", e);
      }
    }
  }

  /** The transaction's outcome is settled by now, so a failure here must not be taken for it. */
  private void restoreSettings() {
    while (!changedSettings.isEmpty()) {
      try {
        changedSettings.pop().close();
      } catch (SQLException | RuntimeException e) {
        session.distrust();
        LOG.warn("The connection's settings could not be restored after a transaction", e);
      }
    }
  }

  private void requireActive(String verb) throws SQLException {
    if (!isActive()) {
      throw new PdoException("25000", "There is no active transaction to " + verb);
    }
  }

  private TransactionState state() throws SQLException {
    return session.driver().transactionState(session.connection());
  }

  private void send(String sql) throws SQLException {
    try (Statement statement = session.connection().createStatement()) {
      statement.execute(sql);
    }
  }
}
