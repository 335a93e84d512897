package io.reldas.pdo.internal.drivers;

import io.reldas.pdo.driver.Undo;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Resets a MySQL session. The server's own command drops transactions, locks, temporary tables and
 * variables, but also what the connector set at connect, and keeps the database and the role.
 */
final class MysqlReset {
  private static final List<String> VARIABLES =
      List.of(
          "sql_mode",
          "time_zone",
          "character_set_client",
          "character_set_results",
          "collation_connection",
          "session_track_system_variables");
  private static final String ROLE = "SELECT CURRENT_ROLE()";

  private MysqlReset() {}

  /** Null for a server too old to answer what a reset needs. */
  static @Nullable Undo of(Connection connection) throws SQLException {
    String database = connection.getCatalog();
    int isolation = connection.getTransactionIsolation();
    StringJoiner restore = new StringJoiner(", ", "SET ", "");
    String role;
    try {
      role = Jdbc.value(connection, ROLE);
      for (String variable : VARIABLES) {
        restore.add(variable + " = " + Jdbc.value(connection, "SELECT QUOTE(@@" + variable + ")"));
      }
    } catch (java.sql.SQLSyntaxErrorException e) {
      return null;
    }
    return () -> {
      MysqlWire.reset(connection);
      Jdbc.run(connection, restore.toString());
      connection.setTransactionIsolation(isolation);
      if (database != null) {
        connection.setCatalog(database);
      }
      if (!Objects.equals(database, connection.getCatalog())
          || !role.equals(Jdbc.value(connection, ROLE))) {
        throw new SQLException("The session's database or role cannot be taken back");
      }
    };
  }
}
