package io.reldas.scenarios;

import io.reldas.DasException;
import io.reldas.metadata.Metadata;
import io.reldas.pdo.Pdo;
import io.reldas.pdo.PdoException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * The company tables under a prefix, dropped on close or when the JVM is told to stop. All work on
 * them goes through {@link #use}, so a drop never meets a transaction halfway.
 */
final class DemoTables implements AutoCloseable {
  private static final Pattern NAME = Pattern.compile("\\b(company|department|employee)\\b");

  private final Supplier<Pdo> database;
  private final String prefix;
  private final Pdo pdo;
  private final Deque<String> created = new ArrayDeque<>();
  private final Thread onExit = new Thread(this::dropOnExit, "drop demo tables");
  private boolean closed;

  DemoTables(Supplier<Pdo> database, String prefix) {
    this.database = database;
    this.prefix = prefix;
    this.pdo = database.get();
    Runtime.getRuntime().addShutdownHook(onExit);
  }

  /** A name that is taken makes the CREATE fail, and only what was created here is ever dropped. */
  void create() {
    for (String statement : Company.script(use(Company::schemaFor))) {
      use(
          connection -> {
            connection.exec(rename(statement));
            return created.add(
                prefix + NAME.matcher(statement).results().findFirst().orElseThrow().group());
          });
    }
  }

  /** The company model over these tables; graphs keep the plain names. */
  Metadata metadata() {
    return Metadata.parse(
        Company.metadata()
            .toJson()
            .replaceAll(
                "\"name\":\"" + NAME + "\"", "\"name\":\"" + prefix + "$1\",\"as\":\"$1\""));
  }

  String rename(String sql) {
    return NAME.matcher(sql).replaceAll(prefix + "$1");
  }

  synchronized <T> T use(Function<Pdo, T> work) {
    if (closed) {
      throw new DasException("The demo was interrupted");
    }
    return work.apply(pdo);
  }

  @Override
  public void close() {
    try {
      drop();
    } finally {
      try {
        Runtime.getRuntime().removeShutdownHook(onExit);
      } catch (IllegalStateException expected) {
        // The JVM is already stopping, and the hook will find nothing to do.
      }
    }
  }

  private void dropOnExit() {
    try {
      drop();
    } catch (DasException e) {
      System.err.println(e.getMessage());
    }
  }

  private synchronized void drop() {
    if (closed) {
      return;
    }
    closed = true;
    try (Pdo first = pdo) {
      dropThrough(first);
    } catch (PdoException lost) {
      try (Pdo second = database.get()) {
        dropThrough(second);
      } catch (RuntimeException e) {
        if (!created.isEmpty()) {
          throw new DasException(
              "Drop the demo's tables " + created + " by hand: " + e.getMessage(), e);
        }
      }
    }
  }

  private void dropThrough(Pdo connection) {
    while (!created.isEmpty()) {
      connection.exec("DROP TABLE " + created.getLast());
      created.removeLast();
    }
  }
}
