package io.reldas.http.graphs;

import io.reldas.core.ApplyResult;
import io.reldas.core.RelationalDas;
import io.reldas.http.views.Database;
import io.reldas.http.views.Retries;
import io.reldas.http.views.ViewSave;
import io.reldas.http.wire.Problem;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Saves a session's graph at most once, though the database and the store share no transaction.
 *
 * <p>After the writes and before the commit, the stored graph is marked as committing. The mark
 * succeeds only on the version that was saved, so a rival edit or save makes this one roll back.
 * After the commit the saved graph replaces the marked one.
 *
 * <p>A mark that stays, because an instance died or a commit got no answer, bars every edit: edited
 * further, the same rows would be saved again as a new change. With receipts, the next request runs
 * the save again, which waits for the first to end and then either learns its outcome or does the
 * work. Without them nobody can know, and the graph stays read-only.
 */
final class Saving {
  private static final Logger LOG = LoggerFactory.getLogger(Saving.class);

  private static final Set<Problem.Kind> FINAL_REFUSALS =
      Set.of(Problem.Kind.CONFLICT, Problem.Kind.CONSTRAINT);

  private final RelationalDas das;
  private final Database database;
  private final Consumer<ApplyResult> onSaved;

  /** What a save did, and whether the store now has the saved graph. */
  record Outcome(ApplyResult result, boolean stored) {}

  Saving(RelationalDas das, Database database, Consumer<ApplyResult> onSaved) {
    this.das = das;
    this.database = database;
    this.onSaved = onSaved;
  }

  /**
   * One attempt. A graph that is marked already may be passed only if receipts are on.
   *
   * @throws Retries.Again if it lost a race and wrote nothing
   */
  Outcome attempt(OpenGraph session) {
    boolean inDoubt = session.isCommitting();
    AtomicBoolean marking = new AtomicBoolean();
    ApplyResult result;
    try {
      result =
          database.write(
              session.view.isConfined(),
              pdo -> {
                ApplyResult written =
                    new ViewSave(das, session.view, session.graph).run(pdo, inDoubt);
                if (!written.replayed()) {
                  if (!session.markCommitting(true)) {
                    throw new Retries.Again();
                  }
                  marking.set(true);
                }
                return written;
              });
    } catch (Retries.Again again) {
      if (marking.get()) {
        session.markCommitting(false);
      }
      throw again;
    } catch (Problem problem) {
      throw afterFailure(session, problem, inDoubt, marking.get());
    }
    if (!result.replayed()) {
      onSaved.accept(result);
    }
    try {
      return new Outcome(result, session.store());
    } catch (Problem e) {
      LOG.warn("A graph was saved but could not be stored again; it stays marked", e);
      return new Outcome(result, false);
    }
  }

  private static RuntimeException afterFailure(
      OpenGraph session, Problem problem, boolean inDoubt, boolean marked) {
    if (problem.kind() == Problem.Kind.COMMIT_UNKNOWN) {
      return problem;
    }
    if (!marked && !inDoubt) {
      // The conflict may be with a rival request's save of this very graph.
      return problem.kind().status() < 500 && !session.isCurrent() ? new Retries.Again() : problem;
    }
    // These refusals come with the receipt claimed, which proves that no earlier commit landed.
    if (marked || FINAL_REFUSALS.contains(problem.kind())) {
      return session.markCommitting(false) ? problem : new Retries.Again();
    }
    return problem;
  }
}
