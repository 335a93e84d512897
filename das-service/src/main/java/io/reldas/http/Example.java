package io.reldas.http;

import io.reldas.http.settings.Settings;
import io.reldas.pdo.Pdo;
import io.reldas.scenarios.Company;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;

/** The company example: {@code config/service.yaml}, over a new database in memory. */
public final class Example {
  private Example() {}

  /** Makes and fills a database, which lasts as long as the JVM, and returns its settings. */
  public static Settings create() {
    String dsn =
        "h2:mem:company-" + UUID.randomUUID() + ";DB_CLOSE_DELAY=-1;DB_CLOSE_ON_EXIT=FALSE";
    try (Pdo pdo = Pdo.connect(dsn)) {
      Company.createTables(pdo, true);
      pdo.exec(text("rows.sql"));
    }
    return Settings.parse(
        text("service.yaml"),
        "The example's settings",
        Path.of(""),
        Map.of("DAS_DSN", dsn),
        unused -> Company.metadata());
  }

  private static String text(String name) {
    return Route.resource("example/" + name);
  }
}
