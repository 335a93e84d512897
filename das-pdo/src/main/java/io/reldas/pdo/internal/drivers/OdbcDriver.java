package io.reldas.pdo.internal.drivers;

import io.reldas.pdo.PdoException;
import io.reldas.pdo.driver.ConnectRequest;
import io.reldas.pdo.driver.DsnFields;
import io.reldas.pdo.driver.JdbcTarget;
import io.reldas.pdo.driver.PdoDriver;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Java has no ODBC, so an {@code odbc:} DSN is passed on to the JDBC driver of its engine. */
final class OdbcDriver implements PdoDriver {
  private static final Set<String> COMMON_KEYS =
      Set.of("driver", "server", "servername", "port", "database", "uid", "pwd");

  @Override
  public String name() {
    return "odbc";
  }

  @Override
  public JdbcTarget target(ConnectRequest request) {
    DsnFields fields = Addresses.odbcFields(request.details());
    String driver = fields.get("driver", "").toLowerCase(Locale.ROOT);
    if (driver.isEmpty()) {
      return catalogued(request, fields);
    } else if (driver.contains("db2")) {
      return new IbmDriver().target(request);
    } else if (driver.contains("sql server")) {
      return SqlServerDsn.sqlsrv(request);
    } else if (driver.contains("postgres")) {
      return PgsqlDsn.translate(
          asPdoRequest(
              request, fields, value -> "'" + value.replaceAll("['\\\\]", "\\\\$0") + "'"));
    } else if (driver.contains("mysql") || driver.contains("mariadb")) {
      return MysqlDsn.translate(asPdoRequest(request, fields, value -> value.replace(";", ";;")));
    } else if (driver.contains("sqlite")) {
      return new SqliteDriver()
          .target(new ConnectRequest(fields.get("database", ""), null, null, request.options()));
    } else if (driver.contains("access")) {
      String file = fields.get("dbq", "");
      if (file.isEmpty() || file.contains(";")) {
        throw Addresses.refusal("Dbq must be the path of a file, without a semicolon");
      }
      return new JdbcTarget(
          "jdbc:ucanaccess://" + file,
          Addresses.odbcCredentials(request, fields),
          "io.github.spannm:ucanaccess");
    }
    throw new PdoException(
        "IM002", "Java has no ODBC, and no JDBC driver is known for this DRIVER; use a jdbc: URL");
  }

  private static ConnectRequest asPdoRequest(
      ConnectRequest request, DsnFields fields, UnaryOperator<String> escape) {
    Addresses.allowOnly(fields, COMMON_KEYS);
    String details =
        "host=" + escape.apply(fields.get("server", fields.get("servername", "localhost")));
    if (fields.get("port") != null) {
      details += ";port=" + Addresses.port(fields.get("port", ""));
    }
    details += ";dbname=" + escape.apply(fields.get("database", ""));
    Map<String, String> credentials = Addresses.odbcCredentials(request, fields);
    return new ConnectRequest(
        details, credentials.get("user"), credentials.get("password"), request.options());
  }

  /** System properties stand in for the driver manager's catalogue. */
  static JdbcTarget catalogued(ConnectRequest request, DsnFields fields) {
    String name = Addresses.plain("DSN", fields.get("dsn", ""));
    String[] dsn = System.getProperty("pdo.dsn." + name, "").split(":", 2);
    if (dsn.length < 2 || Addresses.namesCatalogueEntry(dsn[0], dsn[1])) {
      throw new PdoException(
          "IM002",
          "Java has no ODBC catalogue; set the system property pdo.dsn."
              + name
              + " to this database's own DSN or jdbc: URL");
    }
    Map<String, String> credentials = Addresses.odbcCredentials(request, fields);
    return Registry.named(dsn[0])
        .target(
            new ConnectRequest(
                dsn[1], credentials.get("user"), credentials.get("password"), request.options()));
  }
}
