package io.reldas.pdo.internal.drivers;

import io.reldas.pdo.driver.ConnectRequest;
import io.reldas.pdo.driver.DsnFields;
import io.reldas.pdo.driver.JdbcTarget;
import io.reldas.pdo.driver.PdoDriver;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Informix. */
final class InformixDriver implements PdoDriver {
  private static final Set<String> KEYS =
      Set.of(
          "host",
          "service",
          "database",
          "server",
          "protocol",
          "enablescrollablecursors",
          "uid",
          "pwd",
          "db_locale",
          "client_locale");

  @Override
  public String name() {
    return "informix";
  }

  @Override
  public JdbcTarget target(ConnectRequest request) {
    DsnFields fields = Addresses.odbcFields(request.details());
    if (fields.get("dsn") != null) {
      return OdbcDriver.catalogued(request, fields);
    }
    Addresses.allowOnly(fields, KEYS);
    Map<String, String> properties = Addresses.odbcCredentials(request, fields);
    Addresses.copy(fields, "server", properties, "INFORMIXSERVER");
    Addresses.copy(fields, "db_locale", properties, "DB_LOCALE");
    Addresses.copy(fields, "client_locale", properties, "CLIENT_LOCALE");
    properties.put("LOGINTIMEOUT", Addresses.millis(Addresses.timeout(request)));
    if (fields.get("protocol", "").toLowerCase(Locale.ROOT).endsWith("ssl")) {
      properties.put("SSLCONNECTION", "true");
    }
    String server =
        Addresses.hostAndPort(fields.get("host", "localhost"), fields.get("service", "9088"));
    String database = Addresses.plain("database", fields.get("database", ""));
    return new JdbcTarget(
        "jdbc:informix-sqli://" + server + "/" + database, properties, "com.ibm.informix:jdbc");
  }

  @Override
  public boolean serves(String productName) {
    return productName.contains("Informix");
  }

  @Override
  public boolean returnsKeys(String keyword) {
    return keyword.equals("INSERT");
  }
}
