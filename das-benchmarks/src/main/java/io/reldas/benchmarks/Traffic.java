package io.reldas.benchmarks;

import io.reldas.testing.LoopbackProxy;
import io.reldas.testing.TestDatabase;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A connection through a delaying proxy, with counts of what is sent on it. */
final class Traffic implements AutoCloseable {
  private static final Duration LATENCY = Duration.ofMillis(2);

  private final LoopbackProxy proxy;
  private int statements;

  Traffic(TestDatabase database) {
    proxy = LoopbackProxy.before(database);
    proxy.addLatency(LATENCY);
  }

  String url() {
    return proxy.url();
  }

  /** The connection, counting each execution and each row of a batch as one statement. */
  Connection counting(Connection connection) {
    return watch(Connection.class, connection);
  }

  void reset() {
    statements = 0;
    proxy.resetCounts();
  }

  int statements() {
    return statements;
  }

  int roundTrips() {
    return proxy.roundTrips();
  }

  @Override
  public void close() {
    proxy.close();
  }

  private <T> T watch(Class<T> type, Object target) {
    return type.cast(
        Proxy.newProxyInstance(
            Traffic.class.getClassLoader(),
            new Class<?>[] {type},
            (self, method, arguments) ->
                method.getName().equals("equals")
                    ? self == arguments[0]
                    : forward(target, method, arguments)));
  }

  private @Nullable Object forward(Object target, Method method, Object[] arguments)
      throws Throwable {
    String name = method.getName();
    if (name.equals("addBatch") || (name.startsWith("execute") && !name.endsWith("Batch"))) {
      statements++;
    }
    try {
      Object result = method.invoke(target, arguments);
      return Statement.class.isAssignableFrom(method.getReturnType())
          ? watch(method.getReturnType(), result)
          : result;
    } catch (InvocationTargetException e) {
      throw Objects.requireNonNull(e.getCause());
    }
  }
}
