package io.reldas.core.internal.write;

import io.reldas.core.internal.merge.Comparison;
import io.reldas.core.internal.merge.Comparisons;
import io.reldas.core.internal.plan.WritePlan;
import io.reldas.core.internal.session.Session;
import io.reldas.graph.internal.ChildList;
import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.Outcome;
import io.reldas.graph.internal.PropertyAccess;
import io.reldas.graph.internal.RowChange;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Follows what triggers do to rows of the graph that the save does not write, such as an order's
 * total. It reads the containers, children and referenced objects of the written rows before and
 * after, and keeps a value that changed in between only if the graph had the one before: an earlier
 * change by someone else stays a conflict.
 */
final class Neighbours {
  private final Session session;
  private final Map<NodeType, List<RowChange>> byType = new LinkedHashMap<>();
  private final List<Comparison> before;

  Neighbours(Session session, WritePlan plan) {
    this.session = session;
    Set<Node> near = new LinkedHashSet<>();
    plan.rows().stream()
        .filter(row -> row.table.facts.triggered())
        .forEach(row -> collect(row.node, near));
    plan.rows().forEach(row -> near.remove(row.node));
    for (Node node : near) {
      if (node.live && !node.type().isRoot() && node.baseline() != null && node.key() != null) {
        byType
            .computeIfAbsent(node.type(), unused -> new ArrayList<>())
            .add(new RowChange(node, node.columns(), node.columns(), node.list()));
      }
    }
    before = read();
  }

  /** Reads again, and adds what changed to the outcome. */
  void addChanges(Outcome outcome) {
    List<Comparison> after = read();
    for (int i = 0; i < after.size(); i++) {
      Comparison row = after.get(i);
      BitSet changed = (BitSet) row.changedByThem.clone();
      changed.andNot(before.get(i).changedByThem);
      if (!changed.isEmpty()) {
        NodeType type = row.table.type;
        @Nullable Object[] slots = row.withTheirs(new Object[type.width], changed);
        Arrays.stream(type.key).forEach(slot -> slots[slot] = row.ours.node().slots[slot]);
        outcome.others.add(new Outcome.OtherRow(type, slots));
      }
    }
  }

  private List<Comparison> read() {
    List<Comparison> all = new ArrayList<>();
    byType.forEach(
        (type, rows) -> all.addAll(Comparisons.read(session, session.map(type), rows, false)));
    return all;
  }

  private static void collect(Node node, Set<Node> near) {
    ChildList home = node.home();
    for (Node start : Arrays.asList(node.getContainer(), home == null ? null : home.owner)) {
      for (Node at = start; at != null && near.add(at); ) {
        at = at.getContainer();
      }
    }
    node.type().lists.forEach(list -> near.addAll(node.children(list)));
    for (Link link : node.type().links) {
      for (@Nullable Object[] slots : Arrays.asList(node.slots, node.baseline())) {
        Node target =
            slots == null || link.containment ? null : PropertyAccess.target(node, slots, link);
        if (target != null) {
          near.add(target);
        }
      }
    }
  }
}
