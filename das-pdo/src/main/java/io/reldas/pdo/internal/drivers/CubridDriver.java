package io.reldas.pdo.internal.drivers;

import io.reldas.pdo.Attribute;
import io.reldas.pdo.Options;
import io.reldas.pdo.driver.ConnectRequest;
import io.reldas.pdo.driver.DsnFields;
import io.reldas.pdo.driver.JdbcTarget;
import io.reldas.pdo.driver.PdoDriver;
import io.reldas.pdo.driver.Quirk;
import io.reldas.pdo.driver.Syntax;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** CUBRID. */
final class CubridDriver implements PdoDriver {
  @Override
  public String name() {
    return "cubrid";
  }

  @Override
  public JdbcTarget target(ConnectRequest request) {
    DsnFields fields = DsnFields.parse(request.details(), DsnFields.Style.PLAIN);
    Addresses.allowOnly(fields, Set.of("host", "port", "dbname"));
    String server =
        Addresses.host(fields.get("host", "localhost"))
            + ":"
            + Addresses.port(fields.get("port", "33000"));
    String database = Addresses.plain("dbname", fields.get("dbname", ""));
    return new JdbcTarget(
        "jdbc:cubrid:" + server + ":" + database + ":::",
        request.credentials(),
        "org.cubrid:cubrid-jdbc");
  }

  @Override
  public boolean serves(String productName) {
    return productName.equals("CUBRID");
  }

  @Override
  public Set<Quirk> quirks() {
    return Set.of(Quirk.ROW_SETS);
  }

  @Override
  public Set<Syntax> syntax(Connection connection) {
    return Set.of(Syntax.BACKTICKS, Syntax.BRACKETS, Syntax.SLASH_COMMENTS);
  }

  @Override
  public Options defaults() {
    return Options.of(Attribute.AUTOCOMMIT, true);
  }

  @Override
  public String lastInsertId(Connection connection, @Nullable String sequence, String remembered)
      throws SQLException {
    return Jdbc.value(connection, "SELECT LAST_INSERT_ID()");
  }
}
