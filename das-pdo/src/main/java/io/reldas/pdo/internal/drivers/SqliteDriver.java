package io.reldas.pdo.internal.drivers;

import io.reldas.pdo.Attribute;
import io.reldas.pdo.ErrorInfo;
import io.reldas.pdo.PdoException;
import io.reldas.pdo.driver.ConnectRequest;
import io.reldas.pdo.driver.JdbcTarget;
import io.reldas.pdo.driver.Parameter;
import io.reldas.pdo.driver.PdoDriver;
import io.reldas.pdo.driver.Quirk;
import io.reldas.pdo.driver.StatementRequest;
import io.reldas.pdo.driver.Syntax;
import io.reldas.pdo.driver.Undo;
import io.reldas.pdo.driver.ValueReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConnection;

/** SQLite, on sqlite-jdbc. */
final class SqliteDriver implements PdoDriver, LastingAttributes {
  static final String ARTIFACT = "org.xerial:sqlite-jdbc";

  private static final boolean NATIVE = Jdbc.isPresent("org.sqlite.SQLiteConnection");
  private static final Set<Syntax> SYNTAX =
      Set.of(
          Syntax.BACKTICKS,
          Syntax.BRACKETS,
          Syntax.NUMBERED_PLACEHOLDERS,
          Syntax.SIGIL_PLACEHOLDERS);
  private static final Set<Quirk> QUIRKS =
      Set.of(Quirk.INTERLEAVES, Quirk.FAILED_COMMIT_STAYS_OPEN);
  private static final Map<Integer, String> STATES =
      Map.of(9, "HY008", 12, "42S02", 18, "22001", 19, "23000", 22, "HYC00");

  @Override
  public String name() {
    return "sqlite";
  }

  @Override
  public JdbcTarget target(ConnectRequest request) {
    String place = request.details();
    if (place.indexOf('\0') >= 0) {
      throw Addresses.refusal("a path cannot hold the character U+0000");
    }
    if (!place.equals(":memory:")
        && !place.startsWith("file:")
        && (place.contains("?") || place.startsWith(":"))) {
      // As a URI, or the JDBC driver would read the file's name as settings or as a resource.
      place = "file:" + Addresses.encoded(place).replace("%2F", "/");
    }
    Duration wait = request.options().get(Attribute.TIMEOUT, Duration.ofSeconds(60));
    return new JdbcTarget(
        "jdbc:sqlite:" + place, Map.of("busy_timeout", Addresses.millis(wait)), ARTIFACT);
  }

  @Override
  public boolean serves(String productName) {
    return productName.equals("SQLite");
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
  public ErrorInfo describe(SQLException failure) {
    if (failure.getSQLState() != null || failure.getErrorCode() == 0) {
      return PdoDriver.super.describe(failure);
    }
    int code = failure.getErrorCode() & 0xFF;
    return new ErrorInfo(STATES.getOrDefault(code, "HY000"), code, failure.getMessage());
  }

  @Override
  public <T> boolean setAttribute(Connection connection, Attribute<T> attribute, T value)
      throws SQLException {
    if (attribute.equals(Attribute.TIMEOUT)) {
      Jdbc.run(connection, "PRAGMA busy_timeout = " + Addresses.millis((Duration) value));
      return true;
    }
    return false;
  }

  @Override
  public @Nullable Undo note(Connection connection, Attribute<?> attribute) throws SQLException {
    if (!attribute.equals(Attribute.TIMEOUT)) {
      return null;
    }
    String millis = Jdbc.value(connection, "PRAGMA busy_timeout");
    return () -> Jdbc.run(connection, "PRAGMA busy_timeout = " + millis);
  }

  @Override
  public void begin(Connection connection) throws SQLException {
    try {
      connection.setAutoCommit(false);
    } catch (SQLException e) {
      // sqlite-jdbc has changed its flag already, and setAutoCommit(true) would send a COMMIT.
      if (NATIVE && connection.isWrapperFor(SQLiteConnection.class)) {
        connection.unwrap(SQLiteConnection.class).getConnectionConfig().setAutoCommit(true);
      }
      throw e;
    }
  }

  @Override
  public Undo makeReadOnly(Connection connection) throws SQLException {
    boolean already = Jdbc.value(connection, "PRAGMA query_only").equals("1");
    Jdbc.run(connection, "PRAGMA query_only = ON");
    return () -> Jdbc.run(connection, "PRAGMA query_only = " + already);
  }

  /**
   * BEGIN works only if the transaction is gone. It also opens the one that sqlite-jdbc believes it
   * has, so that later statements are not committed one by one.
   */
  @Override
  public boolean undidTransaction(Connection connection, SQLException failure) throws SQLException {
    try {
      Jdbc.run(connection, "BEGIN");
      return true;
    } catch (SQLException stillOpen) {
      return connection.isClosed();
    }
  }

  /** Only executeUpdate runs every statement of a script, but its count includes triggers' work. */
  @Override
  public long exec(Statement statement, String sql, String keyword) throws SQLException {
    return statement.executeUpdate(sql) == 0
        ? 0
        : Long.parseLong(Jdbc.value(statement.getConnection(), "SELECT changes()"));
  }

  @Override
  public PreparedStatement prepare(Connection connection, StatementRequest request)
      throws SQLException {
    if (request.scrollable() || request.call()) {
      throw new PdoException("IM001", "SQLite has neither scrollable cursors nor procedures");
    }
    return connection.prepareStatement(request.sql());
  }

  @Override
  public void bind(PreparedStatement statement, StatementRequest request, Parameter parameter)
      throws SQLException {
    try {
      statement.setObject(parameter.position(), storable(parameter.value()));
    } catch (IOException e) {
      throw new SQLException("Cannot read the stream for placeholder " + parameter.position(), e);
    }
  }

  /** One of SQLite's storage classes; times are written as its date functions write them. */
  private static @Nullable Object storable(@Nullable Object value) throws IOException {
    if (value instanceof InputStream stream) {
      return stream.readAllBytes();
    } else if (value instanceof Reader reader) {
      StringWriter text = new StringWriter();
      reader.transferTo(text);
      return text.toString();
    } else if (value instanceof BigDecimal number) {
      return storable(number);
    } else if (value instanceof Number number && Double.isNaN(number.doubleValue())) {
      throw new PdoException("22018", "SQLite has no NaN, and would store NULL");
    } else if (value instanceof Byte number) {
      return number.intValue();
    } else if (value instanceof LocalDateTime time) {
      return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time).replace('T', ' ');
    } else if (value instanceof OffsetDateTime time) {
      return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time).replace('T', ' ');
    } else if (value instanceof LocalTime time) {
      return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
    } else if (value != null && value.getClass().isArray() && !(value instanceof byte[])) {
      throw new PdoException("HY105", "SQLite has no arrays; bind a List to expand it for IN");
    }
    return value;
  }

  /** A number where one is exact, since SQLite orders any text after every number. */
  private static Object storable(BigDecimal number) {
    if (number.scale() == 0 && number.unscaledValue().bitLength() < Long.SIZE) {
      return number.longValue();
    }
    double nearest = number.doubleValue();
    if (Math.abs(nearest) >= 0x1p53 && Math.abs(nearest) < 0x1p63) {
      // A double this large may print as the number, yet be another integer.
      long whole = number.longValue();
      return BigDecimal.valueOf(whole).compareTo(number) == 0 ? whole : number.toString();
    }
    return Double.isFinite(nearest) && BigDecimal.valueOf(nearest).compareTo(number) == 0
        ? nearest
        : number.toString();
  }

  /** A value's type is its own, not its column's. */
  @Override
  public ValueReader reader(ResultSetMetaData columns, int column) {
    return (result, index) -> {
      Object value = result.getObject(index);
      return value instanceof Integer small ? Long.valueOf(small) : value;
    };
  }

  @Override
  public String lastInsertId(Connection connection, @Nullable String sequence, String remembered)
      throws SQLException {
    return Jdbc.value(connection, "SELECT last_insert_rowid()");
  }

  /** In backticks, since SQLite takes a double-quoted name that it cannot find for a string. */
  @Override
  public String quoteIdentifier(String name) {
    return '`' + name.replace("`", "``") + '`';
  }
}
