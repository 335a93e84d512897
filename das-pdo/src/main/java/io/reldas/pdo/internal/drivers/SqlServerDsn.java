package io.reldas.pdo.internal.drivers;

import io.reldas.pdo.driver.ConnectRequest;
import io.reldas.pdo.driver.DsnFields;
import io.reldas.pdo.driver.JdbcTarget;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Translates the DSNs of the SQL Server family. */
final class SqlServerDsn {
  static final String ARTIFACT = "com.microsoft.sqlserver:mssql-jdbc";

  private static final Map<String, String> TEXTS =
      Map.of(
          "database",
          "databaseName",
          "app",
          "applicationName",
          "failover_partner",
          "failoverPartner",
          "logintimeout",
          "loginTimeout",
          "wsid",
          "workstationID",
          "applicationintent",
          "applicationIntent",
          "authentication",
          "authentication",
          "hostnameincertificate",
          "hostNameInCertificate");
  private static final Map<String, String> SWITCHES =
      Map.of(
          "encrypt",
          "encrypt",
          "trustservercertificate",
          "trustServerCertificate",
          "multisubnetfailover",
          "multiSubnetFailover");

  /** The last five steer ODBC's driver manager, and have nothing to act on. */
  private static final List<String> OTHER_KEYS =
      List.of(
          "server",
          "uid",
          "pwd",
          "quotedid",
          "transactionisolation",
          "driver",
          "connectionpooling",
          "multipleactiveresultsets",
          "tracefile",
          "traceon");

  private static final Pattern SERVER =
      Pattern.compile("(?i)(?:tcp:)?([^\\\\,]+)(?:\\\\([^,]+))?(?:,(.*))?");
  private static final Pattern ISOLATION =
      Pattern.compile(
          "(?:PDO::)?(?:SQLSRV_TXN_)?(READ_UNCOMMITTED|READ_COMMITTED|REPEATABLE_READ|SNAPSHOT|SERIALIZABLE)");

  private SqlServerDsn() {}

  static JdbcTarget sqlsrv(ConnectRequest request) {
    DsnFields fields = DsnFields.parse(request.details(), DsnFields.Style.ODBC);
    Addresses.allowOnly(
        fields,
        Stream.of(TEXTS.keySet(), SWITCHES.keySet(), OTHER_KEYS)
            .flatMap(Collection::stream)
            .toList());
    Map<String, String> properties = Addresses.odbcCredentials(request, fields);
    properties.put("loginTimeout", Addresses.seconds(Addresses.timeout(request)));
    TEXTS.forEach((key, property) -> Addresses.copy(fields, key, properties, property));
    SWITCHES.forEach(
        (key, property) -> {
          String value = fields.get(key);
          if (value != null) {
            boolean strict = key.equals("encrypt") && value.equalsIgnoreCase("strict");
            properties.put(
                property, strict ? "strict" : String.valueOf(Addresses.isOn(key, value)));
          }
        });
    return new JdbcTarget(
        url(fields.get("server", ""), properties), properties, ARTIFACT, setup(fields));
  }

  private static String url(String server, Map<String, String> properties) {
    Matcher parts = SERVER.matcher(server);
    if (!parts.matches()) {
      throw Addresses.refusal("Server is required, as host, host,port or host\\instance");
    }
    String host = parts.group(1).matches("(?i)\\(local\\)|\\.") ? "localhost" : parts.group(1);
    if (parts.group(2) != null) {
      properties.put("instanceName", parts.group(2));
    }
    if (parts.group(3) != null) {
      properties.put("portNumber", String.valueOf(Addresses.port(parts.group(3))));
    }
    // As a property, which is the only place where this JDBC driver takes an IPv6 address.
    properties.put("serverName", Addresses.bareHost(host));
    return "jdbc:sqlserver://";
  }

  private static List<String> setup(DsnFields fields) {
    List<String> setup = new ArrayList<>();
    if (!Addresses.isOn("QuotedId", fields.get("quotedid", "1"))) {
      setup.add("SET QUOTED_IDENTIFIER OFF");
    }
    String level = fields.get("transactionisolation");
    if (level != null) {
      Matcher name = ISOLATION.matcher(level.toUpperCase(Locale.ROOT));
      if (!name.matches()) {
        throw Addresses.refusal("TransactionIsolation must name a level, such as READ_COMMITTED");
      }
      setup.add("SET TRANSACTION ISOLATION LEVEL " + name.group(1).replace('_', ' '));
    }
    return setup;
  }

  static JdbcTarget dblib(ConnectRequest request, boolean sybase) {
    DsnFields fields = DsnFields.parse(request.details(), DsnFields.Style.PLAIN);
    Addresses.allowOnly(
        fields,
        Set.of(
            "host",
            "port",
            "dbname",
            "charset",
            "appname",
            "secure",
            "version",
            "user",
            "password"));
    Map<String, String> properties = Addresses.credentials(request, fields);
    properties.put("loginTimeout", Addresses.seconds(Addresses.timeout(request)));
    Addresses.copy(fields, "dbname", properties, "databaseName");
    Addresses.copy(fields, "appname", properties, sybase ? "appName" : "applicationName");
    String host = fields.get("host", "127.0.0.1");
    String port = fields.get("port");
    if (sybase) {
      String server = Addresses.hostAndPort(host, port == null ? "5000" : port);
      return new JdbcTarget(
          "jdbc:jtds:sybase://" + server, properties, "net.sourceforge.jtds:jtds");
    }
    String server = host.replaceFirst("^([^:]+):(\\d+)$", "$1,$2");
    return new JdbcTarget(
        url(port == null || server.contains(",") ? server : server + "," + port, properties),
        properties,
        ARTIFACT);
  }
}
