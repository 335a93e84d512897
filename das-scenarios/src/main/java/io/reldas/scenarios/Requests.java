package io.reldas.scenarios;

import io.reldas.core.RelationalDas;
import io.reldas.graph.DataObject;
import io.reldas.metadata.Metadata;
import io.reldas.pdo.Pdo;

/**
 * Reads and saves as the requests of a web application do: each on a connection of its own, with
 * the graph disconnected in between.
 */
final class Requests {
  /** Immutable and thread-safe, so one serves every graph. */
  final RelationalDas das;

  private final Stage stage;

  Requests(Stage stage, Metadata metadata) {
    this.stage = stage;
    this.das = new RelationalDas(metadata);
  }

  DataObject read(String sql, String... specifier) {
    try (Pdo pdo = stage.connect()) {
      return das.executeQuery(pdo, sql, specifier);
    }
  }

  /** Any object stands for its whole graph. */
  void save(DataObject object) {
    try (Pdo pdo = stage.connect()) {
      stage.say("Saved: " + das.applyChanges(pdo, object));
    }
  }

  static DataObject add(DataObject container, String list, String name) {
    DataObject created = container.createDataObject(list);
    created.set("name", name);
    return created;
  }
}
