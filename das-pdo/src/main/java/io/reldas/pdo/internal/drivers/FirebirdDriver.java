package io.reldas.pdo.internal.drivers;

import io.reldas.pdo.Attribute;
import io.reldas.pdo.Options;
import io.reldas.pdo.driver.ConnectRequest;
import io.reldas.pdo.driver.DsnFields;
import io.reldas.pdo.driver.JdbcTarget;
import io.reldas.pdo.driver.PdoDriver;
import io.reldas.pdo.driver.Quirk;
import io.reldas.pdo.driver.StatementRequest;
import io.reldas.pdo.driver.Syntax;
import io.reldas.pdo.driver.Undo;
import io.reldas.pdo.driver.ValueReader;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Firebird, on Jaybird. */
final class FirebirdDriver implements PdoDriver {
  static final String ARTIFACT = "org.firebirdsql.jdbc:jaybird";

  private static final Pattern INET = Pattern.compile("(?s)inet[46]?://([^/]+)/(.+)");

  /** One letter before a colon is a Windows drive. */
  private static final Pattern REMOTE =
      Pattern.compile("(?s)(\\[[^]]+]|[^/:\\\\]{2,})(?:/([^:]+))?:(.+)");

  private static final Set<Quirk> QUIRKS = Set.of(Quirk.COUNTS_SELECTED_ROWS);

  @Override
  public String name() {
    return "firebird";
  }

  @Override
  public JdbcTarget target(ConnectRequest request) {
    DsnFields fields = DsnFields.parse(request.details(), DsnFields.Style.PLAIN);
    Addresses.allowOnly(fields, Set.of("dbname", "charset", "role", "dialect", "user", "password"));
    Map<String, String> properties = Addresses.credentials(request, fields);
    properties.put(
        "encoding",
        fields.get("charset", "UTF8").toUpperCase(Locale.ROOT).replace("UTF-8", "UTF8"));
    properties.put("connectTimeout", Addresses.seconds(Addresses.timeout(request)));
    Addresses.copy(fields, "role", properties, "roleName");
    Addresses.copy(fields, "dialect", properties, "sqlDialect");
    if (!fields.get("dialect", "3").matches("[13]")) {
      throw Addresses.refusal("dialect must be 1 or 3");
    }
    return new JdbcTarget(
        "jdbc:firebird://" + place(fields.get("dbname", "")), properties, ARTIFACT);
  }

  private static String place(String database) {
    if (database.isEmpty() || database.contains("?")) {
      throw Addresses.refusal("dbname is required, and cannot hold a question mark");
    }
    Matcher inet = INET.matcher(database);
    if (inet.matches()) {
      return Addresses.hostAndPort(inet.group(1), "3050") + "/" + inet.group(2);
    }
    Matcher remote = REMOTE.matcher(database);
    return remote.matches()
        ? Addresses.hostAndPort(remote.group(1), Objects.toString(remote.group(2), "3050"))
            + "/"
            + remote.group(3)
        : "localhost:3050/" + database;
  }

  @Override
  public boolean serves(String productName) {
    return productName.startsWith("Firebird");
  }

  @Override
  public Set<Quirk> quirks() {
    return QUIRKS;
  }

  @Override
  public Set<Syntax> syntax(Connection connection) {
    return Set.of(Syntax.Q_QUOTES, Syntax.COLON_VARIABLES);
  }

  @Override
  public Options defaults() {
    return Options.of(Attribute.AUTOCOMMIT, true);
  }

  @Override
  public Undo makeReadOnly(Connection connection) throws SQLException {
    return Jdbc.setReadOnly(connection);
  }

  /** An update conflict fails only its own statement. */
  @Override
  public boolean undidTransaction(Connection connection, SQLException failure) {
    return false;
  }

  /** A result must be holdable, or Jaybird closes it when the next statement runs. */
  @Override
  public PreparedStatement prepare(Connection connection, StatementRequest request)
      throws SQLException {
    return request.scrollable() && !request.call()
        ? connection.prepareStatement(
            request.sql(),
            request.resultSetType(),
            ResultSet.CONCUR_READ_ONLY,
            ResultSet.HOLD_CURSORS_OVER_COMMIT)
        : PdoDriver.super.prepare(connection, request);
  }

  @Override
  public ValueReader reader(ResultSetMetaData columns, int column) throws SQLException {
    return switch (columns.getColumnType(column)) {
      // Firebird's FLOAT has single precision.
      case Types.FLOAT ->
          (result, index) -> {
            String text = result.getString(index);
            return text == null ? null : Double.valueOf(text);
          };
      // Jaybird's own text passes through the JVM's time zone.
      case Types.TIMESTAMP ->
          (result, index) -> {
            LocalDateTime time = result.getObject(index, LocalDateTime.class);
            return time == null
                ? null
                : DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time).replace('T', ' ');
          };
      default -> PdoDriver.super.reader(columns, column);
    };
  }
}
