package io.reldas.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.zaxxer.hikari.HikariDataSource;
import io.reldas.graph.DataObject;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;

/** Threads move money between a few accounts. {@code -Ddas.transfers=N} makes more transfers. */
class TransfersTest {
  private static final int THREADS = 16;
  private static final int ACCOUNTS = 5;

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void noUpdateIsLost(TestDatabase db) throws Exception {
    int transfers = Integer.getInteger("das.transfers", 320);
    db.execute("CREATE TABLE account (id INT PRIMARY KEY, balance INT, moves INT)");
    IntStream.range(0, ACCOUNTS)
        .forEach(id -> db.execute("INSERT INTO account VALUES (" + id + ", 1000, 0)"));
    RelationalDas das = Bench.introspect(db).das;
    int[][] expected = new int[ACCOUNTS][2];
    AtomicInteger conflicts = new AtomicInteger();
    List<Callable<Void>> work = new ArrayList<>();
    Random random = new Random(1);
    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    try (HikariDataSource pool = new HikariDataSource()) {
      pool.setJdbcUrl(db.url());
      pool.setUsername(db.user());
      pool.setPassword(db.password());
      pool.setMaximumPoolSize(THREADS);
      for (int i = 0; i < transfers; i++) {
        int from = random.nextInt(ACCOUNTS);
        int to = (from + 1 + random.nextInt(ACCOUNTS - 1)) % ACCOUNTS;
        int amount = 1 + random.nextInt(50);
        expected[from][0] -= amount;
        expected[to][0] += amount;
        expected[from][1]++;
        expected[to][1]++;
        work.add(
            () -> {
              while (!transfer(das, pool, from, to, amount)) {
                conflicts.incrementAndGet();
              }
              return null;
            });
      }
      for (Future<Void> done : threads.invokeAll(work)) {
        done.get();
      }
    } finally {
      threads.shutdown();
    }
    System.out.println(
        db.engine() + ": " + transfers + " transfers, " + conflicts + " conflicts retried");
    assertThat(db.rows("SELECT balance, moves FROM account ORDER BY id"))
        .isEqualTo(
            Stream.of(expected).map(account -> 1000 + account[0] + "|" + account[1]).toList());
    assertThat(conflicts).hasPositiveValue();
  }

  private static boolean transfer(
      RelationalDas das, DataSource pool, int from, int to, int amount) {
    DataObject root =
        das.executePreparedQuery(
            pool, "SELECT * FROM account WHERE id IN (?, ?)", List.of(from, to));
    for (DataObject account : root.getList("account")) {
      account.set(
          "balance", account.getInt("balance") + (account.getInt("id") == to ? amount : -amount));
      account.set("moves", account.getInt("moves") + 1);
    }
    return catchThrowableOfType(ConflictException.class, () -> das.applyChanges(pool, root))
        == null;
  }
}
