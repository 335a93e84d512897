package io.reldas.metadata.internal.catalog;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The small queries that catalogs are read with. */
final class Queries {
  /** Makes a value of the current row. */
  interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  private final Connection connection;
  private final Product product;
  private final String quote;

  Queries(Connection connection) throws SQLException {
    this.connection = connection;
    this.product = Product.of(connection.getMetaData());
    this.quote = connection.getMetaData().getIdentifierQuoteString().strip();
  }

  Connection connection() {
    return connection;
  }

  <T> List<T> list(String sql, RowReader<T> reader, @Nullable String... parameters)
      throws SQLException {
    if (parameters.length == 0) {
      try (Statement statement = connection.createStatement()) {
        statement.setEscapeProcessing(false);
        // Connector/J's executeQuery refuses a compound statement.
        statement.execute(sql);
        return drain(statement.getResultSet(), reader);
      }
    }
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < parameters.length; i++) {
        statement.setString(i + 1, parameters[i]);
      }
      return drain(statement.executeQuery(), reader);
    }
  }

  List<String> strings(String sql, @Nullable String... parameters) throws SQLException {
    return list(sql, row -> row.getString(1), parameters);
  }

  List<String> standardViewTexts(TableName view) throws SQLException {
    return strings(
        "SELECT VIEW_DEFINITION FROM INFORMATION_SCHEMA.VIEWS WHERE TABLE_SCHEMA = ? AND TABLE_NAME"
            + " = ?",
        view.schema(),
        view.name());
  }

  /** Reads and closes a result. */
  static <T> List<T> drain(ResultSet result, RowReader<T> reader) throws SQLException {
    try (result) {
      List<T> rows = new ArrayList<>();
      while (result.next()) {
        rows.add(reader.read(result));
      }
      return rows;
    }
  }

  /** The types that a query reports for expressions over a table, whose alias is {@code t}. */
  List<SqlType> types(List<String> expressions, @Nullable String table) throws SQLException {
    List<SqlType> types = new ArrayList<>();
    if (expressions.isEmpty()) {
      return types;
    }
    String from = table == null ? "" : " FROM " + table + " t";
    try (Statement statement = connection.createStatement()) {
      statement.setEscapeProcessing(false);
      try (ResultSet result =
          statement.executeQuery(
              "SELECT " + String.join(", ", expressions) + from + " WHERE 1=0")) {
        ResultSetMetaData columns = result.getMetaData();
        for (int column = 1; column <= expressions.size(); column++) {
          types.add(SqlType.of(product, columns, column));
        }
      }
    }
    return types;
  }

  /** Qualified, because SQLite reads an unknown quoted name that stands alone as text. */
  String column(String name) {
    return "t." + quote(name);
  }

  String quote(@Nullable String schema, String table) {
    return schema == null ? quote(table) : quote(schema) + "." + quote(table);
  }

  String quote(String name) {
    return quote + name.replace(quote, quote + quote) + quote;
  }

  /** The rows of each key, in the order in which the keys first appear. */
  static <T> Collection<List<T>> groups(List<T> rows, Function<T, Object> key) {
    return rows.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
        .values();
  }
}
