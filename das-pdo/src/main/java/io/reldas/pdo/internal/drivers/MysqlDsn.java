package io.reldas.pdo.internal.drivers;

import io.reldas.pdo.Attribute;
import io.reldas.pdo.Mysql;
import io.reldas.pdo.Options;
import io.reldas.pdo.PdoException;
import io.reldas.pdo.driver.ConnectRequest;
import io.reldas.pdo.driver.DsnFields;
import io.reldas.pdo.driver.JdbcTarget;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Translates a {@code mysql:} DSN and its attributes for MariaDB Connector/J. */
final class MysqlDsn {
  private static final Set<String> KEYS =
      Set.of(
          "host",
          "port",
          "dbname",
          "unix_socket",
          "charset",
          "user",
          "password",
          "sslmode",
          "ssl_ca",
          "server_public_key");
  private static final Map<Attribute<?>, String> TLS =
      Map.of(
          Mysql.SSL_CA, "serverSslCert",
          Mysql.SSL_KEY_STORE, "keyStore",
          Mysql.SSL_KEY_STORE_PASSWORD, "keyStorePassword",
          Mysql.SSL_CIPHER, "enabledSslCipherSuites");

  private MysqlDsn() {}

  /** The character set is accepted and not used: Java strings always travel as utf8mb4. */
  static JdbcTarget translate(ConnectRequest request) {
    DsnFields fields = DsnFields.parse(request.details(), DsnFields.Style.PLAIN);
    Addresses.allowOnly(fields, KEYS);
    Options options = request.options();
    if (options.get(Mysql.COMPRESS, false) && options.get(Mysql.LOCAL_INFILE, false)) {
      throw new PdoException(
          "IM001",
          "LOAD DATA LOCAL stalls on a compressed connection; set COMPRESS or LOCAL_INFILE, not"
              + " both");
    }
    Map<String, String> properties = Addresses.credentials(request, fields);
    if (!fields.get("dbname", "").isEmpty()) {
      Addresses.copy(fields, "dbname", properties, "database");
    }
    String host = fields.get("host", "localhost");
    if (host.equals("localhost")) {
      Addresses.copy(fields, "unix_socket", properties, "localSocket");
    }
    properties.put("connectTimeout", Addresses.millis(Addresses.timeout(request)));
    properties.put("useAffectedRows", String.valueOf(!options.get(Mysql.FOUND_ROWS, false)));
    properties.put("allowMultiQueries", options.get(Mysql.MULTI_STATEMENTS, true).toString());
    properties.put("allowLocalInfile", options.get(Mysql.LOCAL_INFILE, false).toString());
    properties.put("useCompression", options.get(Mysql.COMPRESS, false).toString());
    String first = options.get(Mysql.INIT_COMMAND);

    secure(fields, options, properties);
    String server = Addresses.hostAndPort(host, fields.get("port", "3306"));
    return new JdbcTarget(
        "jdbc:mariadb://" + server + "/",
        properties,
        MysqlDriver.ARTIFACT,
        first == null ? List.of() : List.of(first));
  }

  /**
   * MySQL 8's default login needs TLS or the server's public key. The key is never fetched from the
   * server, since whoever answered would then be sent the password.
   */
  private static void secure(DsnFields fields, Options options, Map<String, String> properties) {
    Addresses.copy(fields, "server_public_key", properties, "serverRsaPublicKeyFile");
    Addresses.copy(fields, "ssl_ca", properties, "serverSslCert");
    TLS.forEach(
        (attribute, property) -> {
          Object value = options.get(attribute);
          if (value != null) {
            properties.put(property, value.toString());
          }
        });
    Boolean verify = options.get(Mysql.SSL_VERIFY_SERVER_CERT);
    String mode = fields.get("sslmode");
    if (mode != null && verify != null) {
      throw Addresses.refusal("give sslmode or SSL_VERIFY_SERVER_CERT, not both");
    }
    if (mode != null) {
      properties.put(
          "sslMode",
          switch (mode) {
            case "verify-full", "verify-ca" -> mode;
            case "require" -> "trust";
            default -> throw Addresses.refusal("sslmode must be verify-full, verify-ca or require");
          });
    } else if (verify != null || TLS.values().stream().anyMatch(properties::containsKey)) {
      properties.put("sslMode", Boolean.FALSE.equals(verify) ? "trust" : "verify-full");
    }
  }
}
