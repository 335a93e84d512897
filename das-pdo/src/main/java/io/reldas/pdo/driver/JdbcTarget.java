package io.reldas.pdo.driver;

import java.util.Map;

/**
 * Where a DSN leads.
 *
 * @param url the JDBC URL, which should hold no credentials
 * @param properties the JDBC connection properties, with {@code user} and {@code password}
 * @param artifact the Maven coordinates of the JDBC driver, shown when it is missing
 */
public record JdbcTarget(String url, Map<String, String> properties, String artifact) {
  /** Copies the properties. */
  public JdbcTarget {
    properties = Map.copyOf(properties);
  }

  /** Leaves out everything that could hold a password. */
  @Override
  public String toString() {
    return "JdbcTarget[" + artifact + "]";
  }
}
