package io.reldas.http.graphs;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.reldas.DasException;
import io.reldas.core.Conflict;
import io.reldas.core.RebaseResult;
import io.reldas.core.RelationalDas;
import io.reldas.core.Resolution;
import io.reldas.graph.DataGraph;
import io.reldas.graph.DataObject;
import io.reldas.http.views.ConflictReport;
import io.reldas.http.views.Edit;
import io.reldas.http.views.Scope;
import io.reldas.http.views.Trees;
import io.reldas.http.views.View;
import io.reldas.http.wire.Problem;
import io.reldas.pdo.Pdo;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Brings a graph up to date with its view, keeping the pending edits.
 *
 * <p>The library reads rows by key, wherever they have gone. So the view is read in the same
 * snapshot, and whatever it no longer returns is left out of reports and taken out of the graph. A
 * graph with an open conflict may hold such rows, and is never stored.
 */
final class Merging {
  private static final String OPEN =
      "The graph is unchanged. Rebase again with a choice for each conflict";

  private final RelationalDas das;
  private final View view;
  private final DataGraph graph;
  private final Choices choices;

  /** What the caller has been given. If no claims are involved, they may go on editing it. */
  private final Set<DataObject> granted = new HashSet<>();

  Merging(RelationalDas das, OpenGraph session, Choices choices) {
    this.das = das;
    this.view = session.view;
    this.graph = session.graph;
    this.choices = choices;
    if (!view.isConfined()) {
      granted.addAll(Trees.objects(graph));
      granted.addAll(graph.getChangeSummary().getChangedDataObjects());
    }
  }

  /** Merges, or throws the conflicts for which there is no choice. */
  DataGraph run(Pdo pdo) {
    Scope scope = new Scope(view.read(pdo));
    Predicate<DataObject> hidden = object -> !granted.contains(object) && scope.excludes(object);
    boolean gaveUpEdits;
    do {
      settle(das.rebase(pdo, graph.getRootObject()), hidden);
      gaveUpEdits = giveUpStrays(hidden);
    } while (gaveUpEdits);
    Set<DataObject> edited = new HashSet<>();
    for (Edit edit : Edit.in(graph)) {
      edited.addAll(Trees.lineage(edit.object()));
      edited.addAll(Trees.lineage(edit.oldContainer()));
    }
    Trees.forget(
        graph,
        object -> hidden.test(object) || (!edited.contains(object) && scope.excludes(object)));
    view.readInto(pdo, graph);
    view.enforce(graph);
    return graph;
  }

  /** Settling one conflict may close others or bring new ones to light. */
  private void settle(RebaseResult merge, Predicate<DataObject> hidden) {
    Resolution uniform = choices.uniform();
    if (uniform != null) {
      merge.resolveAll(uniform);
    }
    Set<String> tried = new HashSet<>();
    while (true) {
      Map<Conflict, ObjectNode> open = new LinkedHashMap<>();
      for (Conflict conflict : merge.conflicts()) {
        if (!ConflictReport.showsTheirRow(conflict) || !hidden.test(conflict.object())) {
          open.put(conflict, ConflictReport.of(conflict));
        }
      }
      if (open.isEmpty()) {
        return;
      }
      int before = tried.size();
      List<String> ids = open.values().stream().map(entry -> entry.path("id").asText()).toList();
      open.forEach(
          (conflict, entry) -> {
            if (!tried.contains(entry.path("id").asText())) {
              choose(merge, conflict, entry);
            }
          });
      tried.addAll(ids);
      if (tried.size() == before) {
        throw ConflictReport.problem(OPEN, List.copyOf(open.values()));
      }
    }
  }

  private void choose(RebaseResult merge, Conflict conflict, ObjectNode entry) {
    try {
      Resolution side = choices.whole(entry);
      if (side != null) {
        merge.resolve(conflict, side);
      }
      for (Map.Entry<String, Resolution> column : choices.columns(entry).entrySet()) {
        if (merge.conflicts().stream().anyMatch(open -> open.object().equals(conflict.object()))) {
          merge.resolve(conflict, column.getKey(), column.getValue());
        }
      }
    } catch (DasException e) {
      throw new Problem(Problem.Kind.INVALID_DOCUMENT, String.valueOf(e.getMessage()));
    }
  }

  /**
   * Edits that involve rows that have left the view cannot be kept, but are not dropped unasked.
   */
  private boolean giveUpStrays(Predicate<DataObject> hidden) {
    List<Edit> strays =
        Edit.in(graph).stream().filter(edit -> view.involved(edit).anyMatch(hidden)).toList();
    List<ObjectNode> open =
        strays.stream()
            .map(edit -> ConflictReport.leftView(edit.object(), edit.type()))
            .filter(entry -> choices.whole(entry) != Resolution.THEIRS)
            .toList();
    if (!open.isEmpty()) {
      throw ConflictReport.problem(
          "The graph is unchanged. These rows are no longer in the view, so their edits can only be"
              + " given up: rebase again, choosing \"theirs\"",
          open);
    }
    strays.forEach(Edit::revert);
    return !strays.isEmpty();
  }
}
