package io.reldas.core.internal.dialect;

import io.reldas.metadata.internal.catalog.Product;
import io.reldas.metadata.internal.catalog.SqlType;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import java.sql.Connection;
import java.sql.SQLException;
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
  public String returning(String insert, String columns) {
    return "SELECT " + columns + " FROM FINAL TABLE (" + insert + ")";
  }

  @Override
  public String catalogVersion(Connection connection) throws SQLException {
    return String.valueOf(connection.getSchema());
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
