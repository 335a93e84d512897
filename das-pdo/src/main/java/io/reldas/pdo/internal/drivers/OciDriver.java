package io.reldas.pdo.internal.drivers;

import io.reldas.pdo.Attribute;
import io.reldas.pdo.Oci;
import io.reldas.pdo.Options;
import io.reldas.pdo.ParamType;
import io.reldas.pdo.driver.ConnectRequest;
import io.reldas.pdo.driver.DsnFields;
import io.reldas.pdo.driver.JdbcTarget;
import io.reldas.pdo.driver.Parameter;
import io.reldas.pdo.driver.PdoDriver;
import io.reldas.pdo.driver.StatementRequest;
import io.reldas.pdo.driver.Syntax;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Oracle, on its thin driver. */
final class OciDriver implements PdoDriver {
  static final String ARTIFACT = "com.oracle.database.jdbc:ojdbc11";

  private static final Map<Attribute<?>, String> LABELS =
      Map.of(
          Oci.ACTION,
          "OCSID.ACTION",
          Oci.MODULE,
          "OCSID.MODULE",
          Oci.CLIENT_IDENTIFIER,
          "OCSID.CLIENTID",
          Oci.CLIENT_INFO,
          "OCSID.CLIENT_INFO");
  private static final Options DEFAULTS =
      Options.of(Attribute.AUTOCOMMIT, true).with(Attribute.PREFETCH, 10);

  @Override
  public String name() {
    return "oci";
  }

  @Override
  public JdbcTarget target(ConnectRequest request) {
    DsnFields fields = DsnFields.parse(request.details(), DsnFields.Style.PLAIN);
    Addresses.allowOnly(fields, Set.of("dbname", "charset", "user", "password"));
    String database = fields.get("dbname", localDatabase()).strip();
    // A descriptor, an Easy Connect string or a TNS name; never "?settings" or "user/password@".
    if (!database.matches("(?s)\\([^?@]*\\)|[\\w.:/\\[\\]$#,-]+")) {
      throw Addresses.refusal("dbname must be a TNS name, //host:port/service or a descriptor");
    }
    Map<String, String> properties = Addresses.credentials(request, fields);
    properties.put("oracle.net.CONNECT_TIMEOUT", Addresses.millis(Addresses.timeout(request)));
    return new JdbcTarget("jdbc:oracle:thin:@" + database, properties, ARTIFACT);
  }

  /** What Oracle's own client reaches when it is given no name. */
  private static String localDatabase() {
    Map<String, String> environment = System.getenv();
    return environment.getOrDefault(
        "TWO_TASK", "localhost:1521:" + environment.getOrDefault("ORACLE_SID", "ORCL"));
  }

  @Override
  public boolean serves(String productName) {
    return productName.equals("Oracle");
  }

  @Override
  public Set<Syntax> syntax(Connection connection) {
    return Set.of(Syntax.Q_QUOTES);
  }

  @Override
  public Options defaults() {
    return DEFAULTS;
  }

  @Override
  public <T> boolean setAttribute(Connection connection, Attribute<T> attribute, T value)
      throws SQLException {
    String label = LABELS.get(attribute);
    if (label != null) {
      connection.setClientInfo(label, (String) value);
    }
    return label != null || PdoDriver.super.setAttribute(connection, attribute, value);
  }

  @Override
  public @Nullable Object getAttribute(Connection connection, Attribute<?> attribute)
      throws SQLException {
    String label = LABELS.get(attribute);
    return label == null ? null : Objects.toString(connection.getClientInfo(label), "");
  }

  @Override
  public void bind(PreparedStatement statement, StatementRequest request, Parameter parameter)
      throws SQLException {
    if (parameter.type() == ParamType.STR_NATIONAL && parameter.value() instanceof String text) {
      statement.setNString(parameter.position(), text);
    } else {
      PdoDriver.super.bind(statement, request, parameter);
    }
  }

  @Override
  public String quote(Connection connection, byte[] bytes) {
    return "HEXTORAW('" + HexFormat.of().formatHex(bytes) + "')";
  }
}
