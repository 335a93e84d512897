package io.reldas.pdo.internal.drivers;

import io.reldas.pdo.Attribute;
import io.reldas.pdo.Options;
import io.reldas.pdo.driver.ConnectRequest;
import io.reldas.pdo.driver.DsnFields;
import io.reldas.pdo.driver.JdbcTarget;
import io.reldas.pdo.driver.Parameter;
import io.reldas.pdo.driver.PdoDriver;
import io.reldas.pdo.driver.Quirk;
import io.reldas.pdo.driver.StatementRequest;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Db2, on IBM's JCC driver. A catalogued name needs its native client. */
final class IbmDriver implements PdoDriver {
  static final String ARTIFACT = "com.ibm.db2:jcc";

  private static final Set<String> KEYS =
      Set.of(
          "dsn",
          "driver",
          "database",
          "hostname",
          "port",
          "protocol",
          "uid",
          "pwd",
          "currentschema",
          "security");

  @Override
  public String name() {
    return "ibm";
  }

  @Override
  public JdbcTarget target(ConnectRequest request) {
    DsnFields fields = Addresses.odbcFields(request.details());
    Addresses.allowOnly(fields, KEYS);
    Map<String, String> properties = Addresses.odbcCredentials(request, fields);
    properties.put("loginTimeout", Addresses.seconds(Addresses.timeout(request)));
    Addresses.copy(fields, "currentschema", properties, "currentSchema");
    if (!fields.get("protocol", "TCPIP").equalsIgnoreCase("TCPIP")
        || !fields.get("security", "SSL").equalsIgnoreCase("SSL")) {
      throw Addresses.refusal("PROTOCOL can only be TCPIP, and SECURITY only SSL");
    }
    if (fields.get("security") != null) {
      properties.put("sslConnection", "true");
    }
    String database = Addresses.plain("DATABASE", fields.get("database", fields.get("dsn", "")));
    String host = fields.get("hostname", "");
    String server =
        host.isEmpty() ? "" : "//" + Addresses.hostAndPort(host, fields.get("port", "50000")) + "/";
    return new JdbcTarget("jdbc:db2:" + server + database, properties, ARTIFACT);
  }

  @Override
  public boolean serves(String productName) {
    return productName.startsWith("DB2");
  }

  @Override
  public Set<Quirk> quirks() {
    return Set.of(Quirk.ROW_SETS);
  }

  @Override
  public Options defaults() {
    return Options.of(Attribute.AUTOCOMMIT, true);
  }

  @Override
  public void bind(PreparedStatement statement, StatementRequest request, Parameter parameter)
      throws SQLException {
    Registry.GENERIC.bind(statement, request, parameter);
  }

  @Override
  public String lastInsertId(Connection connection, @Nullable String sequence, String remembered)
      throws SQLException {
    return Jdbc.value(
        connection,
        sequence == null
            ? "VALUES IDENTITY_VAL_LOCAL()"
            : "VALUES PREVIOUS VALUE FOR " + quoteIdentifier(sequence));
  }

  @Override
  public String quote(Connection connection, byte[] bytes) throws SQLException {
    return "B" + PdoDriver.super.quote(connection, bytes);
  }
}
