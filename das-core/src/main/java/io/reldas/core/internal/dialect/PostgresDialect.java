package io.reldas.core.internal.dialect;

import io.reldas.metadata.ValueType;
import io.reldas.metadata.internal.catalog.Product;
import io.reldas.metadata.internal.catalog.SqlType;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import io.reldas.metadata.internal.catalog.TableFacts.Generation;
import io.reldas.metadata.internal.catalog.TableName;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.hibernate.dialect.Dialect;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** PostgreSQL. */
final class PostgresDialect extends SqlDialect {
  private static final Guard TEXT = new Guard("{c} IS NOT DISTINCT FROM {v} COLLATE \"C\"", true);

  /** For types whose {@code =} is missing or loose. Both sides are printed by this session. */
  private static final Guard AS_TEXT =
      new Guard("{c}::text IS NOT DISTINCT FROM ({v}::{t})::text COLLATE \"C\"", true);

  private static final Pattern CONSTRAINT = Pattern.compile("constraint \"([^\"]+)\"");

  private static final Logger LOG = LoggerFactory.getLogger(PostgresDialect.class);

  /** Views, foreign tables and row policies can call any function. */
  private static final String ACTIVE_NAMES =
      """
      SELECT 1 FROM pg_catalog.pg_class
      WHERE relname = ANY (?::name[]) AND (relkind IN ('v', 'f') OR relrowsecurity)
        AND relnamespace <> 'pg_catalog'::regnamespace
      UNION ALL
      SELECT 1 FROM pg_catalog.pg_proc
      WHERE proname = ANY (?::name[])
        AND (provolatile = 'v' OR pronamespace <> 'pg_catalog'::regnamespace)
      """;

  /** No table can have a column of its own by this name. */
  private static final String HOLDER = "tableoid";

  private static final String CONTEXT =
      "pg_catalog.concat_ws(' ', pg_catalog.current_schemas(true), current_user,"
          + " pg_catalog.current_setting('session_replication_role'))";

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
  public String context(Connection connection) throws SQLException {
    return ask(connection, "SELECT " + CONTEXT);
  }

  @Override
  public String contextCondition(String context) {
    return CONTEXT + " = E'" + context.replace("\\", "\\\\").replace("'", "''") + "'";
  }

  @Override
  public boolean keepsOutdatedStatements() {
    return true;
  }

  /** The message is in the server's language, and an unsupported feature merely fails again. */
  @Override
  public boolean isOutdatedStatement(SQLException e) {
    return "0A000".equals(e.getSQLState());
  }

  @Override
  public ColumnFacts holderColumn() {
    return new ColumnFacts(
        HOLDER,
        new SqlType(Types.VARCHAR, "text", 0, 0, ValueType.STRING),
        "text",
        null,
        false,
        false,
        Generation.COMPUTED,
        true);
  }

  @Override
  public String reference(TableName table, String column) {
    if (!column.equals(HOLDER)) {
      return quote(column);
    }
    return "(SELECT das_n.nspname || '.' || das_c.relname FROM pg_catalog.pg_class das_c JOIN"
        + " pg_catalog.pg_namespace das_n ON das_n.oid = das_c.relnamespace WHERE das_c.oid"
        + " = "
        + quote(table.name())
        + ".tableoid)";
  }

  @Override
  public boolean hidesRowsFromLocks() {
    return true;
  }

  /** A row policy does not show the new row, or the table has a conditional rule. */
  @Override
  public boolean mayDenyReturning(SQLException e) {
    return "42501".equals(e.getSQLState()) || "0A000".equals(e.getSQLState());
  }

  @Override
  public boolean streamsInTransaction() {
    return true;
  }

  @Override
  public boolean areInert(Connection connection, Set<String> names) {
    try (PreparedStatement statement = connection.prepareStatement(ACTIVE_NAMES)) {
      String array = PostgresText.of(List.copyOf(names));
      statement.setObject(1, array, Types.OTHER);
      statement.setObject(2, array, Types.OTHER);
      try (ResultSet active = statement.executeQuery()) {
        return !active.next();
      }
    } catch (SQLException e) {
      LOG.debug(
          "The catalog did not say whether a query can write, so it keeps its transaction", e);
      return false;
    }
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
