package io.reldas.pdo;

import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.time.Duration;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Cancels a statement that runs too long. JDBC's own time-out is not used, because SQLite's only
 * limits lock waits and H2's stays set on the whole connection.
 */
final class TimeLimit {
  private static final Logger LOG = LoggerFactory.getLogger(Pdo.class);
  private static final long REPEAT_MILLIS = 100;

  private final Statement statement;
  private boolean finished;
  private boolean expired;

  private TimeLimit(Statement statement) {
    this.statement = statement;
  }

  static <T> T run(Statement statement, Duration limit, SqlCall<T> call) throws SQLException {
    return limit.isZero() ? call.run() : new TimeLimit(statement).watch(limit, call);
  }

  private <T> T watch(Duration limit, SqlCall<T> call) throws SQLException {
    // Repeated, since a driver ignores a cancel that comes before the statement has started.
    ScheduledFuture<?> alarm =
        Clock.TIMER.scheduleWithFixedDelay(
            this::expire,
            TimeUnit.MILLISECONDS.convert(limit),
            REPEAT_MILLIS,
            TimeUnit.MILLISECONDS);
    try {
      return call.run();
    } catch (SQLException e) {
      throw finish() ? new SQLTimeoutException("Cancelled after " + limit, "HYT00", e) : e;
    } finally {
      finish();
      alarm.cancel(false);
    }
  }

  /** Waits for a cancel under way, so that it cannot hit the next statement. */
  private synchronized boolean finish() {
    finished = true;
    return expired;
  }

  private synchronized void expire() {
    if (!finished) {
      expired = true;
      try {
        statement.cancel();
      } catch (SQLException e) {
        finished = true;
        expired = false;
        LOG.warn("A statement past its time limit could not be cancelled", e);
      }
    }
  }

  private static final class Clock {
    static final ScheduledThreadPoolExecutor TIMER = start();

    private static ScheduledThreadPoolExecutor start() {
      ScheduledThreadPoolExecutor timer =
          new ScheduledThreadPoolExecutor(
              4,
              task -> {
                Thread thread = new Thread(task, "pdo-time-limit");
                thread.setDaemon(true);
                return thread;
              });
      timer.setRemoveOnCancelPolicy(true);
      timer.setKeepAliveTime(10, TimeUnit.SECONDS);
      timer.allowCoreThreadTimeOut(true);
      return timer;
    }
  }
}
