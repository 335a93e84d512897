package io.reldas.core.internal.engine;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collections;
import java.util.Map;
import java.util.UUID;
import java.util.WeakHashMap;

/** Tells connections apart, for the in-memory databases that belong to one connection alone. */
public final class ConnectionIds {
  private static final Map<Connection, UUID> IDS = Collections.synchronizedMap(new WeakHashMap<>());

  private ConnectionIds() {}

  /** The same for every loan of one pooled connection, and never that of another connection. */
  public static UUID of(Connection connection) throws SQLException {
    return IDS.computeIfAbsent(connection.unwrap(Connection.class), unused -> UUID.randomUUID());
  }
}
