package io.reldas.core.internal.dialect;

import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.internal.catalog.Product;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import io.reldas.metadata.internal.catalog.TableName;
import io.reldas.pdo.driver.Undo;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hibernate.LockMode;
import org.hibernate.LockOptions;
import org.hibernate.Timeouts;
import org.hibernate.dialect.Dialect;
import org.hibernate.dialect.lock.spi.LockTimeoutType;
import org.hibernate.exception.ConstraintViolationException;
import org.hibernate.exception.spi.SQLExceptionConversionDelegate;
import org.jspecify.annotations.Nullable;

/**
 * An engine's SQL and errors. This class is the general case, built on what Hibernate's dialect
 * knows; the four engines with subclasses get exact guards in SQL and faster writes.
 */
public class SqlDialect {
  private static final Guard IS_NULL = new Guard("{c} IS NULL", true);
  private static final Guard EQUAL = new Guard("{c} = {v}", true);
  private static final Guard EQUAL_BY_COLLATION = new Guard("{c} = {v}", false);

  private static final Pattern CONSTRAINT =
      Pattern.compile("(?:(?:constraint|identified by) ['\"]|CHECK constraint )([^'\"\\s]+)");

  private final Product product;
  private final Dialect hibernate;
  private final ValueCodec codec;

  SqlDialect(Product product, Dialect hibernate, ValueCodec codec) {
    this.product = product;
    this.hibernate = hibernate;
    this.codec = codec;
  }

  public final Product product() {
    return product;
  }

  /** How this engine's values are read and bound. */
  public final ValueCodec codec() {
    return codec;
  }

  /** An identifier, quoted so that it is never anything else. */
  public final String quote(String name) {
    String close = String.valueOf(hibernate.closeQuote());
    return hibernate.openQuote() + name.replace(close, close + close) + close;
  }

  /** A table's quoted name. */
  public final String quote(TableName table) {
    return (table.schema() == null ? "" : quote(table.schema()) + ".") + quote(table.name());
  }

  /** A column where an expression is expected. */
  public String reference(TableName table, String column) {
    return quote(column);
  }

  /** The place of a bound value of this column. */
  public String placeholder(ColumnFacts column) {
    return "?";
  }

  /** The guard that tells a column's original value from every other. */
  public Guard guard(ColumnFacts column, Object original) {
    if (original == Values.NULL) {
      return IS_NULL;
    }
    return switch (column.type().jdbcType()) {
      case Types.CHAR,
          Types.NCHAR,
          Types.VARCHAR,
          Types.NVARCHAR,
          Types.BINARY,
          Types.VARBINARY,
          Types.TIMESTAMP_WITH_TIMEZONE ->
          EQUAL_BY_COLLATION;
      default ->
          switch (column.type().valueType()) {
            case STRING, BYTES, ARRAY, ANY -> Guard.NONE;
            default -> EQUAL;
          };
    };
  }

  /** The guard of a parent key, which compares as the engine compares keys. */
  public Guard parentGuard(Object original) {
    return original == Values.NULL ? IS_NULL : EQUAL;
  }

  /**
   * A SELECT that locks the rows it returns, in the given order where the engine can promise one.
   */
  @SuppressWarnings("removal") // LockOptions is still the only way to ask for a table hint.
  public String lockingSelect(String columns, String table, String condition, String order) {
    String from = hibernate.appendLockHint(new LockOptions(LockMode.PESSIMISTIC_WRITE), table);
    String clause = hibernate.getForUpdateString().toUpperCase(Locale.ROOT);
    if (clause.isBlank() && from.equals(table) && product == Product.OTHER) {
      clause = " FOR UPDATE";
    }
    return "SELECT "
        + columns
        + " FROM "
        + from
        + " WHERE "
        + condition
        + (product == Product.OTHER ? "" : " ORDER BY " + order)
        + clause;
  }

  /** What follows {@link #lockingSelect} to pass over rows that others hold; may be empty. */
  public String skippingLocked() {
    boolean skips =
        product != Product.OTHER
            && hibernate.getLockingSupport().getMetadata().getLockTimeoutType(Timeouts.SKIP_LOCKED)
                == LockTimeoutType.QUERY;
    return skips ? " SKIP LOCKED" : "";
  }

  /** Whether a locking read may leave out rows that the user can see but not update. */
  public boolean hidesRowsFromLocks() {
    return false;
  }

  /** Whether a plain read in a transaction may give an older row than a write would find. */
  public boolean readsBehindWrites() {
    return false;
  }

  /** Whether an INSERT may have failed only because it was asked to return its rows. */
  public boolean mayDenyReturning(SQLException e) {
    return false;
  }

  /** Whether an INSERT that returns anything takes the right to select the columns it writes. */
  public boolean returningSelectsWritten() {
    return false;
  }

  /** Whether an INSERT may return columns that the user may not select. */
  public boolean returnsUnselectable() {
    return false;
  }

  /** Whether the driver learns an identity column's value with no right to select it. */
  public boolean reportsIdentity() {
    return false;
  }

  /** Whether a value is so long that its {@link #guard} is not the column's usual one. */
  public boolean isBulky(Object original) {
    return false;
  }

  /** A statement that takes the write lock, on an engine whose SELECT cannot; else null. */
  public @Nullable String writeLock(String table) {
    return null;
  }

  /** Whether an INSERT can take several rows and return columns. */
  public boolean returnsInsertedRows() {
    return product != Product.OTHER;
  }

  /** An INSERT made into a query of the rows it stores. */
  public String returning(String insert, String columns) {
    return insert + " RETURNING " + columns;
  }

  /** What follows the table's name in an INSERT that gives no column a value. */
  public String defaultValues(String keyColumn) {
    return product != Product.OTHER
            || isNamed("Firebird")
            || isNamed("SQLServer")
            || isNamed("CUBRID")
        ? "DEFAULT VALUES"
        : "(" + keyColumn + ") VALUES (DEFAULT)";
  }

  /** A column's name as the driver wants it among the generated keys to return. */
  public String generatedKeyName(String column) {
    return isNamed("Firebird") ? quote(column) : column;
  }

  /** The clause that lets an INSERT give a value to a GENERATED ALWAYS column. */
  public String overridingClause() {
    return "OVERRIDING SYSTEM VALUE ";
  }

  /** The most values that one statement may bind. */
  public int maxParameters() {
    int limit = hibernate.getParameterCountLimit();
    return limit > 0 ? Math.min(limit, 30_000) : product == Product.OTHER ? 1_000 : 30_000;
  }

  /** Whether a row can be deleted or take another key while it refers to itself. */
  public boolean releasesSelfReferences() {
    return product != Product.OTHER;
  }

  /** Whether an UPDATE that finds its row may count 0 for having changed nothing. */
  public boolean mayCountChangedRows() {
    return false;
  }

  /** Whether a result stays open while another query runs in auto-commit. */
  public boolean keepsResultsOpen() {
    return product != Product.OTHER;
  }

  /** Whether results are streamed only inside a transaction. */
  public boolean streamsInTransaction() {
    return false;
  }

  /**
   * Whether the catalog shows that nothing of these names, in any schema, can write when it is
   * queried. To be asked in auto-commit.
   */
  public boolean areInert(Connection connection, Set<String> names) {
    return false;
  }

  /** Whether a column can hold a value of another type than it declares. */
  public boolean isLooselyTyped() {
    return false;
  }

  /**
   * All but the URL that decides which tables a connection's names lead to, and with which rights.
   * Where that is cheap, it also changes whenever the catalog does.
   */
  public String context(Connection connection) throws SQLException {
    return connection.getCatalog()
        + "\n"
        + connection.getSchema()
        + "\n"
        + connection.getMetaData().getUserName();
  }

  /**
   * A condition that is true only in this {@link #context}, on an engine where that saves the round
   * trip of asking; else null.
   */
  public @Nullable String contextCondition(String context) {
    return null;
  }

  /** The first value of a query's result, as text. */
  static String ask(Connection connection, String sql) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql);
        ResultSet row = statement.executeQuery()) {
      return row.next() ? String.valueOf(row.getString(1)) : "";
    }
  }

  /** Whether {@code *} lists the right side of a RIGHT JOIN with USING before the left. */
  public boolean listsRightSideFirst() {
    return false;
  }

  /**
   * Whether the server fails a prepared query whose result has changed, rather than plan it anew.
   */
  public boolean keepsOutdatedStatements() {
    return false;
  }

  /** Whether a prepared query failed only because its result has other columns than it had. */
  public boolean isOutdatedStatement(SQLException e) {
    return false;
  }

  /**
   * A hidden column that gives the table which holds a row, as {@code schema.name}. Only an engine
   * whose tables inherit has one.
   */
  public ColumnFacts holderColumn() {
    throw new UnsupportedOperationException("This engine's tables do not inherit");
  }

  /** Whether a table that the driver names for a result column is the source in every row. */
  public boolean namesTrueOrigins() {
    return true;
  }

  /**
   * Some drivers carry out a statement's time-out by changing a setting of the whole connection.
   * This notes that setting, and returns what puts it back.
   */
  public Undo noteTimeout(Connection connection) throws SQLException {
    return () -> {};
  }

  /** Where a result column came from. */
  public Origin origin(ResultSetMetaData result, int index) throws SQLException {
    return new Origin(result.getSchemaName(index), result, index, result.getColumnName(index));
  }

  /** The column type of long binary values. */
  public String blobType() {
    return isNamed("SQLServer") ? "VARBINARY(MAX)" : isNamed("Sybase") ? "IMAGE" : "BLOB";
  }

  /** The kind of a failure. */
  public Failure classify(SQLException e) {
    Failure failure = Failure.of(e);
    SQLExceptionConversionDelegate converter =
        failure == Failure.CONSTRAINT ? hibernate.buildSQLExceptionConversionDelegate() : null;
    boolean unique =
        converter != null
            && converter.convert(e, "", "") instanceof ConstraintViolationException violation
            && violation.getKind() == ConstraintViolationException.ConstraintKind.UNIQUE;
    return unique ? Failure.UNIQUE : failure;
  }

  /** The name of the constraint that an error reports, or null. */
  public @Nullable String constraintName(SQLException e) {
    String name = hibernate.getViolatedConstraintNameExtractor().extractConstraintName(e);
    return name != null ? name : extract(CONSTRAINT, e);
  }

  /** The first group of a pattern in an error's message, or null. */
  static @Nullable String extract(Pattern pattern, SQLException e) {
    Matcher matcher = pattern.matcher(String.valueOf(e.getMessage()));
    return matcher.find() ? matcher.group(1) : null;
  }

  private boolean isNamed(String engine) {
    return hibernate.getClass().getSimpleName().startsWith(engine);
  }
}
