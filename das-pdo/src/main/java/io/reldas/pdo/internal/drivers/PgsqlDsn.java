package io.reldas.pdo.internal.drivers;

import io.reldas.pdo.driver.ConnectRequest;
import io.reldas.pdo.driver.DsnFields;
import io.reldas.pdo.driver.JdbcTarget;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/** Translates libpq's connection keywords for pgjdbc. */
final class PgsqlDsn {
  private static final Map<String, String> PROPERTIES =
      Map.ofEntries(
          Map.entry("user", "user"),
          Map.entry("password", "password"),
          Map.entry("options", "options"),
          Map.entry("application_name", "ApplicationName"),
          Map.entry("connect_timeout", "connectTimeout"),
          Map.entry("sslmode", "sslmode"),
          Map.entry("sslcert", "sslcert"),
          Map.entry("sslkey", "sslkey"),
          Map.entry("sslpassword", "sslpassword"),
          Map.entry("sslrootcert", "sslrootcert"),
          Map.entry("sslnegotiation", "sslNegotiation"),
          Map.entry("channel_binding", "channelBinding"),
          Map.entry("gssencmode", "gssEncMode"),
          Map.entry("krbsrvname", "kerberosServerName"));
  private static final Set<String> OTHER_KEYS =
      Set.of(
          "host",
          "hostaddr",
          "port",
          "dbname",
          "client_encoding",
          "keepalives",
          "target_session_attrs");

  /** Their text would change when pgjdbc turns to binary transfer, at the sixth execution. */
  private static final String ALWAYS_TEXT =
      "INT2_ARRAY,INT4_ARRAY,INT8_ARRAY,OID_ARRAY,FLOAT4_ARRAY,FLOAT8_ARRAY,VARCHAR_ARRAY,TEXT_ARRAY,BYTEA_ARRAY,POINT,BOX,TIMETZ";

  private PgsqlDsn() {}

  static JdbcTarget translate(ConnectRequest request) {
    DsnFields fields = DsnFields.parse(request.details(), DsnFields.Style.LIBPQ);
    Set<String> keys = new HashSet<>(PROPERTIES.keySet());
    keys.addAll(OTHER_KEYS);
    Addresses.allowOnly(fields, keys);
    Map<String, String> properties = request.credentials();
    properties.put("connectTimeout", Addresses.seconds(Addresses.timeout(request)));
    properties.put("binaryTransferDisable", ALWAYS_TEXT);
    properties.put("escapeSyntaxCallMode", "callIfNoReturn");
    properties.put("tcpKeepAlive", Boolean.toString(!fields.get("keepalives", "1").equals("0")));
    PROPERTIES.forEach((key, property) -> Addresses.copy(fields, key, properties, property));
    properties.put("loginTimeout", properties.getOrDefault("connectTimeout", "0"));
    properties.put("targetServerType", serverType(fields.get("target_session_attrs", "any")));
    String database = Addresses.encoded(fields.get("dbname", ""));
    return new JdbcTarget(
        "jdbc:postgresql://" + servers(fields) + "/" + database, properties, PgsqlDriver.ARTIFACT);
  }

  private static String servers(DsnFields fields) {
    String[] hosts = fields.get("hostaddr", fields.get("host", "localhost")).split(",", -1);
    String[] ports = fields.get("port", "5432").split(",", -1);
    if (ports.length != 1 && ports.length != hosts.length) {
      throw Addresses.refusal("give one port, or one for each host");
    }
    StringJoiner servers = new StringJoiner(",");
    for (int i = 0; i < hosts.length; i++) {
      if (hosts[i].startsWith("/")) {
        throw Addresses.refusal("the JDBC driver has no Unix sockets; use host=localhost");
      }
      servers.add(Addresses.hostAndPort(hosts[i], ports[ports.length == 1 ? 0 : i]));
    }
    return servers.toString();
  }

  private static String serverType(String wanted) {
    return switch (wanted) {
      case "any" -> "any";
      case "read-write", "primary" -> "primary";
      case "read-only", "standby" -> "secondary";
      case "prefer-standby" -> "preferSecondary";
      default -> throw Addresses.refusal("target_session_attrs is not one of libpq's values");
    };
  }
}
