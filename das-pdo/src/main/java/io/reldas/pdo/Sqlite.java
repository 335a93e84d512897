package io.reldas.pdo;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlite.Collation;
import org.sqlite.SQLiteConnection;

/**
 * SQLite's functions, aggregates and collations written in Java. They last as long as the JDBC
 * connection and may replace built-in ones. Failures follow the connection's error mode.
 *
 * <p>Arguments are {@code Long}, {@code Double}, {@code String}, {@code byte[]} or null. An
 * exception from a function or an aggregate fails the statement.
 */
public final class Sqlite {
  private final Pdo pdo;

  /** The body of a function. */
  @FunctionalInterface
  public interface Scalar {
    /** The result for one call. */
    @Nullable Object apply(List<@Nullable Object> arguments);
  }

  /**
   * Takes one row into an aggregate.
   *
   * @param <C> the running state
   */
  @FunctionalInterface
  public interface Step<C> {
    /** The next state; {@code context} is null for the first row, whose number is 1. */
    @Nullable C apply(@Nullable C context, long rowNumber, List<@Nullable Object> arguments);
  }

  /**
   * Ends an aggregate.
   *
   * @param <C> the running state
   */
  @FunctionalInterface
  public interface Finish<C> {
    /** The result; {@code context} is null for a group without rows. */
    @Nullable Object apply(@Nullable C context, long rowCount);
  }

  private Sqlite(Pdo pdo) {
    this.pdo = pdo;
  }

  /** The extras of an SQLite connection. On any other, fails with SQLSTATE IM001. */
  public static Sqlite of(Pdo pdo) {
    return pdo.session().extras("sqlite", Sqlite.class, () -> new Sqlite(pdo));
  }

  /**
   * Adds a function.
   *
   * @param arity the number of arguments, or -1 for any
   * @param deterministic whether equal arguments give equal results, as an index requires
   */
  public boolean createFunction(String name, int arity, boolean deterministic, Scalar body) {
    int flags = deterministic ? org.sqlite.Function.FLAG_DETERMINISTIC : 0;
    return define(
        connection ->
            org.sqlite.Function.create(
                connection, name, new SqliteCallbacks.ScalarCall(body), arity, flags));
  }

  /** Adds an aggregate with {@code arity} arguments, or any number for -1. */
  public <C> boolean createAggregate(String name, int arity, Step<C> step, Finish<C> finish) {
    return define(
        connection ->
            org.sqlite.Function.create(
                connection, name, new SqliteCallbacks.AggregateCall<>(step, finish), arity, 0));
  }

  /** Adds a collation. SQLite gives a comparison no way to fail, so it should not throw. */
  public boolean createCollation(String name, Comparator<String> order) {
    return define(
        connection ->
            Collation.create(
                connection,
                name,
                new Collation() {
                  @Override
                  protected int xCompare(String left, String right) {
                    return order.compare(left, right);
                  }
                }));
  }

  private boolean define(Definition definition) {
    return pdo.errors()
        .attempt(
            () -> {
              definition.addTo(pdo.connection().unwrap(SQLiteConnection.class));
              return true;
            },
            false);
  }

  private interface Definition {
    void addTo(Connection connection) throws SQLException;
  }
}
