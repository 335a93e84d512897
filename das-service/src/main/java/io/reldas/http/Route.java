package io.reldas.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.javalin.http.HandlerType;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.function.Function;

/** One operation of the service. */
record Route(HandlerType method, String path, Access access, Function<Request, Reply> handler) {
  /** Who may use a route. */
  enum Access {
    /** Anyone, under any host name: a balancer asks by address. */
    PROBE,
    /** Anyone who passes the site guard. */
    PUBLIC,
    /** A known caller. */
    CALLER
  }

  static Route of(HandlerType method, String path, Function<Request, Reply> handler) {
    return new Route(method, path, Access.CALLER, handler);
  }

  /** A file from the jar. */
  static Route file(String path, String resource, String contentType) {
    Reply reply = Reply.of(contentType, resource(resource));
    return new Route(HandlerType.GET, path, Access.PUBLIC, request -> reply);
  }

  /** The content of a file beside this class. */
  static String resource(String name) {
    try (InputStream in = Route.class.getResourceAsStream(name)) {
      return new String(requireNonNull(in, name).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
