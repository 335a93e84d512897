package io.reldas.pdo.internal.drivers;

import io.reldas.pdo.driver.ConnectRequest;
import io.reldas.pdo.driver.JdbcTarget;
import io.reldas.pdo.driver.Parameter;
import io.reldas.pdo.driver.PdoDriver;
import io.reldas.pdo.driver.Quirk;
import io.reldas.pdo.driver.StatementRequest;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Map;
import java.util.Set;

/** Plain JDBC. */
final class GenericDriver implements PdoDriver {
  private static final Map<String, String> ARTIFACTS =
      Map.of(
          "postgresql",
          PgsqlDriver.ARTIFACT,
          "mariadb",
          MysqlDriver.ARTIFACT,
          "mysql",
          "com.mysql:mysql-connector-j",
          "sqlite",
          SqliteDriver.ARTIFACT,
          "h2",
          H2Driver.ARTIFACT,
          "firebird",
          FirebirdDriver.ARTIFACT,
          "firebirdsql",
          FirebirdDriver.ARTIFACT,
          "oracle",
          OciDriver.ARTIFACT,
          "db2",
          IbmDriver.ARTIFACT,
          "sqlserver",
          SqlServerDsn.ARTIFACT);

  @Override
  public String name() {
    return "jdbc";
  }

  @Override
  public JdbcTarget target(ConnectRequest request) {
    String protocol = request.details().split(":", 2)[0];
    return new JdbcTarget(
        "jdbc:" + request.details(),
        request.credentials(),
        ARTIFACTS.getOrDefault(protocol, "the engine's JDBC driver"));
  }

  @Override
  public Set<Quirk> quirks() {
    return Set.of(Quirk.ROW_SETS);
  }

  /** With the types that JDBC has always had, since Derby and others take no more. */
  @Override
  public void bind(PreparedStatement statement, StatementRequest request, Parameter parameter)
      throws SQLException {
    int index = parameter.position();
    Object value = parameter.value();
    if (value == null) {
      statement.setNull(index, declaredType(statement, index));
    } else if (value instanceof LocalDate date) {
      statement.setDate(index, java.sql.Date.valueOf(date));
    } else if (value instanceof LocalDateTime time) {
      statement.setTimestamp(index, Timestamp.valueOf(time));
    } else {
      PdoDriver.super.bind(statement, request, parameter);
    }
  }

  private static int declaredType(PreparedStatement statement, int index) {
    try {
      return statement.getParameterMetaData().getParameterType(index);
    } catch (SQLException unknown) {
      return Types.NULL;
    }
  }

  @Override
  public boolean returnsKeys(String keyword) {
    return keyword.equals("INSERT");
  }
}
