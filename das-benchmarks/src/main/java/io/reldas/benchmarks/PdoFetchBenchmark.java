package io.reldas.benchmarks;

import io.reldas.pdo.Pdo;
import io.reldas.pdo.PdoStatement;
import io.reldas.pdo.Row;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/** Prepares, executes and reads every value of 100,000 rows, through JDBC and through PDO. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(2)
@SuppressWarnings("NullAway.Init")
public class PdoFetchBenchmark {
  private static final int ROWS = 100_000;
  private static final String QUERY =
      "SELECT id, name, city, quantity, weight FROM parcel WHERE id >= ?";

  @Param({"POSTGRESQL", "SQLITE", "H2"})
  public Engine engine;

  private TestDatabase database;
  private Connection connection;
  private Pdo pdo;

  @Setup
  public void fill() throws SQLException {
    database = TestDatabase.create(engine);
    database.execute(
        "CREATE TABLE parcel (id BIGINT, name VARCHAR(40), city VARCHAR(40), quantity INT,"
            + " weight DOUBLE PRECISION)");
    connection = database.connection();
    connection.setAutoCommit(false);
    try (PreparedStatement insert =
        connection.prepareStatement("INSERT INTO parcel VALUES (?, ?, ?, ?, ?)")) {
      for (int id = 0; id < ROWS; id++) {
        insert.setLong(1, id);
        insert.setString(2, "Parcel number " + id);
        insert.setString(3, "City " + id % 500);
        insert.setInt(4, id % 1000);
        insert.setDouble(5, id / 8.0);
        insert.addBatch();
      }
      insert.executeBatch();
    }
    connection.setAutoCommit(true);
    if (engine == Engine.H2) {
      // Or H2 answers a repeated query from its last result, without running it.
      database.execute("SET OPTIMIZE_REUSE_RESULTS 0");
    }
    pdo = Pdo.wrap(connection);
  }

  @TearDown
  public void drop() {
    pdo.close();
    database.close();
  }

  /** The cheapest JDBC there is: typed getters, and nothing boxed or kept. */
  @Benchmark
  public void jdbc(Blackhole sink) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(QUERY)) {
      statement.setInt(1, 0);
      try (ResultSet rows = statement.executeQuery()) {
        while (rows.next()) {
          sink.consume(rows.getLong(1));
          sink.consume(rows.getString(2));
          sink.consume(rows.getString(3));
          sink.consume(rows.getInt(4));
          sink.consume(rows.getDouble(5));
        }
      }
    }
  }

  /** JDBC that, like PDO, is not told the columns' types. */
  @Benchmark
  public void jdbcObjects(Blackhole sink) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(QUERY)) {
      statement.setInt(1, 0);
      try (ResultSet rows = statement.executeQuery()) {
        int width = rows.getMetaData().getColumnCount();
        while (rows.next()) {
          for (int column = 1; column <= width; column++) {
            sink.consume(rows.getObject(column));
          }
        }
      }
    }
  }

  @Benchmark
  public void pdo(Blackhole sink) {
    try (PdoStatement statement = pdo.prepare(QUERY)) {
      statement.execute(List.of(0));
      for (Row row : statement) {
        sink.consume(row.get(0));
        sink.consume(row.get(1));
        sink.consume(row.get(2));
        sink.consume(row.get(3));
        sink.consume(row.get(4));
      }
    }
  }
}
