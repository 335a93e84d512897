package io.reldas.core.internal.session;

import io.reldas.core.internal.engine.choice.Engines;
import java.sql.Connection;
import java.sql.SQLException;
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

  /** After a failed statement some engines answer COMMIT by rolling back, and report no error. */
  @Override
  public void beforeCommit(boolean readOnly) {
    try {
      if (!onRollback.isEmpty() && Engines.of(connection.getMetaData()).isAborted(connection)) {
        LOG.warn("An earlier error aborted the transaction, so a graph's changes stay pending");
        end(onRollback);
      }
    } catch (SQLException e) {
      LOG.debug("The connection is unusable, which the commit is about to report", e);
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
