package io.reldas.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/**
 * Loads the Chinook sample database from {@code data/chinook} under {@code -Ddas.shared}. Names are
 * like {@code invoice_line.unit_price} on PostgreSQL and H2, and like {@code InvoiceLine.UnitPrice}
 * on MySQL, MariaDB and SQLite.
 */
public final class Chinook {
  private static final Pattern STATEMENT_END = Pattern.compile(";[ \\t]*\\R");
  private static final Pattern LEADING_COMMENTS = Pattern.compile("(?s)\\A(\\s*/\\*.*?\\*/)*\\s*");
  private static final Pattern FILLS_TABLES =
      Pattern.compile("(CREATE (UNIQUE )?INDEX|(CREATE|ALTER) TABLE|INSERT INTO) ");

  private Chinook() {}

  /** Whether the scripts were given. */
  public static boolean isAvailable() {
    return !System.getProperty("das.shared", "").isBlank() && Files.isDirectory(folder());
  }

  /**
   * Creates and fills the eleven tables in a PostgreSQL, MySQL, MariaDB, SQLite or H2 test
   * database.
   */
  public static void load(TestDatabase database) {
    for (String chunk : STATEMENT_END.split(script(database.engine()), -1)) {
      String sql = LEADING_COMMENTS.matcher(chunk).replaceFirst("");
      // The scripts also drop, create and switch to a database of their own.
      if (FILLS_TABLES.matcher(sql).lookingAt()) {
        database.execute(sql);
      }
    }
  }

  private static String script(Engine engine) {
    String file =
        switch (engine) {
          case POSTGRESQL, H2 -> "postgresql.sql";
          case MARIADB, MYSQL -> "mysql.sql";
          case SQLITE -> "sqlite.sql";
          case DERBY, FIREBIRD ->
              throw new IllegalArgumentException("Chinook has no script for " + engine);
        };
    try {
      String script = Files.readString(folder().resolve(file));
      // H2 takes PostgreSQL's script but for its dates, which are written as '2021/1/31'.
      return engine == Engine.H2
          ? script.replaceAll("'(\\d{4})/(\\d+)/(\\d+)'", "'$1-$2-$3'")
          : script;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Path folder() {
    return Path.of(System.getProperty("das.shared", ""), "data", "chinook");
  }
}
