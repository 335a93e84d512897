package io.reldas.core.internal.session;

import io.reldas.DasException;
import io.reldas.core.internal.DasSettings;
import io.reldas.core.internal.engine.Capability;
import io.reldas.core.internal.engine.Engine;
import io.reldas.core.internal.mapping.Caches;
import io.reldas.core.internal.mapping.Schema;
import io.reldas.core.internal.mapping.Schemas;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.Model;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.internal.catalog.TableFacts;
import io.reldas.metadata.internal.catalog.TableName;
import io.reldas.pdo.PdoException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A connection with what is known of its database: what reading, planning and writing work through.
 *
 * <p>What is known depends on the connection's context, such as its search path. Where asking for
 * that costs a round trip, a session may begin by presuming the only context met so far. Its first
 * statement then proves the presumption, by a {@link #contextCondition} or by the tables that its
 * result names. Any other use of the connection asks first, and may throw {@link ContextChanged}.
 */
public final class Session {
  private static final Logger SQL = LoggerFactory.getLogger("io.reldas.sql");

  public final Lease lease;
  public final DasSettings settings;
  public final Engine engine;

  private final Schemas schemas;
  private Schema schema;
  private final Set<NodeType> withHeirs = new HashSet<>();
  private boolean presuming;
  private boolean refreshed;
  private int statements;

  /** A session on a leased connection, which may presume its context. */
  public Session(Lease lease, Schemas schemas) {
    this.lease = lease;
    this.schemas = schemas;
    this.settings = schemas.settings;
    Schema presumed = schemas.presumed(lease.connection);
    this.presuming = presumed != null;
    this.schema = presumed != null ? presumed : schemas.of(lease.connection, false);
    this.engine = schema.engine;
  }

  /** Does work on a connection from a source; {@code context} begins the message of a failure. */
  public static <T> T run(
      Source source, Schemas schemas, String context, Function<Session, T> work) {
    try (Lease lease = source.open()) {
      try {
        Session session = new Session(lease, schemas);
        return session.inRightContext(() -> work.apply(session));
      } catch (StatementFailure e) {
        throw e.explain(DatabaseErrors.kindOf(e.error, lease.connection), context);
      } catch (PdoException e) {
        throw DatabaseErrors.classified(
            new DasException(context + ": " + e.getMessage(), e), lease.connection);
      } catch (DasException e) {
        throw DatabaseErrors.classified(e, lease.connection);
      }
    } catch (PdoException e) {
      throw DatabaseErrors.unusable(e);
    }
  }

  /**
   * Does work that undoes itself on failure. It starts again if the context was presumed wrongly,
   * which any failure may be the sign of.
   */
  public <T> T inRightContext(Supplier<T> work) {
    try {
      return work.get();
    } catch (ContextChanged e) {
      return work.get();
    } catch (DasException | StatementFailure e) {
      if (!presuming || !provesOtherContext(e)) {
        throw e;
      }
      return work.get();
    }
  }

  private boolean provesOtherContext(RuntimeException failure) {
    try {
      return switchContext();
    } catch (DasException unusable) {
      failure.addSuppressed(unusable);
      return false;
    }
  }

  /**
   * Asks for the connection's context, unless it is known.
   *
   * @throws ContextChanged if another was presumed
   */
  public void confirmContext() {
    if (presuming && switchContext()) {
      throw new ContextChanged();
    }
  }

  private boolean switchContext() {
    Schema actual = schemas.of(lease.connection, false);
    presuming = false;
    if (actual.context.equals(schema.context)) {
      return false;
    }
    schema = actual;
    return true;
  }

  /** A condition that is true only in the presumed context; null if the context is known. */
  public @Nullable String contextCondition() {
    return presuming ? engine.contextCondition(schema.context) : null;
  }

  /** Notes that a statement has shown the presumed context to be right. */
  public void contextProven() {
    presuming = false;
  }

  private Connection confirmedConnection() {
    confirmContext();
    return lease.connection;
  }

  /** The service's model for this database. */
  public Model model() {
    return schema.model;
  }

  /** A type against its table. */
  public TableMapping map(NodeType type) {
    return map(type, withHeirs.contains(type));
  }

  /** The same, saying whether the rows of tables that inherit from it count as its own. */
  public TableMapping map(NodeType type, boolean heirs) {
    return schema.map(this::confirmedConnection, type, heirs);
  }

  /** Whether {@link #includeInheritingTablesOf} has met rows of inheriting tables. */
  public boolean reachesHeirs() {
    return !withHeirs.isEmpty();
  }

  /**
   * Makes {@link #map} include <em>heirs</em>, the tables under PostgreSQL's INHERITS, for each
   * type of which the graph holds such rows.
   */
  public void includeInheritingTablesOf(Graph graph) {
    graph.inHeirTables().forEach(node -> withHeirs.add(node.type()));
  }

  /** A type's mapping, or null if it has no table or the service's metadata no longer fits it. */
  public @Nullable TableMapping mapIfPossible(NodeType type) {
    try {
      return map(type);
    } catch (DasException e) {
      if (e.getCause() instanceof SQLException) {
        throw e;
      }
      return null;
    }
  }

  /** A type's mapping if the catalog has already been read for it. */
  public @Nullable TableMapping cachedMapping(NodeType type) {
    return schema.cached(type);
  }

  /** What other packages keep about this database, for as long as its catalog is kept. */
  public Caches caches() {
    return schema.caches;
  }

  /** A table's facts, if the database has it. */
  public Optional<TableFacts> describe(@Nullable String schemaName, String table) {
    return schema.describe(this::confirmedConnection, new TableName(schemaName, table));
  }

  /** The same, for reading a query. */
  public Optional<TableFacts> describeForQuery(TableName name) {
    return schema.describeForQuery(this::confirmedConnection, name);
  }

  /** Forgets the cached catalog if one of these tables has changed, and says whether it did. */
  public boolean refreshIfChanged(Collection<TableName> tables) {
    return !refreshed
        && tables.stream().anyMatch(table -> schema.isStale(confirmedConnection(), table))
        && refreshCatalog();
  }

  /** Brings a model that comes from the database up to date, and says whether it was behind. */
  public boolean followCatalog() {
    Schema before = schema;
    schema = schemas.followCatalog(this::confirmedConnection, before);
    return schema != before;
  }

  /**
   * Forgets the cached catalog, once in a session.
   *
   * @return false if that had been done already
   */
  public boolean refreshCatalog() {
    if (refreshed) {
      return false;
    }
    confirmContext();
    refreshed = true;
    schema = schemas.of(lease.connection, true);
    return true;
  }

  /** Does work that relies on the catalog, again with a fresh one if it is refused. */
  public <T> T withCatalog(Supplier<T> work) {
    while (true) {
      try {
        return work.get();
      } catch (DasException e) {
        if (e.getCause() instanceof SQLException || !(refreshCatalog() || followCatalog())) {
          throw e;
        }
      }
    }
  }

  /**
   * Whether only a locking read sees the latest rows, since the caller's transaction may be old.
   */
  public boolean readsOldSnapshot() {
    return lease.inCallersTransaction && engine.has(Capability.READS_BEHIND_WRITES);
  }

  /** Counts and logs a statement that is about to run. */
  public void trace(String sql, Supplier<? extends List<?>> values) {
    statements++;
    if (SQL.isDebugEnabled()) {
      String line = sql.replaceAll("\\s*\\R\\s*", " ");
      if (settings.traceValues()) {
        SQL.debug("{} -- {}", line, values.get().stream().map(Values::describe).toList());
      } else {
        SQL.debug("{}", line);
      }
    }
  }

  /**
   * Prepares a statement of ours, which is to return the named generated columns if there are any.
   */
  public PreparedStatement prepare(String sql, String... generatedColumns) throws SQLException {
    confirmContext();
    return prepareInAnyContext(sql, generatedColumns);
  }

  /**
   * The same for a statement that has the {@link #contextCondition}, or rests on no cached fact.
   */
  public PreparedStatement prepareInAnyContext(String sql, String... generatedColumns)
      throws SQLException {
    PreparedStatement statement =
        generatedColumns.length == 0
            ? lease.connection.prepareStatement(sql)
            : lease.connection.prepareStatement(sql, generatedColumns);
    try {
      limit(statement, settings.timeoutSeconds());
    } catch (SQLException e) {
      try (statement) {
        throw e;
      }
    }
    return statement;
  }

  /** Gives a statement a time-out, unless it is 0, that does not outlast the lease. */
  public void limit(Statement statement, int seconds) throws SQLException {
    if (seconds > 0) {
      if (lease.timeoutUndo == null) {
        lease.timeoutUndo = engine.noteTimeout(lease.connection);
      }
      statement.setQueryTimeout(seconds);
    }
  }

  /** Runs a statement that has no values and no result. */
  public void execute(String sql) {
    trace(sql, List::of);
    try (PreparedStatement statement = prepare(sql)) {
      statement.execute();
    } catch (SQLException e) {
      throw new StatementFailure(sql, e, List.of());
    }
  }

  /** How many statements have been sent, transaction control aside. */
  public int statements() {
    return statements;
  }
}
