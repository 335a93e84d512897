package io.reldas.pdo.internal.drivers;

import io.reldas.pdo.Attribute;
import io.reldas.pdo.Options;
import io.reldas.pdo.driver.ConnectRequest;
import io.reldas.pdo.driver.JdbcTarget;
import io.reldas.pdo.driver.PdoDriver;
import io.reldas.pdo.driver.Quirk;
import io.reldas.pdo.driver.Syntax;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** H2. The DSN is the JDBC URL without {@code jdbc:}. */
final class H2Driver implements PdoDriver {
  static final String ARTIFACT = "com.h2database:h2";

  private static final Set<Syntax> SYNTAX =
      Set.of(
          Syntax.DOLLAR_QUOTES,
          Syntax.BACKTICKS,
          Syntax.SLASH_COMMENTS,
          Syntax.NESTED_COMMENTS,
          Syntax.RETURN_ENDS_COMMENT,
          Syntax.NUMBERED_PLACEHOLDERS);
  private static final Set<Quirk> QUIRKS = Set.of(Quirk.INTERLEAVES);
  private static final Options DEFAULTS = Options.of(Attribute.AUTOCOMMIT, true);

  @Override
  public String name() {
    return "h2";
  }

  @Override
  public JdbcTarget target(ConnectRequest request) {
    return new JdbcTarget("jdbc:h2:" + request.details(), request.credentials(), ARTIFACT);
  }

  @Override
  public boolean serves(String productName) {
    return productName.equals("H2");
  }

  @Override
  public Set<Quirk> quirks() {
    return QUIRKS;
  }

  @Override
  public Set<Syntax> syntax(Connection connection) {
    return SYNTAX;
  }

  @Override
  public Options defaults() {
    return DEFAULTS;
  }

  @Override
  public boolean returnsKeys(String keyword) {
    return keyword.equals("INSERT") || keyword.equals("MERGE");
  }

  /** H2 lists primary keys and defaulted columns too, for every row. */
  @Override
  public @Nullable String generatedKey(Statement executed) throws SQLException {
    try (ResultSet keys = executed.getGeneratedKeys()) {
      ResultSetMetaData columns = keys.getMetaData();
      int column = columns.getColumnCount();
      while (column > 1 && !columns.isAutoIncrement(column)) {
        column--;
      }
      String last = null;
      while (column > 0 && keys.next()) {
        last = keys.getString(column);
      }
      return last;
    }
  }

  @Override
  public String lastInsertId(Connection connection, @Nullable String sequence, String remembered)
      throws SQLException {
    return sequence == null ? remembered : Jdbc.value(connection, "SELECT CURRVAL(?)", sequence);
  }
}
