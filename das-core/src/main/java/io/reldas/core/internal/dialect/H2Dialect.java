package io.reldas.core.internal.dialect;

import io.reldas.metadata.internal.catalog.Product;
import io.reldas.metadata.internal.catalog.SqlType;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import io.reldas.pdo.driver.Undo;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.regex.Pattern;
import org.hibernate.dialect.Dialect;
import org.jspecify.annotations.Nullable;

/** H2. */
final class H2Dialect extends SqlDialect {
  /** Bytes, since the column or the whole database may ignore case. */
  private static final Guard TEXT =
      new Guard("STRINGTOUTF8({c}) IS NOT DISTINCT FROM STRINGTOUTF8({v})", true);

  private static final Guard PADDED =
      new Guard("STRINGTOUTF8(RTRIM({c})) IS NOT DISTINCT FROM STRINGTOUTF8(RTRIM({v}))", true);
  private static final Pattern CONSTRAINT =
      Pattern.compile("violation: \"(?:\\w+\\.)?([^\\s:\"]+)");
  private static final String TIMEOUT =
      "SELECT SETTING_VALUE FROM INFORMATION_SCHEMA.SETTINGS WHERE SETTING_NAME = 'QUERY_TIMEOUT'";
  private static final int CONCURRENT_UPDATE = 90131;

  H2Dialect(Dialect hibernate) {
    super(Product.H2, hibernate, new H2Codec());
  }

  @Override
  public String placeholder(ColumnFacts column) {
    // Plain text would become a JSON string.
    return column.type().name().equals("json") ? "? FORMAT JSON" : "?";
  }

  @Override
  public Guard guard(ColumnFacts column, Object original) {
    SqlType type = column.type();
    return switch (type.valueType()) {
      case STRING -> !codec().isText(type) ? Guard.NONE : type.isPadded() ? PADDED : TEXT;
      case BYTES -> type.jdbcType() == Types.JAVA_OBJECT ? Guard.NONE : Guard.NOT_DISTINCT;
      // Equality would overlook a changed offset.
      case TIME_TZ, TIMESTAMP_TZ, ARRAY, ANY -> Guard.NONE;
      default -> Guard.NOT_DISTINCT;
    };
  }

  @Override
  public Guard parentGuard(Object original) {
    return Guard.NOT_DISTINCT;
  }

  @Override
  public boolean returnsUnselectable() {
    return true;
  }

  @Override
  public String returning(String insert, String columns) {
    return "SELECT " + columns + " FROM FINAL TABLE (" + insert + ")";
  }

  @Override
  public String context(Connection connection) throws SQLException {
    boolean unshared = "jdbc:h2:mem:".equals(connection.getMetaData().getURL());
    return ask(connection, "VALUES CONCAT_WS(CHAR(10), CURRENT_SCHEMA, CURRENT_PATH, CURRENT_USER)")
        + (unshared ? ConnectionIds.of(connection) : "");
  }

  /** The session keeps milliseconds, and the driver its own copy in whole seconds. */
  @Override
  public Undo noteTimeout(Connection connection) throws SQLException {
    int millis;
    try (Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery(TIMEOUT)) {
      millis = row.next() ? row.getInt(1) : 0;
    }
    return () -> {
      try (Statement statement = connection.createStatement()) {
        statement.setQueryTimeout((int) ((millis + 999L) / 1000));
        if (millis % 1000 != 0) {
          statement.execute("SET QUERY_TIMEOUT " + millis);
        }
      }
    };
  }

  @Override
  public Failure classify(SQLException e) {
    return e.getErrorCode() == CONCURRENT_UPDATE ? Failure.CONTENTION : Failure.of(e);
  }

  @Override
  public @Nullable String constraintName(SQLException e) {
    return extract(CONSTRAINT, e);
  }
}
