package io.reldas.core.internal.engine.generic;

import io.reldas.DasException;
import io.reldas.DasException.Kind;
import io.reldas.core.internal.engine.Answers;
import io.reldas.core.internal.engine.Capability;
import io.reldas.core.internal.engine.Engine;
import io.reldas.core.internal.engine.Guard;
import io.reldas.core.internal.engine.ValueCodec;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.internal.SqlStates;
import io.reldas.metadata.internal.catalog.Product;
import io.reldas.metadata.internal.catalog.SqlType;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import java.sql.DatabaseMetaData;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.hibernate.HibernateException;
import org.hibernate.LockMode;
import org.hibernate.LockOptions;
import org.hibernate.community.dialect.CommunityDialectResolver;
import org.hibernate.dialect.Dialect;
import org.hibernate.engine.jdbc.dialect.internal.StandardDialectResolver;
import org.hibernate.engine.jdbc.dialect.spi.DatabaseMetaDataDialectResolutionInfoAdapter;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolutionInfo;
import org.hibernate.exception.ConstraintViolationException;
import org.hibernate.exception.spi.SQLExceptionConversionDelegate;
import org.jspecify.annotations.Nullable;

/**
 * An engine with no package of its own. Its SQL and errors come from Hibernate's dialect for it.
 */
public final class GenericEngine implements Engine {
  private static final int FIREBIRD_USER_EXCEPTION = 335544517;
  private static final Guard IS_NULL = new Guard("{c} IS NULL", true);
  private static final Guard EQUAL = new Guard("{c} = {v}", true);
  private static final Guard EQUAL_BY_COLLATION = new Guard("{c} = {v}", false);

  private static final Pattern CONSTRAINT =
      Pattern.compile("(?:(?:constraint|identified by) ['\"]|CHECK constraint )([^'\"\\s]+)");

  private final Set<Capability> capabilities =
      EnumSet.of(Capability.NAMES_TRUE_ORIGINS, Capability.CASCADES_WITHIN_TABLE);
  private final Dialect hibernate;
  private final ValueCodec codec;

  GenericEngine(Dialect hibernate) {
    this.hibernate = hibernate;
    this.codec = isNamed("Derby") ? new CalendarCodec() : new ValueCodec();
    if (!isNamed("SQLServer")) {
      capabilities.add(Capability.RELEASES_SAVEPOINTS);
    }
  }

  /** The engine behind this metadata, or an error if Hibernate does not know it. */
  public static Engine of(DatabaseMetaData database) throws SQLException {
    String version = database.getDatabaseProductName() + " " + database.getDatabaseProductVersion();
    DialectResolutionInfo info = new DatabaseMetaDataDialectResolutionInfoAdapter(database);
    Dialect hibernate;
    try {
      hibernate = new StandardDialectResolver().resolveDialect(info);
      if (hibernate == null) {
        hibernate = new CommunityDialectResolver().resolveDialect(info);
      }
    } catch (HibernateException e) {
      throw new DasException(
          "Cannot find out the SQL dialect of " + version + ": " + e.getMessage(), e);
    }
    if (hibernate == null) {
      throw new DasException(
          "There is no SQL dialect for "
              + version
              + "; the engines that Hibernate knows are supported");
    }
    return new GenericEngine(hibernate);
  }

  @Override
  public boolean has(Capability capability) {
    return capabilities.contains(capability);
  }

  @Override
  public ValueCodec codec() {
    return codec;
  }

  @Override
  public SqlType typeOf(ResultSetMetaData result, int index) throws SQLException {
    return SqlType.of(Product.OTHER, result, index);
  }

  @Override
  public String quote(String name) {
    String close = String.valueOf(hibernate.closeQuote());
    return hibernate.openQuote() + name.replace(close, close + close) + close;
  }

  @Override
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

  @Override
  public Guard parentGuard(Object original) {
    return original == Values.NULL ? IS_NULL : EQUAL;
  }

  /** Several engines refuse ORDER BY in a locking SELECT. */
  @Override
  @SuppressWarnings("removal") // LockOptions is still the only way to ask for a table hint.
  public String lockingSelect(String columns, String table, String condition, String order) {
    String from = hibernate.appendLockHint(new LockOptions(LockMode.PESSIMISTIC_WRITE), table);
    String clause = hibernate.getForUpdateString().toUpperCase(Locale.ROOT);
    if (clause.isBlank() && from.equals(table)) {
      clause = lockClause();
    }
    return "SELECT " + columns + " FROM " + from + " WHERE " + condition + clause;
  }

  @Override
  public String defaultValues(String keyColumn) {
    return isNamed("Firebird") || isNamed("SQLServer") || isNamed("CUBRID")
        ? "DEFAULT VALUES"
        : "(" + keyColumn + ") VALUES (DEFAULT)";
  }

  @Override
  public String generatedKeyName(String column) {
    return isNamed("Firebird") ? quote(column) : column;
  }

  @Override
  public int maxParameters() {
    int limit = hibernate.getParameterCountLimit();
    return limit > 0 ? Math.min(limit, Engine.super.maxParameters()) : 1_000;
  }

  @Override
  public String createReceiptTable(String name) {
    return Engine.receiptTable(
        name, isNamed("SQLServer") ? "VARBINARY(MAX)" : isNamed("Sybase") ? "IMAGE" : "BLOB");
  }

  @Override
  public Kind classify(SQLException e) {
    if (e.getErrorCode() == FIREBIRD_USER_EXCEPTION) {
      return Kind.TRIGGER;
    }
    Kind failure = SqlStates.kindOf(e);
    SQLExceptionConversionDelegate converter =
        failure == Kind.CONSTRAINT ? hibernate.buildSQLExceptionConversionDelegate() : null;
    boolean unique =
        converter != null
            && converter.convert(e, "", "") instanceof ConstraintViolationException violation
            && violation.getKind() == ConstraintViolationException.ConstraintKind.UNIQUE;
    return unique ? Kind.UNIQUE : failure;
  }

  @Override
  public @Nullable String constraintName(SQLException e) {
    String name = hibernate.getViolatedConstraintNameExtractor().extractConstraintName(e);
    return name != null ? name : Answers.extract(CONSTRAINT, e);
  }

  private boolean isNamed(String engine) {
    return hibernate.getClass().getSimpleName().startsWith(engine);
  }
}
