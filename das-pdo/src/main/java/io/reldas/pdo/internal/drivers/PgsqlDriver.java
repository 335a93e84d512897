package io.reldas.pdo.internal.drivers;

import io.reldas.pdo.Attribute;
import io.reldas.pdo.Options;
import io.reldas.pdo.ParamType;
import io.reldas.pdo.PdoException;
import io.reldas.pdo.driver.ConnectRequest;
import io.reldas.pdo.driver.JdbcTarget;
import io.reldas.pdo.driver.Parameter;
import io.reldas.pdo.driver.PdoDriver;
import io.reldas.pdo.driver.Quirk;
import io.reldas.pdo.driver.StatementRequest;
import io.reldas.pdo.driver.Syntax;
import io.reldas.pdo.driver.TransactionState;
import io.reldas.pdo.driver.Undo;
import io.reldas.pdo.driver.ValueReader;
import java.io.InputStream;
import java.sql.Blob;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** PostgreSQL, on pgjdbc. */
final class PgsqlDriver implements PdoDriver {
  static final String ARTIFACT = "org.postgresql:postgresql";

  private static final boolean NATIVE = Jdbc.isPresent("org.postgresql.core.BaseConnection");
  private static final Set<Syntax> SYNTAX =
      Set.of(
          Syntax.ESCAPE_STRINGS,
          Syntax.DOLLAR_QUOTES,
          Syntax.NESTED_COMMENTS,
          Syntax.RETURN_ENDS_COMMENT);
  private static final Set<Quirk> QUIRKS =
      Set.of(
          Quirk.COUNTS_SELECTED_ROWS,
          Quirk.STREAMS_IN_TRANSACTION,
          Quirk.LAST_RESULT_ONLY,
          Quirk.SET_TRANSACTION);
  private static final Options DEFAULTS = Options.of(Attribute.EMULATE_PREPARES, false);

  @Override
  public String name() {
    return "pgsql";
  }

  @Override
  public JdbcTarget target(ConnectRequest request) {
    return PgsqlDsn.translate(request);
  }

  @Override
  public boolean serves(String productName) {
    return productName.equals("PostgreSQL");
  }

  @Override
  public Set<Quirk> quirks() {
    return QUIRKS;
  }

  @Override
  public Set<Syntax> syntax(Connection connection) throws SQLException {
    if (hasStandardStrings(connection)) {
      return SYNTAX;
    }
    Set<Syntax> syntax = EnumSet.copyOf(SYNTAX);
    syntax.add(Syntax.BACKSLASH_ESCAPES);
    return syntax;
  }

  @Override
  public Options defaults() {
    return DEFAULTS;
  }

  @Override
  public @Nullable Undo prepareReset(Connection connection) throws SQLException {
    if (!isNative(connection)) {
      return null;
    }
    // pgjdbc sets the name after the start-up packet, so DISCARD ALL would lose it.
    String application = Jdbc.value(connection, "SHOW application_name");
    return () -> {
      Jdbc.run(connection, "DISCARD ALL");
      Jdbc.value(connection, "SELECT set_config('application_name', ?, false)", application);
      PgsqlWire.dropNotifications(connection);
    };
  }

  @Override
  public TransactionState transactionState(Connection connection) throws SQLException {
    return isNative(connection) ? PgsqlWire.state(connection) : TransactionState.UNKNOWN;
  }

  /** Never: the transaction is FAILED instead, and a savepoint can still rescue it. */
  @Override
  public boolean undidTransaction(Connection connection, SQLException failure) {
    return false;
  }

  /** The count is the last statement's. */
  @Override
  public long exec(Statement statement, String sql, String keyword) throws SQLException {
    long count = 0;
    Connection connection = statement.getConnection();
    boolean rows;
    // In the simple protocol pgjdbc sends the text whole, without reading it.
    Undo restore = isNative(connection) ? PgsqlWire.emulate(connection) : () -> {};
    try (restore) {
      rows = statement.execute(sql);
    }
    while (rows || statement.getLargeUpdateCount() != -1) {
      count = rows ? 0 : statement.getLargeUpdateCount();
      rows = statement.getMoreResults();
    }
    return count;
  }

  @Override
  public Object convert(Object value) {
    return NATIVE && PgsqlWire.isDriverValue(value) ? value : PdoDriver.super.convert(value);
  }

  /** Text goes without a type, as from libpq, so that the server reads it as the column needs. */
  @Override
  public void bind(PreparedStatement statement, StatementRequest request, Parameter parameter)
      throws SQLException {
    Object value = parameter.value();
    int index = parameter.position();
    if (value instanceof Boolean truth && parameter.type() == ParamType.BOOL) {
      statement.setObject(index, truth ? "t" : "f", Types.OTHER);
    } else if (value instanceof Long number
        && parameter.type() == ParamType.INT
        && emulates(request)) {
      statement.setObject(index, number.intValue() == number ? (Object) number.intValue() : number);
    } else if (value instanceof String || (value != null && parameter.type() == ParamType.INT)) {
      statement.setObject(index, value.toString(), Types.OTHER);
    } else {
      PdoDriver.super.bind(statement, request, parameter);
    }
  }

  @Override
  public boolean execute(PreparedStatement statement, StatementRequest request)
      throws SQLException {
    if (request.compound() && !emulates(request)) {
      // pgjdbc would split and run them, where the server refuses them from every other client.
      throw new PdoException(
          "42601", "A prepared statement holds one command; use exec, or EMULATE_PREPARES");
    }
    Connection connection = statement.getConnection();
    // The simple protocol has no cursors, and would commit several statements one by one.
    boolean simple =
        emulates(request)
            && !request.compound()
            && statement.getFetchSize() == 0
            && !request.call()
            && isNative(connection);
    Undo restore =
        simple
            ? PgsqlWire.emulate(connection)
            : emulates(request) && isNative(connection)
                ? PgsqlWire.keepUnnamed(statement)
                : () -> {};
    try (restore) {
      return statement.execute();
    }
  }

  @Override
  public ValueReader reader(ResultSetMetaData columns, int column) throws SQLException {
    // BIT is both bool and bit(n), DOUBLE is money too, and a NUMERIC can be NaN.
    return switch (columns.getColumnType(column)) {
      case Types.NUMERIC -> ResultSet::getObject;
      case Types.BIT ->
          (result, index) -> {
            String text = result.getString(index);
            return text == null || text.isEmpty() || Character.isDigit(text.charAt(0))
                ? text
                : (Object) text.startsWith("t");
          };
      case Types.DOUBLE ->
          columns.isCurrency(column)
              ? ResultSet::getString
              : PdoDriver.super.reader(columns, column);
      case Types.TIMESTAMP ->
          NATIVE
                  && PgsqlWire.PRINTS_BY_JVM_ZONE
                  && columns.getColumnTypeName(column).equals("timestamp")
              ? PgsqlDriver::unshifted
              : PdoDriver.super.reader(columns, column);
      default -> PdoDriver.super.reader(columns, column);
    };
  }

  /** A timestamp's text, also where the JVM's time zone skips that time. */
  private static @Nullable String unshifted(ResultSet result, int column) throws SQLException {
    LocalDateTime time = result.getObject(column, LocalDateTime.class);
    return time != null && ZoneId.systemDefault().getRules().getValidOffsets(time).isEmpty()
        ? DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time).replace('T', ' ')
        : result.getString(column);
  }

  /** A column of OIDs stands for large objects. */
  @Override
  public @Nullable InputStream openStream(ResultSet result, int column) throws SQLException {
    if (result.getMetaData().getColumnType(column) != Types.BIGINT) {
      return result.getBinaryStream(column);
    }
    Blob object = result.getBlob(column);
    return object == null ? null : object.getBinaryStream();
  }

  @Override
  public String lastInsertId(Connection connection, @Nullable String sequence, String remembered)
      throws SQLException {
    return sequence == null
        ? Jdbc.value(connection, "SELECT lastval()")
        : Jdbc.value(connection, "SELECT currval(CAST(? AS regclass))", sequence);
  }

  @Override
  public String quote(Connection connection, String text, boolean national) throws SQLException {
    String literal = PdoDriver.super.quote(connection, text, national);
    if (!text.contains("\\") || (isNative(connection) && hasStandardStrings(connection))) {
      return literal;
    }
    return "E" + literal.replace("\\", "\\\\");
  }

  @Override
  public String quote(Connection connection, byte[] bytes) throws SQLException {
    return quote(connection, "\\x" + HexFormat.of().formatHex(bytes), false);
  }

  private static boolean emulates(StatementRequest request) {
    return request.options().get(Attribute.EMULATE_PREPARES, false);
  }

  private static boolean hasStandardStrings(Connection connection) throws SQLException {
    return !isNative(connection) || PgsqlWire.hasStandardStrings(connection);
  }

  private static boolean isNative(Connection connection) throws SQLException {
    return NATIVE && PgsqlWire.owns(connection);
  }
}
