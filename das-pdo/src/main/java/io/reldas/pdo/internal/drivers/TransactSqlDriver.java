package io.reldas.pdo.internal.drivers;

import io.reldas.pdo.driver.ConnectRequest;
import io.reldas.pdo.driver.JdbcTarget;
import io.reldas.pdo.driver.PdoDriver;
import io.reldas.pdo.driver.Quirk;
import io.reldas.pdo.driver.Syntax;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** SQL Server and Sybase, under any of their four prefixes. */
record TransactSqlDriver(String name) implements PdoDriver {
  @Override
  public JdbcTarget target(ConnectRequest request) {
    return name.equals("sqlsrv")
        ? SqlServerDsn.sqlsrv(request)
        : SqlServerDsn.dblib(request, isSybase());
  }

  @Override
  public boolean serves(String productName) {
    return isSybase()
        ? productName.equals("ASE") || productName.startsWith("Adaptive Server")
        : name.equals("sqlsrv") && productName.equals("Microsoft SQL Server");
  }

  @Override
  public Set<Quirk> quirks() {
    return Set.of(Quirk.ROW_SETS);
  }

  @Override
  public Set<Syntax> syntax(Connection connection) {
    return Set.of(Syntax.BRACKETS, Syntax.NESTED_COMMENTS);
  }

  /** jTDS is older than JDBC's own check. */
  @Override
  public boolean isAlive(Connection connection, Duration timeout) throws SQLException {
    if (!isSybase()) {
      return PdoDriver.super.isAlive(connection, timeout);
    }
    try {
      return Jdbc.value(connection, "SELECT 1").equals("1");
    } catch (SQLException e) {
      return false;
    }
  }

  @Override
  public String lastInsertId(Connection connection, @Nullable String sequence, String remembered)
      throws SQLException {
    return sequence == null
        ? Jdbc.value(connection, "SELECT @@IDENTITY")
        : Jdbc.value(
            connection,
            "SELECT CAST(current_value AS VARCHAR(40)) FROM sys.sequences WHERE name = ?",
            sequence);
  }

  @Override
  public String quote(Connection connection, String text, boolean national) throws SQLException {
    return (national ? "N" : "") + PdoDriver.super.quote(connection, text, national);
  }

  @Override
  public String quote(Connection connection, byte[] bytes) {
    return "0x" + HexFormat.of().formatHex(bytes);
  }

  @Override
  public String quoteIdentifier(String identifier) {
    return "[" + identifier.replace("]", "]]") + "]";
  }

  private boolean isSybase() {
    return name.equals("sybase");
  }
}
