package io.reldas.pdo;

import io.reldas.pdo.driver.ConnectRequest;
import io.reldas.pdo.driver.JdbcTarget;
import io.reldas.pdo.driver.PdoDriver;
import io.reldas.pdo.driver.Undo;
import io.reldas.pdo.internal.drivers.Registry;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** A DSN, resolved once into the way to open its connections. */
final class Connector {
  private static final Pattern URL_PASSWORD =
      Pattern.compile("(?i)(?:password|pwd)=([^;&]+)|//[^/:@]*:([^@/]+)@|:\\w+/([^@/]+)@");

  private final @Nullable PdoDriver driver;
  private final JdbcTarget target;
  private final Options options;

  private Connector(@Nullable PdoDriver driver, JdbcTarget target, Options options) {
    this.driver = driver;
    this.target = target;
    this.options = options;
  }

  static Connector parse(
      String given, @Nullable String user, @Nullable String password, Options options) {
    String dsn = DsnSources.resolve(given);
    int colon = dsn.indexOf(':');
    ConnectRequest request = new ConnectRequest(dsn.substring(colon + 1), user, password, options);
    PdoDriver driver = Registry.named(dsn.substring(0, colon));
    return new Connector(
        Registry.isForwarder(driver) ? null : driver, driver.target(request), options);
  }

  JdbcTarget target() {
    return target;
  }

  ConnectionState openSession() {
    try {
      ConnectionState session = new ConnectionState(lease(), driver);
      try {
        session.settings().apply(options);
      } catch (SQLException | RuntimeException e) {
        session.distrust();
        closeAfter(e, session::close);
        throw e;
      }
      return session;
    } catch (SQLException e) {
      SQLException safe = withoutPassword(e);
      throw new PdoException((driver == null ? Registry.GENERIC : driver).describe(safe), safe);
    }
  }

  DataSource dataSource() {
    requireJdbcDriver();
    return new OpeningSource(
        () -> {
          try {
            return open();
          } catch (SQLException e) {
            throw withoutPassword(e);
          }
        });
  }

  private Lease lease() throws SQLException {
    requireJdbcDriver();
    if (options.get(Attribute.PERSISTENT, false)) {
      if (!canPool()) {
        throw new PdoException(
            "IM003", "Persistent connections need com.zaxxer:HikariCP on the class path");
      }
      return PersistentPool.borrow(this, options);
    }
    Connection connection = open();
    return new Lease(connection, sound -> connection.close());
  }

  static boolean canPool() {
    try {
      Class.forName("com.zaxxer.hikari.HikariConfig");
      return true;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  Connection open() throws SQLException {
    Properties properties = new Properties();
    properties.putAll(target.properties());
    Connection connection;
    try {
      connection = DriverManager.getConnection(target.url(), properties);
    } catch (RuntimeException e) {
      throw new SQLException("The JDBC driver refused the address: " + e.getMessage(), "08001", e);
    }
    try {
      runSetup(connection);
    } catch (SQLException e) {
      closeAfter(e, connection::close);
      throw e;
    }
    return connection;
  }

  void runSetup(Connection connection) throws SQLException {
    for (String sql : target.setup()) {
      try (Statement statement = connection.createStatement()) {
        statement.execute(sql);
      }
    }
  }

  PdoDriver driverOf(Connection connection) throws SQLException {
    return driver != null ? driver : Registry.serving(connection);
  }

  private void requireJdbcDriver() {
    try {
      DriverManager.getDriver(target.url());
    } catch (SQLException e) {
      throw new PdoException(
          "IM003",
          "No JDBC driver accepts this address; check its form, and that the class path has "
              + target.artifact());
    }
  }

  private static void closeAfter(Exception failure, Undo resource) {
    try {
      resource.close();
    } catch (SQLException e) {
      failure.addSuppressed(e);
    }
  }

  /** Some JDBC drivers quote the URL in their messages; such a cause is replaced by a copy. */
  SQLException withoutPassword(SQLException e) {
    SQLException safe = e;
    for (Throwable link = e; link != null; link = link.getCause()) {
      String message = String.valueOf(link.getMessage());
      if (!masked(message).equals(message)) {
        safe =
            new SQLException(
                masked(String.valueOf(e.getMessage())), e.getSQLState(), e.getErrorCode());
        safe.setStackTrace(e.getStackTrace());
      }
    }
    return safe;
  }

  private String masked(String message) {
    List<String> secrets = new ArrayList<>();
    secrets.add(target.properties().getOrDefault("password", ""));
    Matcher found = URL_PASSWORD.matcher(target.url());
    while (found.find()) {
      for (int group = 1; group <= found.groupCount(); group++) {
        secrets.add(Objects.toString(found.group(group), ""));
      }
    }
    String masked = message;
    for (String secret : secrets) {
      if (!secret.isEmpty()) {
        // Whole words only: starring every "e" would both garble the message and reveal it.
        masked =
            masked.replaceAll("(?<!\\p{Alnum})" + Pattern.quote(secret) + "(?!\\p{Alnum})", "***");
      }
    }
    return masked;
  }
}
