package io.reldas.core.internal.engine.postgresql;

import io.reldas.DasException;
import java.lang.reflect.Method;
import java.sql.ResultSetMetaData;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Calls a driver's own methods on result metadata, without depending on the driver. */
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
}
