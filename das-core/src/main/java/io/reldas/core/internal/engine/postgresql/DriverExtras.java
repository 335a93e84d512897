package io.reldas.core.internal.engine.postgresql;

import io.reldas.DasException;
import java.lang.reflect.Method;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Calls a driver's own methods on result metadata and errors, without depending on the driver. */
final class DriverExtras {
  private static final ClassValue<Map<String, Method>> METHODS =
      new ClassValue<>() {
        @Override
        protected Map<String, Method> computeValue(Class<?> type) {
          return Arrays.stream(type.getMethods())
              .filter(
                  method -> Arrays.equals(method.getParameterTypes(), new Class<?>[] {int.class}))
              .collect(
                  Collectors.toMap(Method::getName, method -> method, (first, second) -> first));
        }
      };

  private DriverExtras() {}

  /** The method's answer for a column, or null if a wrapper hides the method. */
  static @Nullable Object ask(ResultSetMetaData result, String name, int column) {
    Method method = METHODS.get(result.getClass()).get(name);
    try {
      return method == null ? null : method.invoke(result, column);
    } catch (ReflectiveOperationException e) {
      throw new DasException("The driver could not describe result column " + column, e);
    }
  }

  /** Whether PL/pgSQL's RAISE sent an error, which may then have any SQLSTATE. */
  static boolean isRaised(SQLException error) {
    try {
      Object sent = error.getClass().getMethod("getServerErrorMessage").invoke(error);
      return sent != null
          && "exec_stmt_raise".equals(sent.getClass().getMethod("getRoutine").invoke(sent));
    } catch (ReflectiveOperationException notFromTheServer) {
      return false;
    }
  }
}
