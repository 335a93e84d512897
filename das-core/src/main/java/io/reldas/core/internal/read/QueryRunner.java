package io.reldas.core.internal.read;

import io.reldas.core.RowLimitException;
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

/**
 * Runs a query and returns its graph, leaving no transaction or cursor of ours behind.
 *
 * <p>PostgreSQL streams only in a transaction, whose COMMIT is a second round trip. So a query that
 * cannot write and has always been small runs in auto-commit, cut off at one fetch of rows. If it
 * turns out longer, those rows are dropped and it runs again as a stream.
 */
public final class QueryRunner {
  private static final int FETCH_SIZE = 10_000;
  private static final int SMALL_RESULT = 1_000;

  private final Session session;
  private final Schemas schemas;
  private final KnownQuery known;
  private final long maxRows;
  private final QuerySpec query;
  private final int timeoutSeconds;
  private final @Nullable PdoStatement prepared;

  private QueryRunner(
      Session session, Schemas schemas, QuerySpec query, @Nullable PdoStatement prepared) {
    this.session = session;
    this.schemas = schemas;
    this.known = session.noteOn(query.sql(), KnownQuery.class, KnownQuery::new);
    this.maxRows = query.maxRows() > 0 ? query.maxRows() : session.settings.maxRows();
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
          Staging staging = new QueryRunner(session, schemas, query, prepared).read();
          new Placement(staging, query.sql()).run();
          return staging.graph.root;
        });
  }

  private Staging read() {
    Lease lease = session.lease;
    if (lease.inCallersTransaction) {
      return stage(0);
    }
    boolean autoCommit = !lease.needsCommit();
    if (autoCommit && !session.dialect.streamsInTransaction()) {
      return stage(0);
    }
    if (autoCommit && Repeatable.value(query.values()) && known.isSmallAndRepeatable(session)) {
      try {
        return stage(FETCH_SIZE);
      } catch (RowLimitException e) {
        known.ran(false);
        if (maxRows <= FETCH_SIZE) {
          throw e;
        }
      }
    }
    return stageInTransaction();
  }

  private Staging stageInTransaction() {
    Transaction transaction = Transaction.begin(session.lease);
    try {
      Staging staging = stage(0);
      // As auto-commit would: the statement may have been a call that writes.
      transaction.finish();
      return staging;
    } catch (RuntimeException | Error e) {
      transaction.undo(e);
      throw e;
    }
  }

  /**
   * Runs the query, of which the server sends one row more than {@code cutOff} at most; 0 for all.
   */
  private Staging stage(int cutOff) {
    Graph into = query.target();
    Staging staging =
        new Staging(into == null ? schemas.newGraph(session.model()) : into, into == null);
    ResultReader reader =
        new ResultReader(
            session, staging, query, known, cutOff == 0 ? maxRows : Math.min(maxRows, cutOff));
    execute(reader, cutOff == 0 ? 0 : cutOff + 1);
    reader.completeLossyColumns();
    if (session.dialect.streamsInTransaction()) {
      known.ran(reader.rows() <= SMALL_RESULT && reader.isSelfContained());
    }
    return staging;
  }

  private void execute(ResultReader reader, int rowsToSend) {
    Object values = query.values();
    session.trace(
        query.sql(),
        () ->
            values instanceof Map<?, ?> named
                ? new ArrayList<>(named.values())
                : values instanceof List<?> list ? list : List.of());
    try {
      if (prepared != null) {
        readPrepared(prepared, reader, rowsToSend);
      } else if (values != null) {
        try (PdoStatement statement = session.lease.prepare(query.sql())) {
          readPrepared(statement, reader, rowsToSend);
        }
      } else {
        try (Statement statement = session.lease.connection.createStatement()) {
          statement.setFetchSize(FETCH_SIZE);
          if (rowsToSend > 0) {
            statement.setMaxRows(rowsToSend);
          }
          session.limit(statement, timeoutSeconds);
          statement.execute(query.sql());
          reader.readAll(statement);
        }
      }
    } catch (SQLException | PdoException e) {
      throw new StatementFailure(query.sql(), e, List.of());
    }
  }

  /** A statement's own time-out stands. One that has none gets ours, for this execution only. */
  private void readPrepared(PdoStatement statement, ResultReader reader, int rowsToSend)
      throws SQLException {
    if (timeoutSeconds == 0
        || !statement.getAttribute(Attribute.QUERY_TIMEOUT).orElse(Duration.ZERO).isZero()) {
      readResults(statement, reader, rowsToSend);
      return;
    }
    statement.setAttribute(Attribute.QUERY_TIMEOUT, Duration.ofSeconds(timeoutSeconds));
    try {
      readResults(statement, reader, rowsToSend);
    } finally {
      statement.setAttribute(Attribute.QUERY_TIMEOUT, Duration.ZERO);
    }
  }

  @SuppressWarnings("unchecked") // Query admits only text as a name.
  private void readResults(PdoStatement statement, ResultReader reader, int rowsToSend)
      throws SQLException {
    Object values = query.values();
    Statement executed =
        values instanceof Map<?, ?> named
            ? statement.executeForJdbc((Map<String, ?>) named, FETCH_SIZE, rowsToSend)
            : statement.executeForJdbc(
                values instanceof List<?> list ? list : List.of(), FETCH_SIZE, rowsToSend);
    try {
      reader.readAll(executed);
    } finally {
      statement.closeCursor();
    }
  }
}
