package io.reldas.testing;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Finds the settings in which a test's connections end differently than they began. They are
 * gathered rather than thrown, since the code under test may swallow a failure to close.
 */
final class SettingsCheck {
  private static final int PING_SECONDS = 5;

  private record Change(String setting, String before, String after) {
    @Override
    public String toString() {
      return setting + " from " + before + " to " + after;
    }
  }

  private final Engine engine;
  private final Queue<Change> changes = new ConcurrentLinkedQueue<>();
  private final Set<String> allowed = ConcurrentHashMap.newKeySet();

  SettingsCheck(Engine engine) {
    this.engine = engine;
  }

  void allow(List<String> settings) {
    allowed.addAll(settings);
  }

  /** Notes the settings now, and returns a view of the connection that compares them on close. */
  Connection watch(Connection connection) throws SQLException {
    Map<String, String> before = ConnectionSettings.read(engine, connection);
    return (Connection)
        Proxy.newProxyInstance(
            SettingsCheck.class.getClassLoader(),
            new Class<?>[] {Connection.class},
            (proxy, method, arguments) -> {
              if (method.getName().equals("equals")) {
                return proxy == arguments[0];
              }
              if (method.getName().equals("close")) {
                compare(connection, before);
              }
              try {
                return method.invoke(connection, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }

  /** The changes that were not allowed, each once. */
  List<String> findings() {
    return changes.stream()
        .filter(change -> !allowed.contains(change.setting))
        .map(Change::toString)
        .distinct()
        .toList();
  }

  private void compare(Connection connection, Map<String, String> before) throws SQLException {
    if (connection.isClosed()) {
      return;
    }
    Map<String, String> after;
    try {
      after = ConnectionSettings.read(engine, connection);
    } catch (SQLException e) {
      // A connection that the test has cut has no next user.
      if (connection.isValid(PING_SECONDS)) {
        changes.add(new Change("state", "usable", e.toString()));
      }
      return;
    }
    Set<String> names = new TreeSet<>(before.keySet());
    names.addAll(after.keySet());
    for (String name : names) {
      Change change =
          new Change(name, before.getOrDefault(name, "unset"), after.getOrDefault(name, "unset"));
      if (!change.before.equals(change.after)) {
        changes.add(change);
      }
    }
  }
}
