package io.reldas.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.http.wire.Problem;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

/**
 * Two {@code das serve} processes that share Redis. With {@code -Ddas.load=true} the load runs for
 * longer and prints its throughput and latency.
 */
class InstancesTest extends ServiceFixture {
  private static final int CLIENTS = 64;
  private static final int COUNTERS = 32;
  private static final boolean MEASURED = Boolean.getBoolean("das.load");
  private static final int ROUNDS = MEASURED ? 40 : 3;

  private static final String COUNTER_VIEW =
      """
        counter:
          params: {id: int}
          sql:
            - SELECT id, name FROM company WHERE id = :id
            - SELECT id, name, co_id FROM department WHERE co_id = :id
            - >
              SELECT e.id, e.name, e.pay, e.dept_id FROM employee e
              JOIN department d ON d.id = e.dept_id WHERE d.co_id = :id ORDER BY e.id
          write: {employee: [pay]}
      """;

  private final Map<String, Queue<Long>> latencies = new ConcurrentHashMap<>();
  private final AtomicInteger collisions = new AtomicInteger();

  @DatabaseTest(Engine.POSTGRESQL)
  void loseNoUpdateUnderLoadAndTakeOverFromOneThatIsKilled(@TempDir Path folder) throws Exception {
    RedisKeys redis = closing(new RedisKeys());
    Files.writeString(folder.resolve("model.yaml"), Firms.MODEL);
    Files.writeString(
        folder.resolve("service.yaml"),
        Firms.yaml(database.url(), database, true) + redis.settings() + Firms.VIEWS + COUNTER_VIEW);
    Program first = closing(Program.das(folder, "serve", "--config", "service.yaml"));
    Program second = closing(Program.das(folder, "serve", "--config", "service.yaml"));
    List<Client> instances =
        Stream.of(first, second)
            .map(das -> new Client(das.address()).with("Connection", "keep-alive"))
            .toList();

    runLoad(instances);

    String graph = instances.get(0).load("companies");
    instances.get(0).set(graph, Firms.SUE + "/name", "'Before'").ok();
    first.close();
    instances.get(1).set(graph, Firms.BILLY + "/name", "'After'").ok();
    instances.get(1).post(graph + "/apply").ok();
    assertThat(names("employee WHERE id < 3")).containsExactly("Before", "After");

    second.terminate();
    assertThat(second.exitCode()).isEqualTo(143);
    assertThat(second.output().lines()).hasSize(1);
  }

  /** Each counter is the pay of one of 20 employees, and two clients keep adding 1 to it. */
  private void runLoad(List<Client> instances) {
    database.execute(
        "INSERT INTO company (id) SELECT generate_series(100, 99 + " + COUNTERS + ")",
        "INSERT INTO department (id, co_id) SELECT id, id FROM company WHERE id >= 100",
        "INSERT INTO employee (name, pay, dept_id) SELECT 'E', 0, id FROM department,"
            + " generate_series(1, 20) WHERE id >= 100");
    if (MEASURED) {
      increment(instances);
      latencies.clear();
      collisions.set(0);
      database.execute("UPDATE employee SET pay = 0 WHERE dept_id >= 100");
    }
    long start = System.nanoTime();
    increment(instances);
    double seconds = (System.nanoTime() - start) / 1e9;

    assertThat(
            database.rows(
                "SELECT CAST(SUM(pay) AS INT) FROM employee WHERE dept_id >= 100 GROUP BY dept_id"))
        .hasSize(COUNTERS)
        .containsOnly(String.valueOf(ROUNDS * CLIENTS / COUNTERS));
    assertThat(collisions).as("saves that had to be repeated").hasPositiveValue();
    if (MEASURED) {
      report(seconds);
    }
  }

  private void increment(List<Client> instances) {
    atOnce(
        CLIENTS,
        client -> {
          AtomicInteger turn = new AtomicInteger(client / COUNTERS);
          Supplier<Client> balancer = () -> instances.get(turn.getAndIncrement() % 2);
          int id = 100 + client % COUNTERS;
          for (int round = 0; round < ROUNDS; round++) {
            while (!(client % 8 == 0 ? byDocument(balancer, id) : byGraph(balancer, id))) {
              collisions.incrementAndGet();
            }
          }
          return client;
        });
  }

  private boolean byGraph(Supplier<Client> balancer, int id) {
    Client.Answer loaded =
        timed(
                "POST /graphs",
                () ->
                    balancer.get().post("/graphs", "{'view':'counter','params':{'id':" + id + "}}"))
            .expect(201);
    String graph = loaded.header("Location");
    timed("PATCH /graphs/{id}", () -> balancer.get().set(graph, Firms.SUE + "/pay", next(loaded)))
        .ok();
    Client.Answer applied =
        timed("POST /graphs/{id}/apply", () -> balancer.get().post(graph + "/apply"));
    timed("DELETE /graphs/{id}", () -> balancer.get().send("DELETE", graph, "")).expect(204);
    return won(applied, Problem.Kind.CONFLICT);
  }

  private boolean byDocument(Supplier<Client> balancer, int id) {
    String view = "/views/counter?id=" + id;
    Client.Answer read = timed("GET /views/{name}", () -> balancer.get().get(view)).ok();
    String edited = read.text().replaceFirst("\"pay\":[\\d.]+", "\"pay\":" + next(read));
    return won(
        timed("PUT /views/{name}", () -> balancer.get().ifMatch(read).put(view, edited)),
        Problem.Kind.STALE);
  }

  private static boolean won(Client.Answer answer, Problem.Kind loss) {
    if (answer.status() != 200) {
      answer.refused(loss);
    }
    return answer.status() == 200;
  }

  private static String next(Client.Answer document) {
    return new BigDecimal(document.at(Firms.SUE + "/pay")).add(BigDecimal.ONE).toPlainString();
  }

  private Client.Answer timed(String route, Supplier<Client.Answer> request) {
    long start = System.nanoTime();
    Client.Answer answer = request.get();
    latencies
        .computeIfAbsent(route, unused -> new ConcurrentLinkedQueue<>())
        .add(System.nanoTime() - start);
    return answer;
  }

  private void report(double seconds) {
    int requests = latencies.values().stream().mapToInt(Queue::size).sum();
    System.out.printf(
        Locale.ROOT,
        "%d updates, none lost, %d repeated after a conflict, in %.1f s: %.0f updates/s, %.0f"
            + " requests/s%n%n| Request | Count | Median, ms | 95%%, ms | 99%%, ms"
            + " |%n|---|--:|--:|--:|--:|%n",
        CLIENTS * ROUNDS,
        collisions.get(),
        seconds,
        CLIENTS * ROUNDS / seconds,
        requests / seconds);
    new TreeMap<>(latencies)
        .forEach(
            (route, times) -> {
              long[] sorted = times.stream().mapToLong(Long::longValue).sorted().toArray();
              IntFunction<Double> millis = percent -> sorted[sorted.length * percent / 100] / 1e6;
              System.out.printf(
                  Locale.ROOT,
                  "| `%s` | %d | %.0f | %.0f | %.0f |%n",
                  route,
                  sorted.length,
                  millis.apply(50),
                  millis.apply(95),
                  millis.apply(99));
            });
  }
}
