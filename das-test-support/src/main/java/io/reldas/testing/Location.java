package io.reldas.testing;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.firebirdsql.management.FBManager;

/** Where one scratch database is, and how to remove it. */
record Location(String url, String dsn, String user, String password, AutoCloseable removal) {

  static Location create(Engine engine, String name) throws Exception {
    return switch (engine) {
      case H2 -> h2(name);
      case SQLITE -> sqlite(name);
      case DERBY -> derby(name);
      case POSTGRESQL -> postgresql(name);
      case MARIADB, MYSQL -> mysql(Objects.requireNonNull(engine.givenUrl()), name);
      case FIREBIRD -> firebird(name);
    };
  }

  private static Location h2(String name) {
    String place = "h2:mem:" + name + ";DB_CLOSE_DELAY=-1;LOCK_TIMEOUT=10000";
    String url = "jdbc:" + place;
    return new Location(url, place, "sa", "", () -> run(url, "sa", "", "SHUTDOWN"));
  }

  private static Location sqlite(String name) throws IOException {
    Path file = Files.createTempFile(name, ".db");
    String url = "jdbc:sqlite:" + file + "?foreign_keys=on&busy_timeout=10000&synchronous=off";
    return new Location(url, "sqlite:" + file, "", "", () -> Files.delete(file));
  }

  private static Location derby(String name) throws SQLException {
    String url = "jdbc:derby:memory:" + name;
    DriverManager.getConnection(url + ";create=true").close();
    AutoCloseable removal =
        () -> {
          try {
            DriverManager.getConnection(url + ";drop=true").close();
          } catch (SQLException e) {
            // Derby reports a successful drop as an error with this state.
            if (!"08006".equals(e.getSQLState())) {
              throw e;
            }
          }
        };
    return new Location(url, url, "APP", "", removal);
  }

  private static Location postgresql(String name) throws SQLException {
    String given = Engine.POSTGRESQL.givenUrl();
    Server server = Server.parse(given != null ? given : Embedded.URL, "postgres", 5432);
    String base = "jdbc:postgresql://" + server.address() + "/" + server.path();
    run(base, server.user(), server.password(), "CREATE SCHEMA " + name);
    return new Location(
        base + "?currentSchema=" + name,
        "pgsql:" + server.dsn(server.path()) + ";options='-c search_path=" + name + "'",
        server.user(),
        server.password(),
        () -> run(base, server.user(), server.password(), "DROP SCHEMA " + name + " CASCADE"));
  }

  /** The server's URL picks the driver. A {@code mysql:} DSN would always take MariaDB's. */
  private static Location mysql(String given, String name) throws SQLException {
    Server server = Server.parse(given, "root", 3306);
    boolean connectorJ = given.startsWith("jdbc:mysql:");
    String base = (connectorJ ? "jdbc:mysql://" : "jdbc:mariadb://") + server.address() + "/";
    run(base, server.user(), server.password(), "CREATE DATABASE " + name + " CHARSET utf8mb4");
    return new Location(
        base + name,
        connectorJ ? base + name : "mysql:" + server.dsn(name),
        server.user(),
        server.password(),
        () -> run(base, server.user(), server.password(), "DROP DATABASE " + name));
  }

  /** The path of a Firebird server's URL is the folder in which it may create databases. */
  private static Location firebird(String name) throws Exception {
    Server server =
        Server.parse(Objects.requireNonNull(Engine.FIREBIRD.givenUrl()), "SYSDBA", 3050);
    String file = server.path() + "/" + name + ".fdb";
    FBManager files = new FBManager();
    files.setServer(server.host());
    files.setPort(server.port());
    files.setDefaultCharacterSet("UTF8");
    files.setForceWrite(false);
    files.start();
    files.createDatabase(file, server.user(), server.password());
    return new Location(
        "jdbc:firebird://" + server.address() + "/" + file + "?encoding=UTF8",
        "firebird:dbname=" + server.host() + "/" + server.port() + ":" + file + ";charset=UTF8",
        server.user(),
        server.password(),
        () -> files.dropDatabase(file, server.user(), server.password()));
  }

  private static void run(String url, String user, String password, String sql)
      throws SQLException {
    try (Connection connection = DriverManager.getConnection(url, user, password);
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private record Server(String host, int port, String path, String user, String password) {
    static Server parse(String jdbcUrl, String defaultUser, int defaultPort) {
      URI uri = URI.create(jdbcUrl.substring("jdbc:".length()));
      Map<String, String> query = new HashMap<>();
      for (String pair : Objects.toString(uri.getQuery(), "").split("&", -1)) {
        String[] parts = pair.split("=", 2);
        query.put(parts[0], parts.length > 1 ? parts[1] : "");
      }
      return new Server(
          uri.getHost(),
          uri.getPort() < 0 ? defaultPort : uri.getPort(),
          uri.getPath().replaceFirst("^/", ""),
          query.getOrDefault("user", defaultUser),
          query.getOrDefault("password", ""));
    }

    String address() {
      return host + ":" + port;
    }

    String dsn(String database) {
      return "host=" + host + ";port=" + port + ";dbname=" + database;
    }
  }

  /** Started on first use; it stops itself with the JVM. */
  private static final class Embedded {
    static final String URL = start();

    private static String start() {
      try {
        int port = EmbeddedPostgres.builder().start().getPort();
        return "jdbc:postgresql://127.0.0.1:" + port + "/postgres";
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
