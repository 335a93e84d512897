package io.reldas.testing;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Statement;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Reads the settings that a connection's next user would inherit, each under a lower-case name. */
final class ConnectionSettings {
  private static final String POSTGRESQL =
      """
      SELECT name, setting FROM pg_catalog.pg_settings
      WHERE source = 'session' AND setting IS DISTINCT FROM reset_val
        AND name NOT IN ('default_transaction_isolation', 'transaction_isolation')
      UNION ALL SELECT 'role', CAST(current_user AS text)\
      """;

  /**
   * Variables with no global twin, such as last_insert_id, are results rather than settings. Those
   * named here only repeat what JDBC tells.
   */
  private static final String MARIADB =
      """
      SELECT variable_name, session_value FROM information_schema.system_variables
      WHERE variable_scope = 'SESSION'
        AND variable_name NOT IN ('AUTOCOMMIT', 'TX_ISOLATION', 'TRANSACTION_ISOLATION',
          'CHARACTER_SET_DATABASE', 'COLLATION_DATABASE')
      UNION ALL SELECT 'schema', DATABASE()
      UNION ALL SELECT 'role', CURRENT_ROLE()
      UNION ALL SELECT CONCAT('@', variable_name), variable_value
        FROM information_schema.user_variables
      LIMIT 1000\
      """;

  /** The same, of which only those are listed that differ from the server's. */
  private static final String MYSQL =
      """
      SELECT variable_name, own.variable_value
      FROM performance_schema.session_variables own
        JOIN performance_schema.global_variables server USING (variable_name)
      WHERE own.variable_value <> server.variable_value
        AND variable_name NOT IN ('autocommit', 'tx_isolation', 'transaction_isolation',
          'character_set_database', 'collation_database')
      UNION ALL SELECT 'schema', DATABASE()
      UNION ALL SELECT CONCAT('@', variable_name), CAST(variable_value AS CHAR)
      FROM performance_schema.user_variables_by_thread JOIN performance_schema.threads USING (thread_id)
      WHERE processlist_id = CONNECTION_ID()
      LIMIT 1000\
      """;

  /** H2 is the one engine here that keeps a statement's time-out on the connection. */
  private static final String H2 =
      """
      SELECT STATE_KEY, STATE_COMMAND FROM INFORMATION_SCHEMA.SESSION_STATE
      WHERE STATE_KEY <> 'SCHEMA' AND STATE_KEY NOT LIKE 'TABLE %'
      UNION ALL SELECT SETTING_NAME, SETTING_VALUE FROM INFORMATION_SCHEMA.SETTINGS
      WHERE SETTING_NAME IN ('QUERY_TIMEOUT', 'NON_KEYWORDS', 'TRUNCATE_LARGE_LENGTH')
      UNION ALL SELECT 'LOCK_TIMEOUT', CAST(LOCK_TIMEOUT() AS VARCHAR)\
      """;

  /** Only those that can be read while another connection has the file locked. */
  private static final List<String> PRAGMAS =
      List.of(
          "busy_timeout",
          "defer_foreign_keys",
          "foreign_keys",
          "full_column_names",
          "ignore_check_constraints",
          "legacy_alter_table",
          "query_only",
          "read_uncommitted",
          "recursive_triggers",
          "reverse_unordered_selects",
          "short_column_names",
          "writable_schema");

  private ConnectionSettings() {}

  /** Rolls back an open transaction first, as nothing can be read in one that has failed. */
  static Map<String, String> read(Engine engine, Connection connection) throws SQLException {
    Map<String, String> settings = new TreeMap<>();
    settings.put("auto-commit", String.valueOf(connection.getAutoCommit()));
    if (!connection.getAutoCommit()) {
      connection.rollback();
      connection.setAutoCommit(true);
    }
    settings.put("isolation", String.valueOf(connection.getTransactionIsolation()));
    settings.put("read-only", String.valueOf(connection.isReadOnly()));
    try {
      settings.put("network time-out", String.valueOf(connection.getNetworkTimeout()));
    } catch (SQLFeatureNotSupportedException embedded) {
      settings.put("network time-out", "none");
    }
    // PostgreSQL's current schema also changes when one is dropped; search_path stands for it.
    if (engine != Engine.POSTGRESQL && !engine.speaksMysql()) {
      settings.put("schema", String.valueOf(connection.getSchema()));
    }
    try (Statement statement = connection.createStatement()) {
      switch (engine) {
        case POSTGRESQL -> addPairs(statement, POSTGRESQL, settings);
        case MARIADB -> addPairs(statement, MARIADB, settings);
        case MYSQL -> addPairs(statement, MYSQL, settings);
        case H2 -> addPairs(statement, H2, settings);
        case SQLITE -> addPragmas(statement, settings);
        case DERBY, FIREBIRD -> {}
      }
    }
    return settings;
  }

  private static void addPairs(Statement statement, String sql, Map<String, String> settings)
      throws SQLException {
    try (ResultSet rows = statement.executeQuery(sql)) {
      while (rows.next()) {
        settings.put(rows.getString(1).toLowerCase(Locale.ROOT), String.valueOf(rows.getString(2)));
      }
    }
  }

  private static void addPragmas(Statement statement, Map<String, String> settings)
      throws SQLException {
    for (String pragma : PRAGMAS) {
      try (ResultSet row = statement.executeQuery("PRAGMA " + pragma)) {
        settings.put(pragma, row.next() ? row.getString(1) : "");
      }
    }
  }
}
