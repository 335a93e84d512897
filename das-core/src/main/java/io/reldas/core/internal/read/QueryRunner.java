package io.reldas.core.internal.read;

import io.reldas.DasException;
import io.reldas.core.RowLimitException;
import io.reldas.core.internal.engine.Capability;
import io.reldas.core.internal.mapping.Schemas;
import io.reldas.core.internal.session.Lease;
import io.reldas.core.internal.session.Session;
import io.reldas.core.internal.session.Source;
import io.reldas.core.internal.session.StatementFailure;
import io.reldas.core.internal.session.Transaction;
import io.reldas.core.internal.sql.Statements;
import io.reldas.graph.DataObject;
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
 * <p>Anything but a plain query may write, so it runs in a transaction or savepoint that is kept
 * only once its result has been accepted.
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
  private final Statements statements;
  private final long maxRows;
  private final QuerySpec query;
  private final int timeoutSeconds;
  private final @Nullable PdoStatement prepared;

  private QueryRunner(
      Session session, Schemas schemas, QuerySpec query, @Nullable PdoStatement prepared) {
    this.session = session;
    this.schemas = schemas;
    this.known = KnownQuery.of(session, query.sql());
    this.statements = known.text(session).statements();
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
        session -> new QueryRunner(session, schemas, query, prepared).read().apply());
  }

  private Placement read() {
    // Some engines commit a CREATE or DROP at once, so no rollback could take it back.
    if (statements.giveNoRows()) {
      throw new DasException(ResultReader.NO_RESULT, query.sql(), null);
    }
    Lease lease = session.lease;
    boolean plain = statements.isPlainQuery();
    if (!plain || !query.isRepeatable()) {
      session.confirmContext();
    }
    boolean autoCommit = !lease.inCallersTransaction && !lease.needsCommit();
    // Matching a new result may ask the catalog, whose auto-commit would close that result.
    boolean needsTransaction =
        session.engine.has(Capability.STREAMS_ONLY_IN_TRANSACTION)
            || (known.layout == null && !session.engine.has(Capability.KEEPS_RESULTS_OPEN));
    if (plain && (lease.inCallersTransaction || (autoCommit && !needsTransaction))) {
      return stage(0);
    }
    if (plain && autoCommit && query.isRepeatable() && known.isSmallAndInert(session, statements)) {
      try {
        return stage(FETCH_SIZE);
      } catch (RowLimitException e) {
        known.ran(false);
        if (maxRows <= FETCH_SIZE) {
          throw e;
        }
      }
    }
    try {
      return stageInTransaction();
    } catch (StatementFailure e) {
      if (!session.engine.isOutdatedStatement(e.error) || !query.isRepeatable()) {
        throw e;
      }
      return stageInTransaction();
    }
  }

  private Placement stageInTransaction() {
    Transaction transaction = Transaction.begin(session.lease);
    try {
      Placement placement = stage(0);
      // As auto-commit would: the statement may have been a call that writes.
      transaction.finish();
      return placement;
    } catch (RuntimeException | Error e) {
      transaction.undo(e);
      if (statements.hasCommit() && (e instanceof DasException || e instanceof StatementFailure)) {
        String cause = String.valueOf(e.getMessage()).replace(ResultReader.NOTHING_WRITTEN, "");
        throw new DasException(
            "The query failed, but its text has a COMMIT, so what it wrote before that may be"
                + " stored: "
                + cause,
            query.sql(),
            e instanceof StatementFailure failure ? failure.error : e);
      }
      throw e;
    }
  }

  /**
   * Runs the query, of which the server sends one row more than {@code cutOff} at most; 0 for all.
   */
  private Placement stage(int cutOff) {
    ResultReader reader =
        new ResultReader(
            session, schemas, query, cutOff == 0 ? maxRows : Math.min(maxRows, cutOff));
    execute(reader, cutOff == 0 ? 0 : cutOff + 1);
    Staging staging = reader.finish();
    if (session.engine.has(Capability.STREAMS_ONLY_IN_TRANSACTION)) {
      known.ran(reader.rows() <= SMALL_RESULT && reader.isSelfContained());
    }
    return new Placement(staging, query.sql());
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
        // A kept plan fails once a star has more columns, and that would end the caller's
        // transaction.
        boolean afresh =
            session.lease.inCallersTransaction
                && session.engine.has(Capability.KEEPS_OUTDATED_STATEMENTS)
                && statements.isPlainQuery()
                && statements.hasStar();
        try (PdoStatement statement =
            afresh
                ? session.lease.prepareAfresh(query.sql())
                : session.lease.prepare(query.sql())) {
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
