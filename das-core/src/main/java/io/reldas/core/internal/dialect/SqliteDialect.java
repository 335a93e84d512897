package io.reldas.core.internal.dialect;

import io.reldas.metadata.ValueType;
import io.reldas.metadata.internal.catalog.Product;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import io.reldas.metadata.internal.catalog.TableName;
import io.reldas.pdo.driver.Undo;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.hibernate.dialect.Dialect;
import org.jspecify.annotations.Nullable;

/** SQLite. */
final class SqliteDialect extends SqlDialect {
  private static final Guard EQUAL = new Guard("{c} IS {v}", true);
  private static final Guard BINARY = new Guard("{c} IS {v} COLLATE BINARY", true);

  /** A column without affinity keeps 1 and 1.0 apart, but compares them as equal. */
  private static final Guard WITH_CLASS =
      new Guard("{c} IS {v} COLLATE BINARY AND typeof({c}) = typeof({v})", true);

  private static final Pattern CONSTRAINT =
      Pattern.compile("constraint failed: (.+)\\)$", Pattern.DOTALL);
  private static final int BUSY = 5;
  private static final int LOCKED = 6;
  private static final int INTERRUPT = 9;
  private static final int VIOLATION = 19;

  SqliteDialect(Dialect hibernate) {
    super(Product.SQLITE, hibernate, new SqliteCodec());
  }

  /** Unqualified, a quoted name that is no column would be taken for text. */
  @Override
  public String reference(TableName table, String column) {
    return quote(table.name()) + "." + quote(column);
  }

  @Override
  public Guard guard(ColumnFacts column, Object original) {
    ValueType type = column.type().valueType();
    return type == ValueType.ANY || type == ValueType.BYTES ? WITH_CLASS : BINARY;
  }

  @Override
  public Guard parentGuard(Object original) {
    return EQUAL;
  }

  @Override
  public String writeLock(String table) {
    return "DELETE FROM " + table + " WHERE 0";
  }

  /** For a UNION, even inside a view, the driver names the table of one part. */
  @Override
  public boolean namesTrueOrigins() {
    return false;
  }

  @Override
  public boolean isLooselyTyped() {
    return true;
  }

  /**
   * Each connection has its own attached and temporary databases, and its own setting for foreign
   * keys. Every DDL statement is counted.
   */
  @Override
  public String context(Connection connection) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      Map<String, String> files = new LinkedHashMap<>();
      try (ResultSet row = statement.executeQuery("PRAGMA database_list")) {
        while (row.next()) {
          files.put(row.getString(2), Objects.toString(row.getString(3), ""));
        }
      }
      List<Object> parts = new ArrayList<>(List.of(pragma(statement, "foreign_keys")));
      for (Map.Entry<String, String> file : files.entrySet()) {
        String version = pragma(statement, quote(file.getKey()) + ".schema_version");
        if (!version.equals("0")) {
          parts.add(
              List.of(
                  file, version, file.getValue().isEmpty() ? ConnectionIds.of(connection) : ""));
        }
      }
      return parts.toString();
    }
  }

  /** The driver goes back to the busy time-out it connected with, not to one set by a pragma. */
  @Override
  public Undo noteTimeout(Connection connection) throws SQLException {
    String millis;
    try (Statement statement = connection.createStatement()) {
      millis = pragma(statement, "busy_timeout");
    }
    return () -> {
      try (Statement statement = connection.createStatement()) {
        statement.execute("PRAGMA busy_timeout = " + millis);
      }
    };
  }

  /** Quicker than selecting from the pragma's table-valued function. */
  private static String pragma(Statement statement, String name) throws SQLException {
    try (ResultSet row = statement.executeQuery("PRAGMA " + name)) {
      return row.next() ? row.getString(1) : "";
    }
  }

  /** The driver gives the label for the column's name. */
  @Override
  public Origin origin(ResultSetMetaData result, int index) throws SQLException {
    return new Origin("", result, index, "");
  }

  @Override
  public Failure classify(SQLException e) {
    return switch (e.getErrorCode() & 0xff) {
      case BUSY, LOCKED -> Failure.CONTENTION;
      case INTERRUPT -> Failure.TIMEOUT;
      case VIOLATION ->
          String.valueOf(e.getMessage()).contains("UNIQUE constraint")
              ? Failure.UNIQUE
              : Failure.CONSTRAINT;
      default -> Failure.of(e);
    };
  }

  @Override
  public @Nullable String constraintName(SQLException e) {
    return extract(CONSTRAINT, e);
  }
}
