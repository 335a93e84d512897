package io.reldas.pdo.internal.drivers;

import io.reldas.pdo.driver.Undo;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Objects;

/** Small steps on a JDBC connection that several drivers take. */
final class Jdbc {
  private Jdbc() {}

  static void run(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /** The first value that a query gives, or {@code "0"} for none. */
  static String value(Connection connection, String sql, String... arguments) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < arguments.length; i++) {
        statement.setString(i + 1, arguments[i]);
      }
      try (ResultSet result = statement.executeQuery()) {
        return result.next() ? Objects.toString(result.getString(1), "0") : "0";
      }
    }
  }

  /** For JDBC drivers that enforce the flag. */
  static Undo setReadOnly(Connection connection) throws SQLException {
    boolean before = connection.isReadOnly();
    connection.setReadOnly(true);
    return () -> connection.setReadOnly(before);
  }

  /** Whether an optional dependency can be touched. */
  static boolean isPresent(String className) {
    try {
      Class.forName(className, false, Jdbc.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }
}
