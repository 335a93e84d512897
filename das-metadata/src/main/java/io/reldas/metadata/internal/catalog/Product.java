package io.reldas.metadata.internal.catalog;

import java.sql.DatabaseMetaData;
import java.sql.SQLException;

/** The engines that are treated specially. */
public enum Product {
  POSTGRESQL,
  /** MySQL and MariaDB, which their drivers do not name reliably. */
  MYSQL,
  SQLITE,
  H2,
  OTHER;

  /** The engine behind a connection. */
  public static Product of(DatabaseMetaData database) throws SQLException {
    return switch (database.getDatabaseProductName()) {
      case "PostgreSQL" -> POSTGRESQL;
      case "MariaDB", "MySQL" -> MYSQL;
      case "SQLite" -> SQLITE;
      case "H2" -> H2;
      default -> OTHER;
    };
  }
}
