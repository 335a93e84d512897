package io.reldas.core.internal.mapping;

import io.reldas.DasException;
import io.reldas.core.internal.Settings;
import io.reldas.core.internal.dialect.SqlDialect;
import io.reldas.graph.internal.Model;
import io.reldas.graph.internal.NodeType;
import io.reldas.metadata.Table;
import io.reldas.metadata.internal.catalog.Catalog;
import io.reldas.metadata.internal.catalog.TableFacts;
import io.reldas.metadata.internal.catalog.TableName;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What one service has learnt of one database's catalog. Thread-safe; it is replaced when stale.
 */
public final class Schema {
  private static final int MAX_QUERIES = 500;
  private static final int MAX_QUERY_LENGTH = 10_000;

  /** The service's model, completed from the database if the metadata left the tables to it. */
  public final Model model;

  public final SqlDialect dialect;
  final long bornAt = System.nanoTime();

  private final Settings settings;
  private final Map<TableName, Optional<TableFacts>> facts = new ConcurrentHashMap<>();
  private final Map<NodeType, TableMapping> mappings = new ConcurrentHashMap<>();

  private final BoundedCache<String, Object> queries = new BoundedCache<>(MAX_QUERIES);

  Schema(Model model, SqlDialect dialect, Settings settings) {
    this.model = model;
    this.dialect = dialect;
    this.settings = settings;
  }

  /** A table's facts, if the database has it. */
  public Optional<TableFacts> describe(
      Connection connection, @Nullable String schema, String name) {
    TableName asked = new TableName(schema, name);
    Optional<TableFacts> known = facts.get(asked);
    if (known == null) {
      try {
        known = Catalog.of(connection).describe(schema, name);
      } catch (SQLException e) {
        throw new DasException(
            "Cannot read the catalog entry of " + asked + ": " + e.getMessage(), e);
      }
      facts.put(asked, known);
    }
    return known;
  }

  /** The mapping of a type of any graph, or an error that says why there is none. */
  public TableMapping map(Connection connection, NodeType type) {
    TableMapping known = mappings.get(type);
    if (known != null) {
      return known;
    }
    TableRules rules = new TableRules(type, model.metadata);
    Table table = type.table();
    TableFacts found =
        describe(connection, table.schema(), table.name())
            .orElseThrow(
                () ->
                    new DasException(
                        "The database has no table "
                            + new TableName(table.schema(), table.name())
                            + " that this connection can see; check the name, its schema and the"
                            + " user's rights"));
    return mappings.computeIfAbsent(
        type, unused -> new TableMapping(type, rules, found, dialect, settings));
  }

  /** What is kept about a query's text. A very long text gets a new note each time. */
  public <T> T noteOn(String sql, Class<T> type, Function<String, T> maker) {
    return sql.length() > MAX_QUERY_LENGTH ? maker.apply(sql) : type.cast(queries.get(sql, maker));
  }

  /** The mapping of a type if it has been made, or null. */
  public @Nullable TableMapping cached(NodeType type) {
    return mappings.get(type);
  }
}
