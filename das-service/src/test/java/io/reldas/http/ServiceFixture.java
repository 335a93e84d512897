package io.reldas.http;

import io.reldas.http.settings.Settings;
import io.reldas.http.store.GraphStore;
import io.reldas.testing.TestDatabase;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Starts services over the tables of {@link Firms}, and stops them before the database goes. */
abstract class ServiceFixture {
  private final Deque<AutoCloseable> started = new ArrayDeque<>();
  TestDatabase database;

  @BeforeEach
  void createTables(TestDatabase given) {
    database = given;
    Firms.create(database);
  }

  @AfterEach
  void stopAll() throws Exception {
    while (!started.isEmpty()) {
      started.pop().close();
    }
  }

  <T extends AutoCloseable> T closing(T resource) {
    started.push(resource);
    return resource;
  }

  Client serve() {
    return serve(Firms.VIEWS);
  }

  Client serve(String settings) {
    return new Client(closing(Service.start(Firms.settings(database, true, settings))).address());
  }

  /** A service whose connections and store a test can meddle with. */
  Client serve(Settings settings, DataSource source, GraphStore store) {
    return new Client(closing(Service.start(settings, source, () -> store)).address());
  }

  List<String> names(String table) {
    return database.rows("SELECT name FROM " + table + " ORDER BY id");
  }

  /** Runs numbered tasks from one starting line, and returns their results in order. */
  static <T> List<T> atOnce(int count, IntFunction<T> task) {
    ExecutorService threads = Executors.newFixedThreadPool(count);
    CyclicBarrier line = new CyclicBarrier(count);
    try {
      List<Callable<T>> tasks = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        int number = i;
        tasks.add(
            () -> {
              line.await();
              return task.apply(number);
            });
      }
      List<T> results = new ArrayList<>();
      for (Future<T> result : threads.invokeAll(tasks)) {
        results.add(result.get());
      }
      return results;
    } catch (InterruptedException | java.util.concurrent.ExecutionException e) {
      throw new AssertionError(e.getCause() == null ? e : e.getCause());
    } finally {
      threads.shutdownNow();
    }
  }
}
