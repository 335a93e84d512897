package io.reldas.http;

import io.reldas.DasException;
import io.reldas.core.DasBuilder;
import io.reldas.core.RelationalDas;
import io.reldas.http.graphs.Graphs;
import io.reldas.http.security.Authenticator;
import io.reldas.http.security.SiteGuard;
import io.reldas.http.settings.Settings;
import io.reldas.http.store.GraphStore;
import io.reldas.http.store.MemoryStore;
import io.reldas.http.store.RedisStore;
import io.reldas.http.views.Database;
import io.reldas.http.views.ViewDocuments;
import io.reldas.http.views.Views;
import io.reldas.metadata.Metadata;
import io.reldas.pdo.Pdo;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running service. */
public final class Service implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Service.class);

  /** Longer than any graph can stay idle, and than graph files of {@code das apply} tend to. */
  private static final Duration RECEIPT_LIFE = Duration.ofDays(90);

  /** Closed last to first. */
  private final Deque<AutoCloseable> parts = new ArrayDeque<>();

  private final List<Route> routes = new ArrayList<>();
  private final URI address;

  private Service(Settings settings, DataSource source, Supplier<GraphStore> stores) {
    try {
      address = assemble(settings, source, stores);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /**
   * Connects, checks every view and starts to listen.
   *
   * @throws DasException if any of that fails; nothing is left open then
   */
  public static Service start(Settings settings) {
    return start(settings, Database.source(settings.database()), () -> store(settings));
  }

  static Service start(Settings settings, DataSource source, Supplier<GraphStore> stores) {
    return new Service(settings, source, stores);
  }

  /** Where the editor is. */
  public URI address() {
    return address;
  }

  /** Finishes the requests in progress, then lets go of the store and the database. */
  @Override
  public synchronized void close() {
    while (!parts.isEmpty()) {
      try {
        parts.pop().close();
      } catch (Exception e) {
        LOG.warn("The service did not shut down cleanly", e);
      }
    }
  }

  List<Route> routes() {
    return routes;
  }

  static GraphStore store(Settings settings) {
    return settings.redis().isEmpty()
        ? new MemoryStore(settings.limits(), System::nanoTime)
        : RedisStore.connect(settings.redis(), settings.sessionPrefix(), settings.limits());
  }

  private URI assemble(Settings settings, DataSource source, Supplier<GraphStore> stores) {
    InetAddress host = resolve(settings.host());
    SiteGuard guard = new SiteGuard(settings, host);
    Authenticator authenticator = new Authenticator(settings.auth());
    Database database = own(Database.open(settings, source));
    Metadata model = database.prepare(pdo -> settings.model().resolve(pdo.connection()));
    DasBuilder builder =
        RelationalDas.builder(model).statementTimeout(settings.limits().queryTime());
    // A document's save is guarded by its ETag, and has no use for a receipt.
    RelationalDas plain = builder.build();
    RelationalDas das = settings.database().receipts() ? builder.receipts(true).build() : plain;
    Views views = new Views(settings, plain, database);
    if (settings.database().receipts()) {
      keepReceipts(das, database);
    }
    GraphStore store = own(stores.get());
    Monitoring monitoring = new Monitoring(database, store);
    routes.addAll(
        new Api(
                views,
                new ViewDocuments(plain, database, settings.limits(), monitoring::saved),
                new Graphs(settings, das, database, views, store, monitoring::saved),
                monitoring)
            .routes());
    routes.addAll(EditorFiles.routes());
    int port = own(new WebServer(settings, guard, authenticator, monitoring, routes)).listen(host);
    String name = host.isAnyLocalAddress() ? "localhost" : host.getHostAddress();
    return URI.create(
        "http://" + (name.contains(":") ? "[" + name + "]" : name) + ":" + port + "/");
  }

  private void keepReceipts(RelationalDas das, Database database) {
    Function<Pdo, Integer> purge = pdo -> das.purgeReceipts(pdo, RECEIPT_LIFE);
    database.prepare(
        pdo -> {
          das.createReceiptTable(pdo);
          return purge.apply(pdo);
        });
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    parts.push(timer::shutdownNow);
    Runnable daily =
        () -> {
          try {
            database.prepare(purge);
          } catch (RuntimeException e) {
            LOG.warn("Old receipts were not purged", e);
          }
        };
    Future<?> purging = timer.scheduleWithFixedDelay(daily, 1, 1, TimeUnit.DAYS);
    parts.push(() -> purging.cancel(false));
  }

  private <T extends AutoCloseable> T own(T part) {
    parts.push(part);
    return part;
  }

  private static InetAddress resolve(String host) {
    try {
      return InetAddress.getAllByName(host)[0];
    } catch (UnknownHostException e) {
      throw new DasException("Cannot listen on " + host + ": there is no such host", e);
    }
  }
}
