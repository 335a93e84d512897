package io.reldas.core.internal.read;

import io.reldas.DasException;
import io.reldas.core.internal.engine.Capability;
import io.reldas.core.internal.session.Session;
import io.reldas.core.internal.sql.Provenance;
import io.reldas.core.internal.sql.Statements;
import io.reldas.core.internal.sql.TableRef;
import io.reldas.core.internal.sql.Tables;
import io.reldas.metadata.internal.catalog.Catalog;
import io.reldas.metadata.internal.catalog.TableFacts;
import io.reldas.metadata.internal.catalog.TableName;
import io.reldas.pdo.driver.Syntax;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What the text of a query says, read against one catalog. Immutable.
 *
 * @param views what the definitions say of the views that it reads, directly or through others; one
 *     that cannot be had is left out
 * @param tablesAsked the names that were looked up, whether or not the database has them
 */
record QueryText(
    Set<Syntax> syntax,
    Statements statements,
    Provenance provenance,
    Map<TableName, Provenance> views,
    Set<TableName> tablesAsked) {
  private static final Logger LOG = LoggerFactory.getLogger(QueryText.class);

  /** Reads a text. To be done before it runs, as a query in between can stop a result streaming. */
  static QueryText read(Session session, String sql, Set<Syntax> syntax) {
    Statements statements = new Statements(sql, syntax);
    SessionTables tables = new SessionTables(session);
    Provenance provenance = Provenance.of(statements, tables);
    // The model may spell the same tables otherwise, and those names will be looked up too.
    provenance.tables().forEach(new ModelTables(session, session.model())::typeOf);
    Map<TableName, Provenance> views = new HashMap<>();
    tables.readViews(provenance, syntax, views);
    return new QueryText(
        syntax, statements, provenance, Map.copyOf(views), Set.copyOf(tables.asked));
  }

  /** The same for a result that a routine gave, whose own query cannot be seen. */
  QueryText hidden() {
    return new QueryText(syntax, statements, Provenance.UNKNOWN, Map.of(), Set.of());
  }

  private static final class SessionTables implements Tables {
    final Set<TableName> asked = new HashSet<>();
    private final Session session;
    private final UnaryOperator<String> folding;

    SessionTables(Session session) {
      this.session = session;
      try {
        this.folding = Catalog.folding(session.lease.connection.getMetaData());
      } catch (SQLException e) {
        throw new DasException("Cannot use the connection: " + e.getMessage(), e);
      }
    }

    @Override
    public Optional<TableFacts> describe(@Nullable String schema, String name) {
      TableName table = new TableName(schema, name);
      try {
        Optional<TableFacts> facts = session.describeForQuery(table);
        asked.add(table);
        return facts;
      } catch (DasException e) {
        // If the query fails too, its own error says more.
        LOG.debug("The catalog did not describe {}, so its columns count as unknown", table, e);
        return Optional.empty();
      }
    }

    void readViews(Provenance query, Set<Syntax> syntax, Map<TableName, Provenance> views) {
      for (TableRef table : query.tables()) {
        TableName name = table.facts.identity();
        String sql = table.facts.view() && !views.containsKey(name) ? definition(name) : null;
        if (sql != null) {
          Provenance view = Provenance.of(new Statements(sql, syntax), this);
          views.put(name, view);
          readViews(view, syntax, views);
        }
      }
    }

    private @Nullable String definition(TableName view) {
      try {
        return Catalog.of(session.lease.connection).viewQuery(view);
      } catch (SQLException e) {
        LOG.debug("The catalog did not give the query of the view {}", view, e);
        return null;
      }
    }

    @Override
    public String fold(String name) {
      return folding.apply(name);
    }

    @Override
    public boolean listsRightSideFirst() {
      return session.engine.has(Capability.LISTS_RIGHT_SIDE_FIRST);
    }
  }
}
