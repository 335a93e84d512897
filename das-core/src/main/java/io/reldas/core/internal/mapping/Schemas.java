package io.reldas.core.internal.mapping;

import io.reldas.DasException;
import io.reldas.core.internal.Settings;
import io.reldas.core.internal.dialect.Dialects;
import io.reldas.core.internal.dialect.SqlDialect;
import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.Model;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.Column;
import io.reldas.metadata.Metadata;
import io.reldas.metadata.internal.Names;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A service's model, and its cached view of each database that it has been given a connection to.
 */
public final class Schemas {
  /** Beyond this many databases the cache starts afresh. */
  private static final int MAX_DATABASES = 256;

  public final Settings settings;
  private final Metadata metadata;
  private final Map<String, Schema> byDatabase = new ConcurrentHashMap<>();
  private volatile @Nullable Model model;

  /**
   * Checks the settings against the metadata, now if that is complete and otherwise on first use.
   */
  public Schemas(Metadata metadata, Settings settings) {
    this.metadata = metadata;
    this.settings = settings;
    this.model = metadata.isComplete() ? checked(new Model(metadata), settings) : null;
  }

  /** The model; for incomplete metadata, that of the database last used. */
  public Model model() {
    Model known = model;
    if (known == null) {
      throw new DasException(
          "This metadata leaves its tables to the database, and none has been seen yet. Run a query"
              + " first, or build the service with metadata.resolve(connection)");
    }
    return known;
  }

  /** An empty graph, whose converted columns take their properties' types from the start. */
  public Graph newGraph(Model graphModel) {
    Graph graph = new Graph(graphModel);
    for (NodeType type : settings.converters().isEmpty() ? List.<NodeType>of() : graphModel.types) {
      for (int slot = 0; slot < type.width; slot++) {
        Conversion conversion = Conversion.of(settings, type, slot);
        if (conversion != null) {
          graph.extent(type).traits[slot] = conversion.traits();
        }
      }
    }
    return graph;
  }

  /** The view of a connection's database; {@code fresh} discards what was known of it. */
  public Schema of(Connection connection, boolean fresh) {
    try {
      DatabaseMetaData database = connection.getMetaData();
      SqlDialect dialect = Dialects.of(database);
      String key = database.getURL() + "\n" + dialect.catalogVersion(connection);
      Schema schema = byDatabase.get(key);
      if (schema == null
          || fresh
          || System.nanoTime() - schema.bornAt > settings.catalogLifetime().toNanos()) {
        schema = new Schema(modelFor(connection, schema), dialect, settings);
        if (byDatabase.size() >= MAX_DATABASES) {
          byDatabase.clear();
        }
        byDatabase.put(key, schema);
      }
      return schema;
    } catch (SQLException e) {
      throw new DasException("Cannot use the connection: " + e.getMessage(), e);
    }
  }

  private Model modelFor(Connection connection, @Nullable Schema stale) {
    if (metadata.isComplete()) {
      return model();
    }
    Model resolved =
        stale != null ? stale.model : checked(new Model(metadata.resolve(connection)), settings);
    model = resolved;
    return resolved;
  }

  private static Model checked(Model model, Settings settings) {
    if (settings.converters().isEmpty()) {
      return model;
    }
    List<String> convertible = new ArrayList<>();
    for (NodeType type : model.types) {
      for (Column column : type.table().columns()) {
        if (!type.isKey(column.index())
            && type.links.stream().noneMatch(link -> link.covers(column.index()))) {
          convertible.add(Settings.converterKey(type.getName() + "." + column.propertyName()));
        }
      }
    }
    for (String property : settings.converters().keySet()) {
      if (!convertible.contains(property)) {
        throw new DasException(
            "A converter needs a type.property that is no part of a primary or foreign key, not "
                + Values.describe(property)
                + Names.nearest(property, convertible)
                    .map(nearest -> "; did you mean '" + nearest + "'?")
                    .orElse(""));
      }
    }
    return model;
  }
}
