package io.reldas.core.internal.dialect;

import io.reldas.graph.internal.value.Shown;
import io.reldas.metadata.internal.catalog.Product;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.Objects;
import java.util.regex.Pattern;
import org.hibernate.dialect.Dialect;
import org.hibernate.dialect.MariaDBDialect;
import org.jspecify.annotations.Nullable;

/** MariaDB, and MySQL less RETURNING. */
final class MariaDialect extends SqlDialect {
  private static final Guard EQUAL = new Guard("{c} <=> {v}", true);

  /** Bytes of one character set, since collations ignore case, accents and trailing spaces. */
  private static final Guard TEXT = new Guard("BINARY CONVERT({c} USING utf8mb4) <=> {v}", true);

  private static final Guard FLOATING = new Guard("CAST({c} AS DOUBLE) <=> {v}", true);
  private static final Guard INSTANT = new Guard("UNIX_TIMESTAMP({c}) <=> {v}", true);

  /** A long old value and its replacement might not fit into one packet together. */
  private static final int MAX_GUARD_LENGTH = 4096;

  private static final Guard TEXT_DIGEST = Guard.ofDigest("SHA2(CONVERT({c} USING utf8mb4), 256)");
  private static final Guard BYTES_DIGEST = Guard.ofDigest("SHA2(CAST({c} AS BINARY), 256)");
  private static final Pattern CONSTRAINT = Pattern.compile("(?:CONSTRAINT `|for key ')([^`']+)");

  private final boolean returning;

  MariaDialect(Dialect hibernate) {
    super(Product.MARIADB, hibernate, new MariaCodec());
    returning = hibernate instanceof MariaDBDialect && hibernate.supportsInsertReturning();
  }

  @Override
  public boolean isBulky(Object original) {
    return original instanceof String text
        ? text.length() > MAX_GUARD_LENGTH
        : original instanceof byte[] bytes && bytes.length > MAX_GUARD_LENGTH;
  }

  @Override
  public boolean readsBehindWrites() {
    return true;
  }

  @Override
  public boolean returningSelectsWritten() {
    return true;
  }

  @Override
  public boolean reportsIdentity() {
    return true;
  }

  @Override
  public Guard guard(ColumnFacts column, Object original) {
    if (isBulky(original)) {
      return original instanceof String ? TEXT_DIGEST : BYTES_DIGEST;
    }
    return switch (column.type().valueType()) {
      case STRING -> TEXT;
      case FLOAT, DOUBLE -> FLOATING;
      default -> original instanceof Shown ? INSTANT : EQUAL;
    };
  }

  @Override
  public Guard parentGuard(Object original) {
    return original instanceof Shown ? INSTANT : EQUAL;
  }

  @Override
  public boolean returnsInsertedRows() {
    return returning;
  }

  @Override
  public String defaultValues(String keyColumn) {
    return "() VALUES ()";
  }

  @Override
  public boolean releasesSelfReferences() {
    return false;
  }

  @Override
  public boolean mayCountChangedRows() {
    return true;
  }

  @Override
  public boolean listsRightSideFirst() {
    return true;
  }

  @Override
  public Origin origin(ResultSetMetaData result, int index) throws SQLException {
    String schema = Objects.toString(result.getSchemaName(index), "");
    return new Origin(
        schema.isEmpty() ? result.getCatalogName(index) : schema,
        result,
        index,
        result.getColumnName(index));
  }

  @Override
  public String blobType() {
    return "LONGBLOB";
  }

  @Override
  public Failure classify(SQLException e) {
    return switch (e.getErrorCode()) {
      case 1062, 1586 -> Failure.UNIQUE;
      case 1020, 1213 -> Failure.CONTENTION;
      case 1205, 1317, 1969 -> Failure.TIMEOUT;
      case 1927 -> Failure.CONNECTION;
      case 1364, 3819 -> Failure.CONSTRAINT;
      default -> Failure.of(e);
    };
  }

  @Override
  public @Nullable String constraintName(SQLException e) {
    return extract(CONSTRAINT, e);
  }
}
