package io.reldas.core.internal.merge;

import static java.util.Objects.requireNonNull;

import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.core.internal.read.RowFetcher;
import io.reldas.core.internal.session.Session;
import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.Outcome;
import io.reldas.graph.internal.StoredRows;
import io.reldas.graph.internal.value.ColumnTraits;
import io.reldas.graph.internal.value.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads what a merge needs: every row of the graph as it is now, and what others added or moved.
 */
public final class Rebase {
  private Rebase() {}

  /** Reads first and changes the graph only afterwards, so a failure leaves it as it was. */
  public static Merge run(Session session, Graph graph) {
    Map<NodeType, List<Node>> byType = new LinkedHashMap<>();
    Stream.concat(
            graph.root.subtree().stream().skip(1),
            graph.journal.changes().stream().map(change -> change.node).filter(node -> !node.live))
        .filter(
            node -> node.baseline() != null && Values.key(node.baseline(), node.type().key) != null)
        .forEach(
            node -> byType.computeIfAbsent(node.type(), unused -> new ArrayList<>()).add(node));
    Ancestors ancestors = new Ancestors(session, graph);
    Map<Node, Merge.Theirs> differing = new LinkedHashMap<>();
    Map<Node, List<Outcome.OtherRow>> added = new LinkedHashMap<>();
    byType.forEach(
        (type, nodes) -> {
          TableMapping table = session.map(type);
          for (Comparison row :
              Comparisons.read(
                  session, table, nodes.stream().map(Merge::stateOf).toList(), false)) {
            if (row.theirs == null || !row.changedByThem.isEmpty()) {
              differing.put(row.ours.node(), new Merge.Theirs(table, row.theirs));
            }
            if (row.theirs != null && row.movedByThem()) {
              ancestors.reach(type, row.theirs);
            }
          }
          List<Node> deleted =
              nodes.stream()
                  .filter(
                      node ->
                          !node.live
                              && !(differing.containsKey(node)
                                  && differing.get(node).row() == null))
                  .toList();
          type.lists.forEach(
              list -> findAddedChildren(session, graph, list.link(), deleted, added));
        });
    StoredRows stored = new StoredRows(graph);
    ancestors.missing.forEach(parent -> stored.adoptIfPlaced(parent.type(), parent.slots()));
    return new Merge(graph, differing, added);
  }

  /** Only a table that the graph has read can be said to have rows that it lacks. */
  private static void findAddedChildren(
      Session session,
      Graph graph,
      Link link,
      List<Node> deleted,
      Map<Node, List<Outcome.OtherRow>> added) {
    @Nullable ColumnTraits[] traits = graph.extent(link.from).traits;
    if (deleted.isEmpty() || Arrays.stream(traits).allMatch(Objects::isNull)) {
      return;
    }
    BitSet columns = new BitSet();
    IntStream.range(0, traits.length)
        .filter(slot -> traits[slot] != null || link.from.isHidden(slot))
        .forEach(columns::set);
    List<@Nullable Object[]> parents = new ArrayList<>();
    for (Node parent : deleted) {
      @Nullable Object[] slots = new Object[link.from.width];
      for (int i = 0; i < link.columns.length; i++) {
        slots[link.columns[i]] = requireNonNull(parent.baseline())[link.to.key[i]];
      }
      parents.add(slots);
    }
    TableMapping table = session.map(link.from);
    StoredRows stored = new StoredRows(graph);
    for (@Nullable Object[] row :
        new RowFetcher(session, table).where(link.columns, parents, columns, false)) {
      Node parent = stored.find(link.to, Values.key(row, link.columns));
      if (parent != null && stored.find(link.from, Values.key(row, link.from.key)) == null) {
        @Nullable Object[] slots = new Object[link.from.width];
        Arrays.setAll(
            slots, slot -> row[slot] == null ? null : table.column(slot).toSlot(row[slot]));
        added
            .computeIfAbsent(parent, unused -> new ArrayList<>())
            .add(new Outcome.OtherRow(link.from, slots));
      }
    }
  }
}
