package io.reldas.core.internal.dialect;

import io.reldas.metadata.internal.catalog.Product;
import io.reldas.metadata.internal.catalog.SqlType;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.Objects;
import java.util.regex.Pattern;
import org.hibernate.dialect.Dialect;
import org.jspecify.annotations.Nullable;

/** PostgreSQL. */
final class PostgresDialect extends SqlDialect {
  private static final Guard TEXT = new Guard("{c} IS NOT DISTINCT FROM {v} COLLATE \"C\"", true);

  /** For types whose {@code =} is missing or loose. Both sides are printed by this session. */
  private static final Guard AS_TEXT =
      new Guard("{c}::text IS NOT DISTINCT FROM ({v}::{t})::text COLLATE \"C\"", true);

  private static final Pattern CONSTRAINT = Pattern.compile("constraint \"([^\"]+)\"");

  PostgresDialect(Dialect hibernate) {
    super(Product.POSTGRESQL, hibernate, new PostgresCodec());
  }

  @Override
  public Guard guard(ColumnFacts column, Object original) {
    SqlType type = column.type();
    return switch (type.valueType()) {
      case STRING ->
          "text".equals(column.castName()) || "character varying".equals(column.castName())
              ? TEXT
              : AS_TEXT;
      case DECIMAL -> codec().hasFixedScale(type) ? Guard.NOT_DISTINCT : AS_TEXT;
      case FLOAT, DOUBLE, ARRAY, ANY -> AS_TEXT;
      default -> Guard.NOT_DISTINCT;
    };
  }

  @Override
  public Guard parentGuard(Object original) {
    return Guard.NOT_DISTINCT;
  }

  /** FOR UPDATE would also block inserts of rows that refer to these. */
  @Override
  public String lockingSelect(String columns, String table, String condition, String order) {
    return "SELECT "
        + columns
        + " FROM "
        + table
        + " WHERE "
        + condition
        + " ORDER BY "
        + order
        + " FOR NO KEY UPDATE";
  }

  @Override
  public boolean streamsInTransaction() {
    return true;
  }

  @Override
  public Origin origin(ResultSetMetaData result, int index) throws SQLException {
    return new Origin(
        (String) DriverExtras.ask(result, "getBaseSchemaName", index),
        result,
        index,
        (String) DriverExtras.ask(result, "getBaseColumnName", index));
  }

  @Override
  public String blobType() {
    return "BYTEA";
  }

  @Override
  public Failure classify(SQLException e) {
    String state = Objects.toString(e.getSQLState(), "");
    return state.startsWith("57P") || state.equals("25P03")
        ? Failure.CONNECTION
        : state.equals("55P03") ? Failure.TIMEOUT : Failure.of(e);
  }

  @Override
  public @Nullable String constraintName(SQLException e) {
    // Hibernate's answer for NOT NULL is the column, which is no constraint.
    return extract(CONSTRAINT, e);
  }
}
