package io.reldas.core.internal.dialect;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collections;
import java.util.Map;
import java.util.UUID;
import java.util.WeakHashMap;

/** Tells connections apart, for the in-memory databases that belong to one connection alone. */
final class ConnectionIds {
  private static final Map<Connection, UUID> IDS = Collections.synchronizedMap(new WeakHashMap<>());

  private ConnectionIds() {}

  /** The same for every loan of one pooled connection, and never that of another connection. */
  static UUID of(Connection connection) throws SQLException {
    return IDS.computeIfAbsent(connection.unwrap(Connection.class), unused -> UUID.randomUUID());
  }
}
