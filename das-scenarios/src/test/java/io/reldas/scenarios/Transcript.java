package io.reldas.scenarios;

import io.reldas.pdo.Pdo;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** A stage that notes, with each thing said, what plain SQL finds in the tables at that moment. */
final class Transcript implements Stage {
  private static final Pattern KEY = Pattern.compile("id (\\d+)");

  final List<String> lines = new ArrayList<>();
  private final TestDatabase database;
  private final boolean reconnects;

  Transcript(TestDatabase database) {
    this(database, true);
  }

  /** Without reconnecting, every step wraps the same JDBC connection, which is much quicker. */
  Transcript(TestDatabase database, boolean reconnects) {
    this.database = database;
    this.reconnects = reconnects;
  }

  /** By PDO DSN where there is a driver for it; only SQLite's URL turns its foreign keys on. */
  @Override
  public Pdo connect() {
    if (!reconnects) {
      return Pdo.wrap(database.connection());
    }
    boolean byUrl = database.engine() == Engine.SQLITE || database.engine() == Engine.FIREBIRD;
    return Pdo.connect(
        byUrl ? database.url() : database.dsn(), database.user(), database.password());
  }

  @Override
  public void say(String text) {
    String named =
        KEY.matcher(text)
            .replaceAll(
                key ->
                    "the id of "
                        + database.rows("select name from company where id = " + key.group(1)));
    lines.add(named.replace("\n", "\\n") + " => " + CompanyRows.of(database));
  }
}
