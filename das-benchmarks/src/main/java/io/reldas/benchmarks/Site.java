package io.reldas.benchmarks;

import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** One filled database, and the one connection that all contenders take turns on. */
final class Site implements AutoCloseable {
  final Shape shape;
  final TestDatabase database;
  final CompanyTables tables;
  final Connection connection;
  private final Map<Library, Contender> contenders = new EnumMap<>(Library.class);
  private final Map<String, String> expectations = new HashMap<>();

  /** Present when the connection goes through the delaying proxy. */
  final @Nullable Traffic traffic;

  Site(Engine engine, Shape shape, boolean distant) throws SQLException {
    this.shape = shape;
    database = TestDatabase.create(engine);
    try {
      tables = new CompanyTables(database, shape);
      traffic = distant ? new Traffic(database) : null;
      String url = traffic == null ? database.url() : traffic.url();
      String tuning = engine == Engine.POSTGRESQL ? "&reWriteBatchedInserts=true" : "";
      Connection direct =
          DriverManager.getConnection(url + tuning, database.user(), database.password());
      connection = traffic == null ? direct : traffic.counting(direct);
    } catch (SQLException | RuntimeException e) {
      database.close();
      throw e;
    }
  }

  Contender contender(Library library) {
    return contenders.computeIfAbsent(library, key -> key.start(connection, database));
  }

  /** The result that every contender must reach, worked out once. */
  String expected(String name, Callable<String> reference) throws Exception {
    String expected = expectations.get(name);
    if (expected == null) {
      expected = reference.call();
      expectations.put(name, expected);
    }
    return expected;
  }

  @Override
  public void close() throws SQLException {
    try (database;
        traffic;
        connection) {
      contenders.values().forEach(Contender::close);
    }
  }
}
