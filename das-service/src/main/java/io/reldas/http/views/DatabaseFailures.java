package io.reldas.http.views;

import io.reldas.core.ConstraintException;
import io.reldas.core.ContentionException;
import io.reldas.core.RowLimitException;
import io.reldas.graph.DataObject;
import io.reldas.http.settings.Limits;
import io.reldas.http.settings.Settings;
import io.reldas.http.wire.Json;
import io.reldas.http.wire.Problem;
import io.reldas.pdo.PdoException;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tells a client what the database did. The server's own messages can quote rows and columns that
 * the view does not show, so they are passed on only by a service that has a single, local user.
 */
final class DatabaseFailures {
  private static final Set<String> TIMEOUTS = Set.of("57014", "70100", "HYT00", "HY008", "55P03");
  private static final int SQLITE_BUSY = 5;
  private static final int SQLITE_LOCKED = 6;
  private static final int SQLITE_CONSTRAINT = 19;
  private static final int MARIADB_LOCK_WAIT = 1205;

  private final String product;
  private final boolean candid;
  private final Limits limits;

  DatabaseFailures(String product, Settings settings) {
    this.product = product;
    this.candid = !settings.auth().isConfigured();
    this.limits = settings.limits();
  }

  static boolean isTimeout(RuntimeException failure) {
    return TIMEOUTS.contains(state(failure)) || sqlCause(failure) instanceof SQLTimeoutException;
  }

  /** Only a refusal that the server sent shows that a commit did not happen. */
  RuntimeException ofCommit(RuntimeException failure) {
    return isContention(failure) || isConstraint(failure)
        ? ofWork(failure)
        : new Problem(
            Problem.Kind.COMMIT_UNKNOWN,
            "The commit got no answer: either all of the changes are saved or none is. Read the"
                + " document again to see which",
            failure);
  }

  RuntimeException ofWork(RuntimeException failure) {
    String state = state(failure);
    if (isContention(failure)) {
      return new Retries.Again();
    }
    if (failure instanceof RowLimitException) {
      return new Problem(
          Problem.Kind.TOO_MANY_ROWS,
          "The view returns more than "
              + limits.rows()
              + " rows (limits.rows). Narrow it with its parameters");
    }
    if (isConstraint(failure)) {
      return constraint(failure);
    }
    if (isTimeout(failure) || (product.equals("MariaDB") && code(failure) == MARIADB_LOCK_WAIT)) {
      return new Problem(
          Problem.Kind.TIMEOUT,
          "Nothing was changed: a statement ran, or waited for a lock, for longer than allowed"
              + " (limits.querySeconds is "
              + limits.queryTime().toSeconds()
              + ")");
    }
    if (state.startsWith("08") || state.startsWith("57P")) {
      return new Problem(
          Problem.Kind.UNAVAILABLE, "Nothing was changed: the database went away", failure);
    }
    if (state.startsWith("22")) {
      return new Problem(
          Problem.Kind.INVALID_DOCUMENT,
          "Nothing was changed: the database refused a value" + serverSays(failure));
    }
    return new Problem(
        Problem.Kind.INTERNAL,
        "Nothing was changed: a statement failed" + serverSays(failure),
        failure);
  }

  private Problem constraint(RuntimeException failure) {
    ConstraintException known = failure instanceof ConstraintException refused ? refused : null;
    DataObject object = known == null ? null : known.object();
    String name = known == null ? null : known.constraint();
    Problem problem =
        new Problem(
            Problem.Kind.CONSTRAINT,
            "Nothing was saved: "
                + (object == null ? "a row" : object)
                + " violates "
                + (name == null ? "a constraint" : "the constraint " + name)
                + serverSays(failure));
    return problem.with("constraint", Json.value(name));
  }

  private String serverSays(RuntimeException failure) {
    Throwable cause = Objects.<Throwable>requireNonNullElse(sqlCause(failure), failure);
    return candid
        ? ". "
            + String.valueOf(cause.getMessage()).replaceFirst("(?s)(; SQL statement|\nSQL):.*", "")
        : state(failure).isEmpty() ? "" : " (SQLSTATE " + state(failure) + ")";
  }

  /** Class 40 also has 40003, "statement completion unknown", which is no refusal. */
  private boolean isContention(RuntimeException failure) {
    return failure instanceof ContentionException
        || state(failure).matches("40(001|P01)")
        || isSqlite(failure, SQLITE_BUSY)
        || isSqlite(failure, SQLITE_LOCKED);
  }

  private boolean isConstraint(RuntimeException failure) {
    return failure instanceof ConstraintException
        || state(failure).startsWith("23")
        || isSqlite(failure, SQLITE_CONSTRAINT);
  }

  private boolean isSqlite(RuntimeException failure, int code) {
    return product.equals("SQLite") && (code(failure) & 0xFF) == code;
  }

  private static int code(RuntimeException failure) {
    SQLException cause = sqlCause(failure);
    return cause == null ? 0 : cause.getErrorCode();
  }

  static String state(Throwable failure) {
    for (Throwable link = failure; link != null; link = link.getCause()) {
      if (link instanceof PdoException pdo) {
        return pdo.sqlState();
      }
      if (link instanceof SQLException sql && sql.getSQLState() != null) {
        return sql.getSQLState();
      }
    }
    return "";
  }

  private static @Nullable SQLException sqlCause(Throwable failure) {
    for (Throwable link = failure; link != null; link = link.getCause()) {
      if (link instanceof SQLException sql) {
        return sql;
      }
    }
    return null;
  }
}
