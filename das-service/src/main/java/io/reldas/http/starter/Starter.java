package io.reldas.http.starter;

import io.reldas.DasException;
import io.reldas.metadata.Metadata;
import io.reldas.metadata.Table;
import io.reldas.pdo.Pdo;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.Yaml;

/** A model and settings that put every table of a database in a view. It only reads. */
public final class Starter {
  private static final String HEADING =
      """
      # Written by `das init`. Serve it with `das serve --config FILE`.
      # The password comes from DAS_PASSWORD. With `receipts: true` the service creates the table
      # das_receipt, by which it finishes a save that a crash or a lost connection cut short.
      """;

  private final Metadata model;
  private final Map<String, Object> views = new LinkedHashMap<>();

  /**
   * Reads the catalog.
   *
   * @param containments each {@code parent>child}; with none, they are guessed
   * @throws DasException if the database has no table that can be used
   */
  public Starter(Pdo pdo, List<String> containments, boolean writable) {
    try {
      Connection connection = pdo.connection();
      List<String> chosen =
          containments.isEmpty()
              ? Nesting.guess(Metadata.introspect(connection), pdo)
              : containments;
      model = Metadata.introspect(connection, null, chosen.toArray(String[]::new));
      for (Table table : model.tables()) {
        if (model.containments().stream()
            .noneMatch(nest -> nest.child().equals(table) && !nest.parent().equals(table))) {
          String name = table.typeName().replaceAll("[^\\p{L}\\d_]", "_");
          String free = name;
          for (int suffix = 2; views.containsKey(free); suffix++) {
            free = name + "_" + suffix;
          }
          views.put(free, new TreeView(pdo, model, table).settings(writable));
        }
      }
    } catch (SQLException e) {
      throw new DasException("Cannot read the database: " + e.getMessage(), e);
    }
  }

  public Metadata model() {
    return model;
  }

  public Set<String> viewNames() {
    return views.keySet();
  }

  /** The text of a settings file with these {@code database} entries and this model file. */
  public String settings(Map<String, Object> database, String modelFile) {
    Map<String, Object> settings = new LinkedHashMap<>();
    settings.put("database", database);
    settings.put("model", modelFile);
    settings.put("views", views);
    DumperOptions options = new DumperOptions();
    options.setDefaultFlowStyle(DumperOptions.FlowStyle.BLOCK);
    options.setIndicatorIndent(2);
    options.setIndentWithIndicator(true);
    options.setWidth(100);
    return HEADING + new Yaml(options).dump(settings);
  }
}
