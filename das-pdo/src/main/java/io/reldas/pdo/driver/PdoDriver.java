package io.reldas.pdo.driver;

import io.reldas.pdo.Attribute;
import io.reldas.pdo.ErrorInfo;
import io.reldas.pdo.Options;
import io.reldas.pdo.PdoException;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Turns one DSN prefix into JDBC connections, and states how its engine differs from plain JDBC.
 * Only {@link #name} and {@link #target} are required. List the class as a {@code ServiceLoader}
 * provider, or pass an instance to {@link PdoDrivers#register}.
 *
 * <p>One instance serves every connection, so it must be thread-safe. It reports failure by
 * throwing {@link SQLException} or {@link PdoException}; error modes and the transaction's
 * bookkeeping are not its concern.
 */
public interface PdoDriver {
  /** The version of this interface. */
  int API_VERSION = 1;

  /** The DSN prefix, in lower case. */
  String name();

  /** Translates a DSN, without connecting. */
  JdbcTarget target(ConnectRequest request);

  /** The version that the driver was written for; any but {@link #API_VERSION} is refused. */
  default int apiVersion() {
    return 1;
  }

  /** Whether it serves a wrapped or {@code jdbc:} connection with this JDBC product name. */
  default boolean serves(String productName) {
    return false;
  }

  /** How the engine differs from the plain case. */
  default Set<Quirk> quirks() {
    return Set.of();
  }

  /** The SQL syntax now in force. Must not contact the server. */
  default Set<Syntax> syntax(Connection connection) throws SQLException {
    return Set.of();
  }

  /** The SQLSTATE, native code and message of a failure. */
  default ErrorInfo describe(SQLException failure) {
    String state = failure.getSQLState();
    return new ErrorInfo(
        state != null && state.length() == 5 ? state : "HY000",
        failure.getErrorCode() == 0 ? null : failure.getErrorCode(),
        failure.getMessage());
  }

  /** The attributes it has beyond the common ones, with their first values. */
  default Options defaults() {
    return Options.NONE;
  }

  /** Applies an attribute, or returns false. The value is remembered by the caller. */
  default <T> boolean setAttribute(Connection connection, Attribute<T> attribute, T value)
      throws SQLException {
    return defaults().get(attribute) != null;
  }

  /** The value of an attribute that is not among {@link #defaults}; null if it has none. */
  default @Nullable Object getAttribute(Connection connection, Attribute<?> attribute)
      throws SQLException {
    return null;
  }

  /** Whether the server answers within {@code timeout}. */
  default boolean isAlive(Connection connection, Duration timeout) throws SQLException {
    return connection.isValid((int) Math.max(1, timeout.toSeconds()));
  }

  /**
   * Called on a new persistent connection: returns what makes it as good as new again after each
   * borrower. Null if nothing can, and then each borrower gets a connection of its own.
   */
  default @Nullable Undo prepareReset(Connection connection) throws SQLException {
    return null;
  }

  /** Leaves auto-commit mode. */
  default void begin(Connection connection) throws SQLException {
    connection.setAutoCommit(false);
  }

  /** Makes the engine refuse writes in the coming transaction. JDBC's own flag is only a hint. */
  default Undo makeReadOnly(Connection connection) throws SQLException {
    throw new PdoException("IM001", "The " + name() + " driver has no read-only transactions");
  }

  /** What the server last said of the transaction. Should not contact it. */
  default TransactionState transactionState(Connection connection) throws SQLException {
    return TransactionState.UNKNOWN;
  }

  /** Whether this failure made the engine roll back the whole transaction. */
  default boolean undidTransaction(Connection connection, SQLException failure)
      throws SQLException {
    return describe(failure).sqlState().startsWith("40");
  }

  /** Whether a statement that starts with this upper-case word commits the transaction. */
  default boolean commits(String keyword, String sql) {
    return keyword.equals("COMMIT") || keyword.equals("END");
  }

  /** Runs SQL as it is, and returns the number of affected rows. */
  default long exec(Statement statement, String sql, String keyword) throws SQLException {
    boolean rows =
        returnsKeys(keyword)
            ? statement.execute(sql, Statement.RETURN_GENERATED_KEYS)
            : statement.execute(sql);
    return rows ? 0 : Math.max(statement.getUpdateCount(), 0);
  }

  /** Makes the JDBC statement. */
  default PreparedStatement prepare(Connection connection, StatementRequest request)
      throws SQLException {
    if (request.call()) {
      return connection.prepareCall(request.sql());
    }
    if (request.keys()) {
      return connection.prepareStatement(request.sql(), Statement.RETURN_GENERATED_KEYS);
    }
    return request.scrollable()
        ? connection.prepareStatement(
            request.sql(), request.resultSetType(), ResultSet.CONCUR_READ_ONLY)
        : connection.prepareStatement(request.sql());
  }

  /** Turns a caller's value into one that {@link #bind} takes, or refuses it with HY105. */
  default Object convert(Object value) {
    return StandardValues.convert(value);
  }

  /** Sets one converted value on the JDBC statement. */
  default void bind(PreparedStatement statement, StatementRequest request, Parameter parameter)
      throws SQLException {
    StandardValues.bind(statement, parameter.position(), parameter.value());
  }

  /** Follows each parameter and bound column through its life. Throwing fails the call. */
  default void onParameter(ParameterEvent event, Parameter parameter) throws SQLException {}

  /** Executes, and returns whether the current result has rows. */
  default boolean execute(PreparedStatement statement, StatementRequest request)
      throws SQLException {
    return statement.execute();
  }

  /** How to read a column, counted from 1. Asked once per result. */
  default ValueReader reader(ResultSetMetaData columns, int column) throws SQLException {
    return StandardValues.reader(columns.getColumnType(column));
  }

  /** A column of the current row as a stream; null for NULL. */
  default @Nullable InputStream openStream(ResultSet result, int column) throws SQLException {
    return result.getBinaryStream(column);
  }

  /** What the query calls a column's table. */
  default String tableLabel(ResultSet result, int column) throws SQLException {
    return result.getMetaData().getTableName(column);
  }

  /** Whether a statement that starts with this upper-case word is asked for its generated key. */
  default boolean returnsKeys(String keyword) {
    return false;
  }

  /** The key that a statement generated, or null. */
  default @Nullable String generatedKey(Statement executed) throws SQLException {
    try (ResultSet keys = executed.getGeneratedKeys()) {
      return keys.next() ? keys.getString(1) : null;
    }
  }

  /**
   * The last generated key, or the last value of {@code sequence}.
   *
   * @param remembered the latest answer of {@link #generatedKey}, or {@code "0"}
   */
  default String lastInsertId(Connection connection, @Nullable String sequence, String remembered)
      throws SQLException {
    if (!returnsKeys("INSERT")) {
      throw new PdoException("IM001", "The " + name() + " driver has no lastInsertId");
    }
    return remembered;
  }

  /** The text as a string literal. */
  default String quote(Connection connection, String text, boolean national) throws SQLException {
    if (text.indexOf('\0') >= 0) {
      throw new PdoException("22021", "A literal cannot hold the character U+0000; bind the value");
    }
    return "'" + text.replace("'", "''") + "'";
  }

  /** The bytes as a binary literal. */
  default String quote(Connection connection, byte[] bytes) throws SQLException {
    return "X'" + HexFormat.of().formatHex(bytes) + "'";
  }

  /** One name, quoted. */
  default String quoteIdentifier(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }
}
