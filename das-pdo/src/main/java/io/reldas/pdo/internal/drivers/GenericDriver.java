package io.reldas.pdo.internal.drivers;

import io.reldas.pdo.driver.ConnectRequest;
import io.reldas.pdo.driver.JdbcTarget;
import io.reldas.pdo.driver.PdoDriver;
import io.reldas.pdo.driver.Quirk;
import java.util.Map;
import java.util.Set;

/** Plain JDBC. */
final class GenericDriver implements PdoDriver {
  private static final Map<String, String> ARTIFACTS =
      Map.of(
          "postgresql", PgsqlDriver.ARTIFACT,
          "mariadb", MysqlDriver.ARTIFACT,
          "mysql", "com.mysql:mysql-connector-j",
          "sqlite", SqliteDriver.ARTIFACT,
          "h2", H2Driver.ARTIFACT);

  @Override
  public String name() {
    return "jdbc";
  }

  @Override
  public JdbcTarget target(ConnectRequest request) {
    String protocol = request.details().split(":", 2)[0];
    return new JdbcTarget(
        "jdbc:" + request.details(),
        request.credentials(),
        ARTIFACTS.getOrDefault(protocol, "the engine's JDBC driver"));
  }

  @Override
  public Set<Quirk> quirks() {
    return Set.of(Quirk.ROW_SETS);
  }

  @Override
  public boolean returnsKeys(String keyword) {
    return keyword.equals("INSERT");
  }
}
