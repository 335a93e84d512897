package io.reldas.testing;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;

/** Each test makes a database of its own, to see how closing that one ends. */
class SettingsCheckTest {
  /** Statements that change a setting, by the setting's name. */
  private static Map<String, String> changes(Engine engine) {
    return switch (engine) {
      case POSTGRESQL ->
          Map.of(
              "search_path", "SET search_path = public",
              "statement_timeout", "SET statement_timeout = 60000",
              "role", "SET ROLE pg_read_all_settings");
      case MARIADB, MYSQL ->
          Map.of(
              "schema", "USE information_schema",
              "foreign_key_checks", "SET foreign_key_checks = 0",
              "@mark", "SET @mark = 1");
      case SQLITE ->
          Map.of(
              "busy_timeout",
              "PRAGMA busy_timeout = 5",
              "foreign_keys",
              "PRAGMA foreign_keys = off");
      case H2 ->
          Map.of(
              "schema", "SET SCHEMA INFORMATION_SCHEMA",
              "query_timeout", "SET QUERY_TIMEOUT 60000",
              "lock_timeout", "SET LOCK_TIMEOUT 5",
              "@mark", "SET @mark = 1");
      case DERBY -> Map.of("schema", "SET SCHEMA SYS");
      case FIREBIRD -> Map.of();
    };
  }

  private static void change(Engine engine, Connection connection) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      for (String sql : changes(engine).values()) {
        statement.execute(sql);
      }
    }
  }

  @DatabaseTest
  void failsForWhatTheSharedConnectionIsLeftWith(TestDatabase outer) throws SQLException {
    TestDatabase db = TestDatabase.create(outer.engine());
    change(db.engine(), db.connection());
    assertThatThrownBy(db::close)
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll(
            changes(db.engine()).keySet().stream()
                .map(name -> name + " from")
                .toArray(String[]::new));
  }

  @AllEngines
  void failsForWhatAConnectionWasClosedWith(TestDatabase outer) throws SQLException {
    TestDatabase db = TestDatabase.create(outer.engine());
    try (Connection connection = db.dataSource().getConnection()) {
      connection.setTransactionIsolation(Connection.TRANSACTION_READ_UNCOMMITTED);
      if (db.engine() == Engine.FIREBIRD) {
        connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
      }
      connection.setAutoCommit(false);
    }
    assertThatThrownBy(db::close)
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("auto-commit from true to false", "isolation from");
  }

  @AllEngines
  void passesWhatWasPutBackOrAllowed(TestDatabase db) throws SQLException {
    db.mayChange(changes(db.engine()).keySet().toArray(String[]::new));
    try (Connection connection = db.connect()) {
      connection.setAutoCommit(false);
      connection.setAutoCommit(true);
      change(db.engine(), connection);
    }
  }
}
