package io.reldas.cli;

import io.reldas.metadata.Metadata;
import io.reldas.pdo.Pdo;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The shape to give a model that is read from the database. */
final class ShapeOptions {
  @Option(
      names = "--root",
      paramLabel = "TABLE",
      description = "The table whose rows come first in a graph.")
  private @Nullable String root;

  @Option(
      names = "--contain",
      paramLabel = "PARENT>CHILD",
      description =
          "Nest one table in another, as in 'customer>invoice' or 'team>game(via home_id)'. May be"
              + " repeated.")
  private List<String> containments = new ArrayList<>();

  boolean isGiven() {
    return root != null || !containments.isEmpty();
  }

  Metadata introspect(Pdo pdo, Shell shell) {
    return Models.fromDatabase(
        shell,
        () -> Metadata.introspect(pdo.connection(), root, containments.toArray(String[]::new)));
  }
}
