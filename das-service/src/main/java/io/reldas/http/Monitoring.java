package io.reldas.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.reldas.core.ApplyResult;
import io.reldas.http.store.GraphStore;
import io.reldas.http.views.Database;
import io.reldas.http.wire.Json;
import io.reldas.http.wire.Problem;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Health and metrics. No label holds anything that a client chose. */
final class Monitoring {
  private final PrometheusRegistry registry = new PrometheusRegistry();
  private final Database database;
  private final GraphStore store;

  private final Histogram requests =
      Histogram.builder()
          .name("das_request_seconds")
          .help("Time taken to answer requests")
          .labelNames("method", "route", "status")
          .classicOnly()
          .withoutExemplars()
          .register(registry);

  private final Counter rows =
      Counter.builder()
          .name("das_rows_written_total")
          .help("Rows written by committed saves")
          .labelNames("operation")
          .withoutExemplars()
          .register(registry);

  Monitoring(Database database, GraphStore store) {
    this.database = database;
    this.store = store;
    GaugeWithCallback.builder()
        .name("das_pool_connections")
        .help("Database connections in use and idle, and requests waiting for one")
        .labelNames("state")
        .callback(
            gauge -> {
              gauge.call(database.usage().getActiveConnections(), "active");
              gauge.call(database.usage().getIdleConnections(), "idle");
              gauge.call(database.usage().getThreadsAwaitingConnection(), "awaited");
            })
        .register(registry);
  }

  void answered(Route route, int status, long nanos) {
    requests
        .labelValues(route.method().name(), route.path(), String.valueOf(status))
        .observe(nanos / 1e9);
  }

  void saved(ApplyResult result) {
    rows.labelValues("insert").inc(result.inserted());
    rows.labelValues("update").inc(result.updated());
    rows.labelValues("delete").inc(result.deleted());
  }

  Reply health() {
    if (!database.isAlive()) {
      throw new Problem(Problem.Kind.UNAVAILABLE, "The database does not answer");
    }
    if (!store.isAlive()) {
      throw new Problem(Problem.Kind.UNAVAILABLE, "The session store does not answer");
    }
    return Reply.of(Json.object().put("status", "ok"));
  }

  Reply metrics() {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    try {
      PrometheusTextFormatWriter.create().write(text, registry.scrape());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Reply.of(PrometheusTextFormatWriter.CONTENT_TYPE, text.toString(UTF_8));
  }
}
