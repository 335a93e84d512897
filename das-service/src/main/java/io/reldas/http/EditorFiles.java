package io.reldas.http;

import java.util.ArrayList;
import java.util.List;

/** The editor's page, and all that it loads. */
final class EditorFiles {
  private static final List<String> SCRIPTS =
      List.of(
          "api",
          "cells",
          "conflicts",
          "diagram",
          "dialogs",
          "dom",
          "exact",
          "grid",
          "layout",
          "lines",
          "main",
          "pending",
          "session",
          "tree");

  private static final List<String> STYLES = List.of("base", "diagram", "dialogs", "frame", "grid");

  private EditorFiles() {}

  static List<Route> routes() {
    List<Route> routes = new ArrayList<>();
    routes.add(Route.file("/", "editor/index.html", "text/html; charset=utf-8"));
    STYLES.forEach(name -> routes.add(file(name + ".css", "text/css; charset=utf-8")));
    routes.add(file("icon.svg", "image/svg+xml"));
    SCRIPTS.forEach(name -> routes.add(file(name + ".js", "text/javascript; charset=utf-8")));
    return routes;
  }

  private static Route file(String name, String contentType) {
    return Route.file("/editor/" + name, "editor/" + name, contentType);
  }
}
