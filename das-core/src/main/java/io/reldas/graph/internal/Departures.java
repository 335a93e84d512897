package io.reldas.graph.internal;

import io.reldas.graph.ChangeType;
import io.reldas.graph.internal.value.Values;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Takes out of a graph the objects whose rows a save's cascades or triggers deleted, and can put
 * them back as they were: unchanged, and not as deletions of the user's.
 */
final class Departures {
  private record Place(Node node, ChildList list, int index) {}

  private final Graph graph;
  private final List<Place> places = new ArrayList<>();
  private final List<BaselineChange> inverses = new ArrayList<>();

  Departures(Graph graph) {
    this.graph = graph;
  }

  /**
   * The objects of an outcome's deleted rows. Call it before accepting the save, which may give
   * their keys to other objects.
   */
  static List<Node> find(Graph graph, Outcome outcome) {
    StoredRows known = new StoredRows(graph);
    List<Node> nodes = new ArrayList<>();
    for (Outcome.OtherRow row : outcome.gone) {
      Node node = known.find(row.type(), Values.key(row.slots(), row.type().key));
      if (node != null) {
        nodes.add(node);
      }
    }
    return nodes;
  }

  /**
   * Removes objects with all they contain. One with an edit made since the save was sent stays,
   * with its containers, so that the next save reports the conflict.
   */
  void remove(List<Node> nodes) {
    if (nodes.isEmpty()) {
      return;
    }
    Set<Node> staying = new HashSet<>();
    for (Change change : graph.journal.changes()) {
      Node at = change.node.live && change.type() != ChangeType.NONE ? change.node : null;
      while (at != null && staying.add(at)) {
        at = at.getContainer();
      }
    }
    Set<Node> leaving = new LinkedHashSet<>();
    for (Node node : nodes) {
      ChildList list = node.list();
      if (!node.live) {
        leaving.add(node);
      } else if (list != null && !staying.contains(node)) {
        places.add(new Place(node, list, list.indexOf(node)));
        leaving.addAll(node.subtree());
        graph.logged(() -> graph.tree.remove(node));
      }
    }
    List<BaselineChange> deletions = leaving.stream().map(BaselineChange::toNoRow).toList();
    deletions.forEach(deletion -> inverses.add(deletion.inverse()));
    BaselineChange.apply(graph, deletions, false);
  }

  void revert() {
    if (inverses.isEmpty()) {
      return;
    }
    BaselineChange.apply(graph, inverses, false);
    for (int i = places.size() - 1; i >= 0; i--) {
      Place place = places.get(i);
      if (place.node.list() == null) {
        graph.logged(() -> graph.tree.move(place.node, place.list, place.index));
      }
    }
    graph.journal.compact();
  }
}
