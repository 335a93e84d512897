package io.reldas.http.settings;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to reach the database.
 *
 * @param drivers jars with further JDBC drivers
 */
public record DatabaseSettings(
    String dsn,
    @Nullable String user,
    @Nullable String password,
    int poolSize,
    boolean receipts,
    List<Path> drivers) {

  static DatabaseSettings read(Section database, Path folder, Map<String, String> environment) {
    database.only("dsn", "user", "password", "poolSize", "receipts", "drivers");
    String password = database.expanded("password", environment);
    return new DatabaseSettings(
        database.expand("dsn", database.required("dsn"), environment),
        database.expanded("user", environment),
        password != null ? password : environment.get("DAS_PASSWORD"),
        database.number("poolSize", 10, 1, 1000),
        database.flag("receipts", false),
        database.texts("drivers").stream()
            .map(jar -> Settings.file(database, "drivers", folder, jar))
            .toList());
  }

  @Override
  public String toString() {
    return "database settings";
  }
}
