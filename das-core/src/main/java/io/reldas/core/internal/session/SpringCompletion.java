package io.reldas.core.internal.session;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.transaction.support.TransactionSynchronization;

/** Learns from Spring whether the work done just before its registration was kept. */
final class SpringCompletion implements TransactionSynchronization {
  private static final Logger LOG = LoggerFactory.getLogger(SpringCompletion.class);
  private static final String POSTGRES_ABORTED = "25P02";

  final List<Runnable> onRollback = new ArrayList<>();
  final List<Runnable> onCommit = new ArrayList<>();

  private final Connection connection;
  private final Set<Object> laterSavepoints = Collections.newSetFromMap(new IdentityHashMap<>());

  SpringCompletion(Connection connection) {
    this.connection = connection;
  }

  /** First, so that the application's own callbacks see the graph as it will stay. */
  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }

  @Override
  public void savepoint(Object savepoint) {
    laterSavepoints.add(savepoint);
  }

  @Override
  public void savepointRollback(Object savepoint) {
    if (!laterSavepoints.contains(savepoint)) {
      end(onRollback);
    }
  }

  /** After any failed statement PostgreSQL answers COMMIT by rolling back, and reports no error. */
  @Override
  public void beforeCommit(boolean readOnly) {
    try {
      if (!onRollback.isEmpty()
          && connection.getMetaData().getDatabaseProductName().equals("PostgreSQL")) {
        try (Statement probe = connection.createStatement()) {
          probe.execute("SELECT 1");
        }
      }
    } catch (SQLException e) {
      if (POSTGRES_ABORTED.equals(e.getSQLState())) {
        LOG.warn("An earlier error aborted the transaction, so a graph's changes stay pending");
        end(onRollback);
      }
    }
  }

  @Override
  public void afterCompletion(int status) {
    if (status == STATUS_UNKNOWN && !onRollback.isEmpty()) {
      LOG.warn(
          "Spring does not know whether its transaction committed. A graph's changes are pending"
              + " again; without receipts, read the rows before saving it again");
    }
    end(status == STATUS_COMMITTED ? onCommit : onRollback);
  }

  private void end(List<Runnable> actions) {
    List<Runnable> due = List.copyOf(actions);
    onRollback.clear();
    onCommit.clear();
    due.forEach(Runnable::run);
  }
}
