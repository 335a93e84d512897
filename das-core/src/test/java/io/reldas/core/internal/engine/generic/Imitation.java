package io.reldas.core.internal.engine.generic;

import io.reldas.testing.TestDatabase;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.regex.Pattern;

/**
 * A JDBC wrapper that makes H2 pass for an engine that no test has a server for, with those habits
 * of its driver that its documentation and source describe.
 */
record Imitation(String product) {
  static final Imitation ORACLE = new Imitation("Oracle");
  static final Imitation SQL_SERVER = new Imitation("Microsoft SQL Server");
  static final Imitation DB2 = new Imitation("DB2/LINUXX8664");
  static final Imitation INFORMIX = new Imitation("Informix Dynamic Server");

  private static final int FIXED_CHAR = 999;
  private static final Pattern IDENTITY_INSERT = Pattern.compile("^SET IDENTITY_INSERT \\S+ ON; ");
  private static final Pattern TABLE_HINT =
      Pattern.compile(" with \\(updlock[^)]*\\)| FOR READ ONLY WITH RS.*");

  /** One call on a wrapped object. */
  private record Call(Object real, Method method, Object[] arguments) {
    String name() {
      return method.getName();
    }

    Object proceed() throws Throwable {
      try {
        return method.invoke(real, arguments);
      } catch (InvocationTargetException e) {
        throw e.getCause();
      }
    }
  }

  private interface Behaviour {
    Object answer(Call call) throws Throwable;
  }

  /** Sets up an empty database with the system tables that the dialect or the catalog reads. */
  Connection over(TestDatabase db) {
    db.execute(
        "SET MODE "
            + (equals(SQL_SERVER)
                ? "MSSQLServer"
                : equals(ORACLE) ? "Oracle" : equals(DB2) ? "DB2" : "REGULAR"),
        "CREATE SCHEMA sys",
        "CREATE TABLE sys.databases AS SELECT 'x' name, 160 compatibility_level",
        "CREATE ALIAS db_name FOR 'java.lang.System.lineSeparator'",
        "CREATE TABLE all_synonyms (owner VARCHAR(9), synonym_name VARCHAR(9), table_owner"
            + " VARCHAR(9), table_name VARCHAR(9), db_link VARCHAR(9))");
    return wrap(Connection.class, db.connection(), this::onConnection);
  }

  private Object onConnection(Call call) throws Throwable {
    return switch (call.name()) {
      case "getMetaData" -> wrap(DatabaseMetaData.class, call.proceed(), this::onMetaData);
      case "createStatement" -> wrap(Statement.class, call.proceed(), this::onStatement);
      case "prepareStatement" -> prepare(call);
      default -> call.proceed();
    };
  }

  private Object onMetaData(Call call) throws Throwable {
    return switch (call.name()) {
      case "getDatabaseProductName" -> product;
      case "getDatabaseMajorVersion" -> 19;
      default -> call.proceed();
    };
  }

  /** On SQL Server the tests name every identity column SEQ. */
  private Object prepare(Call call) throws Throwable {
    String sql = (String) call.arguments[0];
    if (equals(SQL_SERVER)) {
      if (sql.matches("INSERT INTO [^(]*\\([^)]*\\[SEQ].*")) {
        throw new SQLException("IDENTITY_INSERT is set to OFF", "S0001", 544);
      }
      if (call.arguments.length == 2 && call.arguments[1] instanceof String[] columns) {
        if (columns.length != 1) {
          throw new SQLException("The column array is not valid. Its length must be 1");
        }
        call.arguments[1] = new String[] {"SEQ"};
      }
    }
    call.arguments[0] =
        TABLE_HINT.matcher(IDENTITY_INSERT.matcher(sql).replaceFirst("")).replaceAll("");
    return wrap(PreparedStatement.class, call.proceed(), this::onStatement);
  }

  private Object onStatement(Call call) throws Throwable {
    if (equals(ORACLE)
        && call.real instanceof PreparedStatement statement
        && call.name().matches("setString|setObject")) {
      int index = (Integer) call.arguments[0];
      Object value = call.arguments[1];
      int type = call.arguments.length == 3 ? (Integer) call.arguments[2] : Types.OTHER;
      int column = statement.getParameterMetaData().getParameterType(index);
      if (column == Types.CHAR && type != FIXED_CHAR) {
        // Compared as VARCHAR2, unpadded text matches no padded value.
        value = "?";
      } else if (value instanceof Float number && number.isNaN() && type != 100) {
        throw new SQLException("NaN is not a NUMBER", "99999", 17001);
      }
      statement.setObject(index, "".equals(value) ? null : value);
      return null;
    }
    try {
      Object result = call.proceed();
      return result instanceof ResultSet ? wrap(ResultSet.class, result, this::onResult) : result;
    } catch (SQLException e) {
      throw equals(ORACLE) && "40001".equals(e.getSQLState())
          ? new SQLException("ORA-00060: deadlock detected", "61000", 60)
          : e;
    }
  }

  private Object onResult(Call call) throws Throwable {
    Object answer = call.proceed();
    if (equals(DB2)
        && answer == null
        && call.name().equals("getObject")
        && call.arguments.length == 2) {
      throw new NullPointerException("The driver converts before it looks for NULL");
    }
    return answer instanceof ResultSetMetaData
        ? wrap(ResultSetMetaData.class, answer, this::onColumns)
        : answer;
  }

  private Object onColumns(Call call) throws Throwable {
    if (call.name().matches("getTableName|getSchemaName|getCatalogName") && !equals(DB2)) {
      return "";
    }
    if (equals(ORACLE) && call.name().matches("getColumnType(Name)?")) {
      boolean named = call.name().endsWith("Name");
      switch (((ResultSetMetaData) call.real).getColumnType((Integer) call.arguments[0])) {
        case Types.TIMESTAMP_WITH_TIMEZONE -> {
          return named ? "TIMESTAMP WITH TIME ZONE" : (Object) (-101);
        }
        case Types.REAL -> {
          return named ? "BINARY_FLOAT" : (Object) 100;
        }
        default -> {}
      }
    }
    return call.proceed();
  }

  private static <T> T wrap(Class<T> type, Object real, Behaviour behaviour) {
    return type.cast(
        Proxy.newProxyInstance(
            Imitation.class.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> behaviour.answer(new Call(real, method, arguments))));
  }
}
