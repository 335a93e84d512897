package io.reldas.scenarios;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.reldas.DasException;
import io.reldas.metadata.Metadata;
import io.reldas.pdo.Pdo;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;

/** The example model, config/company.yaml, and its tables, config/schema. */
public final class Company {
  private Company() {}

  /** Companies contain departments, which contain employees; one is employee of the month. */
  public static Metadata metadata() {
    return Metadata.parse(resource("company.yaml"));
  }

  /** Creates the three empty tables, with or without foreign-key constraints. */
  public static void createTables(Pdo pdo, boolean withForeignKeys) {
    String schema = schemaFor(pdo);
    if (withForeignKeys && schema.equals("sqlite")) {
      script("sqlite-foreign-keys").forEach(pdo::exec);
    } else {
      script(schema).forEach(pdo::exec);
      if (withForeignKeys) {
        script("foreign-keys").forEach(pdo::exec);
      }
    }
  }

  static String schemaFor(Pdo pdo) {
    try {
      return switch (pdo.connection().getMetaData().getDatabaseProductName()) {
        case "SQLite" -> "sqlite";
        case "MariaDB", "MySQL" -> "mariadb";
        default -> "standard";
      };
    } catch (SQLException e) {
      throw new DasException("Cannot tell which database this is: " + e.getMessage(), e);
    }
  }

  static List<String> script(String name) {
    return Stream.of(resource("schema/" + name + ".sql").replaceAll("--.*", "").split(";", -1))
        .map(String::strip)
        .filter(statement -> !statement.isEmpty())
        .toList();
  }

  private static String resource(String name) {
    try (InputStream in = requireNonNull(Company.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
