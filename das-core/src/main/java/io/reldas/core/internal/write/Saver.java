package io.reldas.core.internal.write;

import static java.util.Objects.requireNonNull;

import io.reldas.DasException;
import io.reldas.core.CommitUnknownException;
import io.reldas.core.ConstraintException;
import io.reldas.core.ContentionException;
import io.reldas.core.internal.engine.Failure;
import io.reldas.core.internal.mapping.Schemas;
import io.reldas.core.internal.session.Lease;
import io.reldas.core.internal.session.Session;
import io.reldas.core.internal.session.Source;
import io.reldas.core.internal.session.StatementFailure;
import io.reldas.graph.internal.ChangeSet;
import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.Node;
import io.reldas.pdo.PdoException;
import java.sql.SQLException;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Saves a graph, trying again where the server cannot have done the work or a receipt can tell, and
 * turns what is left into the public exceptions.
 */
public final class Saver {
  private final Source source;
  private final Schemas schemas;
  private final Graph graph;
  private final boolean merging;
  private @Nullable SaveReport settled;

  /** A saver for one call. */
  public Saver(Source source, Schemas schemas, Graph graph, boolean merging) {
    this.source = source;
    this.schemas = schemas;
    this.graph = graph;
    this.merging = merging;
  }

  /** Accepts whatever of a graph's changes receipts show to be saved already. */
  public static void catchUp(Session session, Graph graph) {
    Save save = new Save(session, graph, false);
    save.settleUnanswered();
    ChangeSet changes = session.settings.receipts() ? ChangeSet.ifClosed(graph) : null;
    if (changes != null && !changes.rows.isEmpty()) {
      save.acceptIfSaved(changes);
    }
  }

  /** Writes the graph's pending changes. */
  public SaveReport save() {
    ChangeSet changes = graph.unanswered == null ? ChangeSet.of(graph) : null;
    if (changes != null && changes.rows.isEmpty()) {
      return SaveReport.NOTHING;
    }
    for (int retries = 0; ; retries++) {
      try {
        return attempt(retries == 0 ? changes : null);
      } catch (Retry retry) {
        if (retries >= schemas.settings.maxRetries() || !pause(retries)) {
          throw unlessUnknown(retry.failure);
        }
      } catch (DasException e) {
        throw unlessUnknown(e);
      }
    }
  }

  /** A failure that another attempt may get past. */
  private static final class Retry extends RuntimeException {
    private static final long serialVersionUID = 1L;
    final DasException failure;

    Retry(DasException failure) {
      super(null, null, false, false);
      this.failure = failure;
    }
  }

  private SaveReport attempt(@Nullable ChangeSet known) {
    try (Lease lease = source.open()) {
      Session session = null;
      try {
        session = new Session(lease, schemas);
        Save save = new Save(session, graph, merging);
        SaveReport earlier = save.settleUnanswered();
        settled = earlier == null ? settled : earlier;
        ChangeSet changes = known != null ? known : ChangeSet.of(graph);
        if (changes.rows.isEmpty()) {
          return settled == null ? SaveReport.NOTHING : settled;
        }
        SaveReport report = session.inRightContext(() -> save.run(changes));
        return settled == null ? report : settled.then(report);
      } catch (StatementFailure e) {
        throw explain(e, requireNonNull(session));
      } catch (CommitUnknownException e) {
        throw graph.unanswered != null && source.reconnects() ? new Retry(e) : e;
      } catch (DasException e) {
        boolean dead =
            e.getCause() instanceof SQLException && source.reconnects() && !lease.isAlive();
        throw dead ? new Retry(e) : e;
      }
    } catch (PdoException e) {
      DasException failure = new DasException("Cannot use the connection: " + e.getMessage(), e);
      throw source.reconnects() ? new Retry(failure) : failure;
    }
  }

  private RuntimeException explain(StatementFailure e, Session session) {
    Node object = e.nodes.size() == 1 ? e.nodes.get(0) : null;
    boolean ours = !session.lease.inCallersTransaction;
    Failure kind = session.engine.classify(e.error);
    if (kind == Failure.UNIQUE || kind == Failure.CONSTRAINT) {
      return e.withSuppressed(
          new ConstraintException(session.engine.constraintName(e.error), object, e.sql, e.error));
    }
    if (kind == Failure.CONTENTION) {
      session.lease.reportFailure(e.error);
      ContentionException contention =
          e.withSuppressed(new ContentionException(!ours, e.sql, e.error));
      return ours ? new Retry(contention) : contention;
    }
    DasException failure =
        e.explain(
            object == null
                ? "Nothing was saved"
                : "Nothing was saved, because the database refused " + object);
    return ours && source.reconnects() && (kind == Failure.CONNECTION || !session.lease.isAlive())
        ? new Retry(failure)
        : failure;
  }

  /** While an earlier commit is unsettled, no failure may suggest that nothing was saved. */
  private DasException unlessUnknown(DasException failure) {
    return graph.unanswered == null || failure instanceof CommitUnknownException
        ? failure
        : new CommitUnknownException(true, failure);
  }

  /** Waits a little, at random so that rivals part; false if the thread is interrupted. */
  private static boolean pause(int retries) {
    try {
      Thread.sleep(ThreadLocalRandom.current().nextLong(1, 10L << Math.min(retries, 6)));
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
