package io.reldas.pdo.internal.drivers;

import io.reldas.pdo.Attribute;
import io.reldas.pdo.driver.Undo;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A driver that applies some attributes by changing a setting of the connection itself. */
public interface LastingAttributes {
  /** What puts the attribute's setting back to its present value; null if it changes none. */
  @Nullable Undo note(Connection connection, Attribute<?> attribute) throws SQLException;
}
