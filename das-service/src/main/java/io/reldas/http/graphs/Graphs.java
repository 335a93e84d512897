package io.reldas.http.graphs;

import com.fasterxml.jackson.databind.JsonNode;
import io.reldas.DasException;
import io.reldas.core.ApplyResult;
import io.reldas.core.Plan;
import io.reldas.core.RelationalDas;
import io.reldas.graph.DataGraph;
import io.reldas.http.security.Caller;
import io.reldas.http.settings.Limits;
import io.reldas.http.settings.Settings;
import io.reldas.http.store.GraphStore;
import io.reldas.http.views.Database;
import io.reldas.http.views.Edit;
import io.reldas.http.views.Retries;
import io.reldas.http.views.View;
import io.reldas.http.views.ViewSave;
import io.reldas.http.views.Views;
import io.reldas.http.wire.Digests;
import io.reldas.http.wire.Json;
import io.reldas.http.wire.JsonPatch;
import io.reldas.http.wire.Precondition;
import io.reldas.http.wire.Problem;
import io.reldas.http.wire.Tagged;
import io.reldas.pdo.Pdo;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The operations on callers' graphs. Each reads the stored graph, works on a copy, and stores it
 * only if no other request did meanwhile; otherwise it starts again. Nothing is locked, so any
 * instance can take any request. Thread-safe.
 */
public final class Graphs {
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final int ID_BYTES = 18;

  /** How long a mark may be a commit in progress, where no receipt can be waited on. */
  private static final Duration COMMIT_WAIT = Duration.ofSeconds(2);

  private final RelationalDas das;
  private final Database database;
  private final Views views;
  private final GraphStore store;
  private final Limits limits;
  private final boolean receipts;
  private final Saving saving;

  /** A graph that was just loaded. */
  public record Loaded(String id, Tagged document) {}

  /** The graph that a request is about, and the state of it that the request assumes. */
  public record Target(Caller caller, String id, Precondition ifMatch) {}

  public Graphs(
      Settings settings,
      RelationalDas das,
      Database database,
      Views views,
      GraphStore store,
      Consumer<ApplyResult> onSaved) {
    this.das = das;
    this.database = database;
    this.views = views;
    this.store = store;
    this.limits = settings.limits();
    this.receipts = settings.database().receipts();
    this.saving = new Saving(das, database, onSaved);
  }

  /** Reads a view into a new graph. */
  public Loaded load(Caller caller, String viewName, Map<String, String> parameters) {
    View view = views.open(viewName, caller, parameters);
    DataGraph graph =
        Retries.within(limits.queryTime(), () -> database.read(view.needsSnapshot(), view::read));
    byte[] random = new byte[ID_BYTES];
    RANDOM.nextBytes(random);
    String id = Base64.getUrlEncoder().encodeToString(random);
    GraphStore.Entry entry = OpenGraph.first(viewName, parameters, view, graph);
    if (!store.create(caller.identity(), id, entry)) {
      throw new Problem(
          Problem.Kind.TOO_MANY_GRAPHS,
          "A caller may have "
              + limits.graphsPerCaller()
              + " graphs (limits.graphsPerCaller). GET /graphs lists yours; delete some");
    }
    return new Loaded(id, new Tagged(graph.toJson(), Digests.of(entry.content())));
  }

  public List<String> ids(Caller caller) {
    return store.ids(caller.identity());
  }

  public Tagged document(Target target) {
    return using(target, false, OpenGraph::document);
  }

  public Tagged changes(Target target) {
    return using(
        target,
        false,
        session -> new Tagged(Json.write(Reports.changes(session.graph)), session.tag()));
  }

  public Tagged plan(Target target) {
    return using(
        target,
        false,
        session -> {
          Plan plan = database.read(false, pdo -> plan(pdo, session.graph));
          return new Tagged(Json.write(Reports.plan(plan.statements())), session.tag());
        });
  }

  /** A whole document takes back every edit that it lacks, so it must say which it has seen. */
  public Tagged replace(Target target, String document) {
    return edit(
        target,
        session -> {
          if (session.revised && target.ifMatch.isAbsent()) {
            throw new Problem(
                Problem.Kind.PRECONDITION_REQUIRED,
                "The graph has changed since it was loaded, and a whole document could take those"
                    + " changes back. Send the ETag of the document that you edited in If-Match");
          }
          session.view.update(session.graph, document);
        });
  }

  public Tagged patch(Target target, String patch) {
    return edit(
        target,
        session -> {
          String patched = JsonPatch.apply(patch, session.graph.toJson(), limits.bodyBytes());
          Json.check(patched, limits.nesting());
          session.view.update(session.graph, patched);
        });
  }

  /** Takes back all changes, or with {@code {"change": n}} that entry of the summary. */
  public Tagged undo(Target target, JsonNode body) {
    Json.requireMembers(body, "An undo", "change");
    JsonNode change = body.path("change");
    return edit(
        target,
        session -> {
          if (change.isMissingNode()) {
            session.graph.undoChanges();
            return;
          }
          List<Edit> edits = Edit.in(session.graph);
          if (!change.isInt() || change.asInt() < 0 || change.asInt() >= edits.size()) {
            throw new Problem(
                Problem.Kind.BAD_REQUEST,
                "change must be a position, from 0, among the graph's "
                    + edits.size()
                    + " changes");
          }
          try {
            edits.get(change.asInt()).revert();
          } catch (DasException e) {
            throw ViewSave.unlessSql(e);
          }
        });
  }

  public Tagged rebase(Target target, JsonNode body) {
    Choices choices = new Choices(body);
    return edit(target, session -> database.read(true, new Merging(das, session, choices)::run));
  }

  public Tagged apply(Target target) {
    try {
      return applyOnce(target);
    } catch (Problem e) {
      if (e.kind() != Problem.Kind.COMMIT_UNKNOWN || !receipts) {
        throw e;
      }
      // On a new connection, the receipt can usually tell at once.
      return applyOnce(new Target(target.caller, target.id, new Precondition(null)));
    }
  }

  /** Drops a graph with its pending changes. */
  public void delete(Target target) {
    target.ifMatch.check(OpenGraph.load(store, views, target.caller, target.id).tag());
    store.delete(target.caller.identity(), target.id);
  }

  private Tagged applyOnce(Target target) {
    return attempts(
        target,
        true,
        session -> {
          target.ifMatch.check(session.tag());
          if (session.graph.getChangeSummary().isEmpty()) {
            return new Tagged(Reports.saved(null, session.graph), session.tag());
          }
          Saving.Outcome outcome = saving.attempt(session);
          return new Tagged(
              Reports.saved(outcome.result(), session.graph),
              outcome.stored() ? session.tag() : null);
        });
  }

  private Tagged edit(Target target, Consumer<OpenGraph> change) {
    return using(
        target,
        true,
        session -> {
          target.ifMatch.check(session.tag());
          change.accept(session);
          if (!session.store()) {
            throw new Retries.Again();
          }
          return session.document();
        });
  }

  /** Works on a graph after finishing the save that it was left in, where receipts allow that. */
  private Tagged using(Target target, boolean changes, Function<OpenGraph, Tagged> work) {
    return attempts(
        target,
        changes,
        session -> {
          if (session.isCommitting() && receipts) {
            finishSave(session);
            throw new Retries.Again();
          }
          return work.apply(session);
        });
  }

  private void finishSave(OpenGraph session) {
    try {
      saving.attempt(session);
    } catch (Problem e) {
      // A refusal settles the matter too, and leaves the changes pending.
      if (session.isCommitting()) {
        throw e;
      }
    }
  }

  /** While a graph is marked, no failure may suggest that nothing was saved. */
  private Tagged attempts(Target target, boolean changes, Function<OpenGraph, Tagged> work) {
    long start = System.nanoTime();
    AtomicReference<OpenGraph> last = new AtomicReference<>();
    try {
      return Retries.within(
          limits.queryTime(),
          () -> {
            OpenGraph session = OpenGraph.load(store, views, target.caller, target.id);
            last.set(session);
            if (session.isCommitting() && !receipts && changes) {
              throw System.nanoTime() - start < COMMIT_WAIT.toNanos()
                  ? new Retries.Again()
                  : inDoubt(null);
            }
            return work.apply(session);
          });
    } catch (Problem e) {
      OpenGraph session = last.get();
      boolean unsettled = session != null && session.isCommitting() && (receipts || changes);
      throw unsettled && e.kind() != Problem.Kind.STALE ? inDoubt(e) : e;
    }
  }

  private Problem inDoubt(@Nullable Problem cause) {
    return new Problem(
        Problem.Kind.COMMIT_UNKNOWN,
        "A save of this graph has no known outcome: either all of its changes are in the database"
            + " or none is. "
            + (receipts
                ? "Apply it again to find out; nothing is written twice"
                : "Load the view again to see which. This graph can still be read, but not"
                    + " changed"),
        cause);
  }

  private Plan plan(Pdo pdo, DataGraph graph) {
    try {
      return das.plan(pdo, graph.getRootObject());
    } catch (DasException e) {
      throw ViewSave.unlessSql(e);
    }
  }
}
