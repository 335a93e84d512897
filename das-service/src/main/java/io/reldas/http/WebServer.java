package io.reldas.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpResponseException;
import io.reldas.DasException;
import io.reldas.http.security.Authenticator;
import io.reldas.http.security.Caller;
import io.reldas.http.security.SiteGuard;
import io.reldas.http.settings.Settings;
import io.reldas.http.wire.Json;
import io.reldas.http.wire.Problem;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Javalin around the routes: the guards before each, and a problem document for every failure. */
final class WebServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);

  private static final Map<String, String> HEADERS =
      Map.of(
          "Content-Security-Policy",
          "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src"
              + " 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
              + " require-trusted-types-for 'script'; trusted-types 'none'",
          "X-Content-Type-Options",
          "nosniff",
          "Cross-Origin-Resource-Policy",
          "same-origin",
          "Referrer-Policy",
          "same-origin",
          "Cache-Control",
          "no-store");

  private final Settings settings;
  private final SiteGuard guard;
  private final Authenticator authenticator;
  private final Monitoring monitoring;
  private final List<Route> routes;
  private final Javalin javalin;

  WebServer(
      Settings settings,
      SiteGuard guard,
      Authenticator authenticator,
      Monitoring monitoring,
      List<Route> routes) {
    this.settings = settings;
    this.guard = guard;
    this.authenticator = authenticator;
    this.monitoring = monitoring;
    this.routes = routes;
    this.javalin = Javalin.create(this::configure);
  }

  /** Starts to listen, and returns the port. */
  int listen(InetAddress address) {
    try {
      javalin.start(address.getHostAddress(), settings.port());
    } catch (io.javalin.util.JavalinException e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw new DasException(
          "Cannot listen on "
              + settings.host()
              + ", port "
              + settings.port()
              + ": "
              + cause.getMessage(),
          e);
    }
    // Set only now, as a server that failed to start cannot be stopped gracefully.
    javalin.jettyServer().server().setStopTimeout(settings.limits().queryTime().toMillis());
    return javalin.port();
  }

  /** Takes no more requests, and lets those in progress finish. */
  @Override
  public void close() {
    javalin.stop();
  }

  private void configure(JavalinConfig config) {
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.startup.startupWatcherEnabled = false;
    config.http.prefer405over404 = true;
    config.http.compressionStrategy = CompressionStrategy.NONE;
    config.jetty.modifyServer(server -> server.setErrorHandler(new EarlyRefusals()));
    config.routes.before(http -> HEADERS.forEach(http::header));
    for (Route route : routes) {
      config.routes.addHttpHandler(route.method(), route.path(), http -> answer(route, http));
      if (route.method().equals(HandlerType.GET)) {
        // Left alone, Javalin answers any HEAD with 200.
        config.routes.head(route.path(), http -> answer(route, http));
      }
    }
    config.routes.exception(HttpResponseException.class, (e, http) -> unrouted(e).send(http));
  }

  private void answer(Route route, Context http) {
    long start = System.nanoTime();
    Reply reply;
    try {
      if (route.access() != Route.Access.PROBE) {
        guard.check(http.header("Host"), http.header("Origin"));
      }
      Caller caller =
          route.access() == Route.Access.CALLER
              ? authenticator.identify(http.header("Authorization"))
              : null;
      reply = route.handler().apply(new Request(http, settings.limits(), caller));
    } catch (RuntimeException e) {
      Problem problem =
          e instanceof Problem known
              ? known
              : new Problem(Problem.Kind.INTERNAL, "The service's log has the cause", e);
      if (problem.getCause() != null) {
        LOG.warn("{} {} failed", route.method().name(), route.path(), problem);
      }
      reply = Reply.of(problem);
    }
    monitoring.answered(route, reply.status(), System.nanoTime() - start);
    reply.send(http);
  }

  private static Reply unrouted(HttpResponseException refusal) {
    if (refusal.getStatus() != Problem.Kind.METHOD_NOT_ALLOWED.status()) {
      return Reply.of(
          new Problem(Problem.Kind.NOT_FOUND, "There is no such route; /openapi.json lists them"));
    }
    String methods = String.join(", ", refusal.getDetails().values());
    return Reply.of(new Problem(Problem.Kind.METHOD_NOT_ALLOWED, "This route takes " + methods))
        .header("Allow", methods);
  }

  /** What Jetty refuses itself: a malformed request, or any request while it shuts down. */
  private static final class EarlyRefusals extends ErrorHandler {
    @Override
    public boolean handle(
        org.eclipse.jetty.server.Request request, Response response, Callback callback) {
      int status = response.getStatus();
      ObjectNode problem =
          Json.object()
              .put("type", "about:blank")
              .put("title", org.eclipse.jetty.http.HttpStatus.getMessage(status))
              .put("status", status);
      response.getHeaders().put(HttpHeader.CONTENT_TYPE, "application/problem+json");
      response.write(true, ByteBuffer.wrap(Json.write(problem).getBytes(UTF_8)), callback);
      return true;
    }
  }
}
