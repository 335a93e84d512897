package io.reldas.core.internal.mapping;

import io.reldas.DasException;
import io.reldas.core.internal.DasSettings;
import io.reldas.core.internal.engine.Engine;
import io.reldas.graph.internal.Model;
import io.reldas.graph.internal.NodeType;
import io.reldas.metadata.Table;
import io.reldas.metadata.internal.Names;
import io.reldas.metadata.internal.catalog.Catalog;
import io.reldas.metadata.internal.catalog.TableFacts;
import io.reldas.metadata.internal.catalog.TableName;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one service has learnt of a database's catalog in one context, such as one tenant's schema.
 * Thread-safe; it is replaced when stale.
 */
public final class Schema {

  /** The service's model, completed from the database if the metadata left the tables to it. */
  public final Model model;

  public final Engine engine;

  /** As {@link Engine#context} gave it. */
  public final String context;

  /** What other packages have learnt of this database, such as the layouts of queries. */
  public final Caches caches = new Caches();

  final long bornAt = System.nanoTime();

  /** The tables for whose sake the model has already been completed again. */
  final Set<TableFacts> followed;

  private final DasSettings settings;
  private final Map<TableName, Optional<TableFacts>> facts = new ConcurrentHashMap<>();

  /** Kept apart, so that a query does not fix the facts that a later save will go by. */
  private final Map<TableName, Optional<TableFacts>> queried = new ConcurrentHashMap<>();

  private final Map<NodeType, TableMapping> mappings = new ConcurrentHashMap<>();
  private final Map<NodeType, TableMapping> mappingsWithHeirs = new ConcurrentHashMap<>();

  Schema(
      Model model, Set<TableFacts> followed, Engine engine, String context, DasSettings settings) {
    this.model = model;
    this.followed = followed;
    this.engine = engine;
    this.context = context;
    this.settings = settings;
  }

  /** A table's facts, if the database has it. The connection is asked for only on a miss. */
  public Optional<TableFacts> describe(Supplier<Connection> connection, TableName name) {
    return describe(connection, name, facts);
  }

  /** The same, for reading a query. */
  public Optional<TableFacts> describeForQuery(Supplier<Connection> connection, TableName name) {
    Optional<TableFacts> known = facts.get(name);
    return known != null ? known : describe(connection, name, queried);
  }

  private static Optional<TableFacts> describe(
      Supplier<Connection> connection, TableName name, Map<TableName, Optional<TableFacts>> cache) {
    Optional<TableFacts> known = cache.get(name);
    if (known == null) {
      known = read(connection.get(), name);
      cache.put(name, known);
    }
    return known;
  }

  /** Whether the database now describes a table otherwise than {@link #describeForQuery} does. */
  public boolean isStale(Connection connection, TableName name) {
    return !describeForQuery(() -> connection, name).equals(read(connection, name));
  }

  private static Optional<TableFacts> read(Connection connection, TableName name) {
    try {
      return Catalog.of(connection).describe(name.schema(), name.name());
    } catch (SQLException e) {
      throw new DasException("Cannot read the catalog entry of " + name + ": " + e.getMessage(), e);
    }
  }

  /**
   * The mapping of a type of any graph, or an error that says why there is none.
   *
   * @param withHeirs whether its statements are also to reach the tables that inherit from its own
   */
  public TableMapping map(Supplier<Connection> connection, NodeType type, boolean withHeirs) {
    Map<NodeType, TableMapping> cache = withHeirs ? mappingsWithHeirs : mappings;
    TableMapping known = cache.get(type);
    if (known != null) {
      return known;
    }
    // Even if the rules refuse the type, its facts may show that the model is behind.
    describe(connection, new TableName(type.table().schema(), type.table().name()));
    TableRules rules = new TableRules(type, model.metadata);
    TableFacts found =
        describe(connection, rules.table)
            .orElseThrow(
                () ->
                    new DasException(
                        "The database has no table "
                            + rules.table
                            + " that this connection can see; check the name, its schema and the"
                            + " user's rights"));
    return cache.computeIfAbsent(
        type, unused -> new TableMapping(type, rules, found, engine, settings, withHeirs));
  }

  /** The mapping of a type if it has been made, or null. */
  public @Nullable TableMapping cached(NodeType type) {
    return mappings.get(type);
  }

  /** The tables described so far that the model lacks, or has with other columns or types. */
  List<TableFacts> tablesAheadOfModel() {
    return Stream.concat(facts.values().stream(), queried.values().stream())
        .flatMap(Optional::stream)
        .filter(table -> !table.view() && !isInModel(table))
        .toList();
  }

  private boolean isInModel(TableFacts table) {
    List<String> columns =
        table.columns().stream()
            .map(column -> Names.fold(column.name()) + " " + column.type().valueType())
            .toList();
    return Spelling.all(model.metadata.tables(), Table::name, table.name().name()).stream()
        .anyMatch(
            known ->
                columns.equals(
                    known.columns().stream()
                        .map(column -> Names.fold(column.name()) + " " + column.type())
                        .toList()));
  }
}
