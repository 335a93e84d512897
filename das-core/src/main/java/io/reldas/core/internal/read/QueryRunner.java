package io.reldas.core.internal.read;

import io.reldas.core.internal.mapping.Schemas;
import io.reldas.core.internal.session.Lease;
import io.reldas.core.internal.session.Session;
import io.reldas.core.internal.session.Source;
import io.reldas.core.internal.session.StatementFailure;
import io.reldas.core.internal.session.Transaction;
import io.reldas.graph.DataObject;
import io.reldas.graph.internal.Graph;
import io.reldas.pdo.Attribute;
import io.reldas.pdo.PdoException;
import io.reldas.pdo.PdoStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Runs a query and returns its graph, leaving no transaction or cursor of ours behind. */
public final class QueryRunner {
  private static final int FETCH_SIZE = 10_000;

  private final Session session;
  private final QuerySpec query;
  private final int timeoutSeconds;
  private final @Nullable PdoStatement prepared;

  private QueryRunner(Session session, QuerySpec query, @Nullable PdoStatement prepared) {
    this.session = session;
    this.query = query;
    this.prepared = prepared;
    this.timeoutSeconds =
        query.timeoutSeconds() > 0 ? query.timeoutSeconds() : session.settings.timeoutSeconds();
  }

  /**
   * Reads into the query's graph, or a new one.
   *
   * @param prepared the caller's statement for the query's SQL, or null
   */
  public static DataObject run(
      Source source, Schemas schemas, QuerySpec query, @Nullable PdoStatement prepared) {
    return Session.run(
        source,
        schemas,
        "The query failed",
        session -> {
          Graph into = query.target();
          Staging staging = new Staging(into == null ? schemas.newGraph(session.model()) : into);
          new QueryRunner(session, query, prepared).fill(staging);
          new Placement(staging, query.sql()).run();
          return staging.graph.root;
        });
  }

  private void fill(Staging staging) {
    Lease lease = session.lease;
    Transaction transaction =
        !lease.inCallersTransaction
                && (session.dialect.streamsInTransaction() || lease.needsCommit())
            ? Transaction.begin(lease)
            : null;
    try {
      ResultReader reader = new ResultReader(session, staging, query);
      execute(reader);
      reader.completeLossyColumns();
      if (transaction != null) {
        // As auto-commit would: the statement may have been a call that writes.
        transaction.finish();
      }
    } catch (RuntimeException | Error e) {
      if (transaction != null) {
        transaction.undo(e);
      }
      throw e;
    }
  }

  private void execute(ResultReader reader) {
    Object values = query.values();
    session.trace(
        query.sql(),
        () ->
            values instanceof Map<?, ?> named
                ? new ArrayList<>(named.values())
                : values instanceof List<?> list ? list : List.of());
    try {
      if (prepared != null) {
        readPrepared(prepared, reader);
      } else if (values != null) {
        try (PdoStatement statement = session.lease.prepare(query.sql())) {
          readPrepared(statement, reader);
        }
      } else {
        try (Statement statement = session.lease.connection.createStatement()) {
          statement.setFetchSize(FETCH_SIZE);
          if (timeoutSeconds > 0) {
            statement.setQueryTimeout(timeoutSeconds);
          }
          statement.execute(query.sql());
          reader.readAll(statement);
        }
      }
    } catch (SQLException | PdoException e) {
      throw new StatementFailure(query.sql(), e, List.of());
    }
  }

  @SuppressWarnings("unchecked") // Query admits only text as a name.
  private void readPrepared(PdoStatement statement, ResultReader reader) throws SQLException {
    if (timeoutSeconds > 0) {
      statement.setAttribute(Attribute.QUERY_TIMEOUT, Duration.ofSeconds(timeoutSeconds));
    }
    Object values = query.values();
    Statement executed =
        values instanceof Map<?, ?> named
            ? statement.executeForJdbc((Map<String, ?>) named, FETCH_SIZE)
            : statement.executeForJdbc(
                values instanceof List<?> list ? list : List.of(), FETCH_SIZE);
    try {
      reader.readAll(executed);
    } finally {
      statement.closeCursor();
    }
  }
}
