package io.reldas.metadata.internal;

import io.reldas.DasException.Kind;
import java.sql.DataTruncation;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLRecoverableException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransientConnectionException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What an error means as far as that can be told without knowing the engine: by its SQLSTATE, then
 * by its JDBC class. An engine reads its own error numbers first, and leaves the rest to this.
 */
public final class SqlStates {
  private SqlStates() {}

  /** The kind of an error; {@code DATABASE} if nothing more is known. */
  public static Kind kindOf(SQLException error) {
    String state = Objects.toString(error.getSQLState(), "");
    Kind kind = byState(state);
    if (kind == null && state.length() >= 2) {
      kind = byClass(state.substring(0, 2));
    }
    return kind != null ? kind : byType(error);
  }

  /** Whether the database objected to the data that it was given to store. */
  public static boolean isRefusal(Kind kind) {
    return kind == Kind.UNIQUE
        || kind == Kind.CONSTRAINT
        || kind == Kind.BAD_VALUE
        || kind == Kind.TRIGGER;
  }

  /** Whether the statement was cut short, so that its failure says nothing about what it asked. */
  public static boolean isInterruption(Kind kind) {
    return kind == Kind.CONNECTION || kind == Kind.CONTENTION || kind == Kind.TIMEOUT;
  }

  /** States that differ from their class. Some are one engine's, but no other engine uses them. */
  private static @Nullable Kind byState(String state) {
    return switch (state) {
      case "23505", "23P01" -> Kind.UNIQUE;
      case "40002" -> Kind.CONSTRAINT;
      case "P0001", "P0004" -> Kind.TRIGGER;
      case "42501" -> Kind.DENIED;
      case "HY093" -> Kind.BAD_SQL;
      case "57014", "55P03", "25P04", "70100", "40XL1", "40XL2", "HYT00", "HYT01", "HY008" ->
          Kind.TIMEOUT;
      case "40003", "25P03", "57P01", "57P02", "57P03", "57P04", "57P05" -> Kind.CONNECTION;
      // A rollback for no stated reason, which gives no hope that a retry would pass.
      case "40000" -> Kind.DATABASE;
      default -> null;
    };
  }

  private static @Nullable Kind byClass(String stateClass) {
    return switch (stateClass) {
      case "07", "42" -> Kind.BAD_SQL;
      case "08" -> Kind.CONNECTION;
      case "09", "38", "45" -> Kind.TRIGGER;
      case "22" -> Kind.BAD_VALUE;
      case "23", "44" -> Kind.CONSTRAINT;
      case "28" -> Kind.DENIED;
      case "40" -> Kind.CONTENTION;
      default -> null;
    };
  }

  private static Kind byType(SQLException error) {
    // MariaDB's driver calls every server error of a class that it does not know a transient
    // connection failure. A real one has no error number from the server.
    if (error instanceof SQLRecoverableException
        || error instanceof SQLNonTransientConnectionException
        || (error instanceof SQLTransientConnectionException && error.getErrorCode() <= 0)) {
      return Kind.CONNECTION;
    }
    if (error instanceof SQLTimeoutException) {
      return Kind.TIMEOUT;
    }
    if (error instanceof DataTruncation) {
      return Kind.BAD_VALUE;
    }
    return error instanceof SQLSyntaxErrorException ? Kind.BAD_SQL : Kind.DATABASE;
  }
}
