package io.reldas.core.internal.write;

import static java.util.Objects.requireNonNull;

import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.core.internal.merge.Comparison;
import io.reldas.core.internal.merge.Comparisons;
import io.reldas.core.internal.plan.TableRows;
import io.reldas.core.internal.plan.WritePlan;
import io.reldas.core.internal.read.RowFetcher;
import io.reldas.core.internal.session.Session;
import io.reldas.graph.internal.ChangeSet.Dangling;
import io.reldas.graph.internal.ChildList;
import io.reldas.graph.internal.Extent;
import io.reldas.graph.internal.Feature;
import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.Outcome;
import io.reldas.graph.internal.PropertyAccess;
import io.reldas.graph.internal.RowChange;
import io.reldas.metadata.ValueType;
import io.reldas.metadata.internal.catalog.TableFacts.Action;
import io.reldas.metadata.internal.catalog.TableFacts.ForeignKeyFacts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Follows what triggers and foreign-key actions do to rows of the graph that the save does not
 * write, such as an order's total. It reads such rows before and after, and keeps a value that
 * changed in between only if the graph had the one before: an earlier change by someone else stays
 * a conflict.
 *
 * <p>The first read locks the rows, so what changes in between is the save's own doing. It does not
 * wait for rows that the save may never touch. A row that another holds, or that this user may not
 * lock, is not followed: it keeps its old values, and a change shows as a conflict later.
 */
final class SideEffects {
  /**
   * A larger graph is followed only next to the written rows, so that a save costs by its changes.
   */
  private static final int WHOLE_GRAPH = 1_000;

  private final Session session;
  private final Map<NodeType, List<RowChange>> byType = new LinkedHashMap<>();
  private final List<Comparison> before = new ArrayList<>();

  private SideEffects(Session session, Set<Node> nodes) {
    this.session = session;
    for (Node node : nodes) {
      if (node.isLive() && node.hasRow() && node.key() != null) {
        byType
            .computeIfAbsent(node.type(), unused -> new ArrayList<>())
            .add(new RowChange(node, node.columns(), node.columns(), node.list()));
      }
    }
  }

  /** Whether there is no row to follow. */
  boolean isEmpty() {
    return byType.isEmpty();
  }

  /** Reads and locks the rows before the save's first write, and forgets those it cannot hold. */
  void hold() {
    byType.replaceAll(
        (type, rows) -> {
          List<Comparison> held =
              Comparisons.read(session, session.map(type), rows, RowFetcher.Lock.IF_FREE).stream()
                  .filter(row -> row.theirs != null)
                  .toList();
          before.addAll(held);
          return held.stream().map(row -> row.ours).toList();
        });
  }

  /** Chooses the rows that a plan may affect; null if it can have no such side effects. */
  static @Nullable SideEffects of(Session session, Graph graph, WritePlan plan) {
    boolean releasesKey = false;
    for (TableRows group : plan.tables()) {
      releasesKey |= group.mayReleaseKey();
    }
    if (!plan.triggered() && !releasesKey) {
      return null;
    }
    Set<NodeType> types = new HashSet<>();
    for (Extent extent : graph.extents()) {
      TableMapping table = session.mapIfPossible(extent.type);
      if (table != null
          && canHold(table)
          && (plan.triggered()
              || isActedOn(session, table, extent)
              || maySpellOtherwise(table, plan))) {
        types.add(extent.type);
      }
    }
    List<Node> referrers =
        plan.rules().references.stream()
            .map(Dangling::referrer)
            .filter(node -> !plan.rules().cascaded.containsKey(node))
            .toList();
    if (types.isEmpty() && !plan.triggered() && referrers.isEmpty()) {
      return null;
    }
    Set<Node> nodes = wholeIfSmall(graph);
    if (nodes.isEmpty()) {
      Set<Node> climbed = new HashSet<>();
      plan.rows().stream()
          .filter(row -> row.table.facts.triggered())
          .forEach(row -> collect(row.node, nodes, climbed));
      nodes.addAll(climbed);
    }
    nodes.removeIf(node -> !types.contains(node.type()));
    referrers.stream().filter(node -> canHold(session.map(node.type()))).forEach(nodes::add);
    plan.rows().forEach(row -> nodes.remove(row.node));
    return new SideEffects(session, nodes);
  }

  private static boolean canHold(TableMapping table) {
    return !table.facts.view() && table.keyIsSelectable && table.facts.access().lockable();
  }

  /** Whether the database changes this table by a key that the graph does not follow to its end. */
  private static boolean isActedOn(Session session, TableMapping table, Extent extent) {
    for (ForeignKeyFacts key : table.facts.foreignKeys()) {
      Link link = acts(key) ? table.linkOf(key) : null;
      if (acts(key)
          && (link == null
              || (!link.containment && extent.wasRead() && extent.traits(link.columns[0]) == null)
              || (!link.containment
                  && session.describe(key.target().schema(), key.target().name()).stream()
                      .flatMap(target -> target.foreignKeys().stream())
                      .anyMatch(SideEffects::acts)))) {
        return true;
      }
    }
    return false;
  }

  /**
   * A collation can tie a row to a target whose key it spells otherwise, which the graph cannot
   * see.
   */
  private static boolean maySpellOtherwise(TableMapping table, WritePlan plan) {
    return plan.tables().stream()
        .filter(TableRows::mayReleaseKey)
        .flatMap(group -> table.relationsTo(group.table).stream())
        .anyMatch(
            relation ->
                relation.facts() != null
                    && acts(relation.facts())
                    && Arrays.stream(relation.columns())
                        .anyMatch(
                            column ->
                                !table.type.isHidden(column)
                                    && table.column(column).facts.type().valueType()
                                        == ValueType.STRING));
  }

  private static boolean acts(ForeignKeyFacts key) {
    return key.enforced()
        && Stream.of(key.onDelete(), key.onUpdate())
            .anyMatch(action -> action != Action.NO_ACTION && action != Action.RESTRICT);
  }

  private static Set<Node> wholeIfSmall(Graph graph) {
    List<Node> nodes = new ArrayList<>(List.of(graph.root));
    for (int i = 0; i < nodes.size(); i++) {
      for (Feature feature : nodes.get(i).type().lists) {
        if (nodes.size() + nodes.get(i).childCount(feature) > WHOLE_GRAPH + 1) {
          return new LinkedHashSet<>();
        }
        nodes.addAll(nodes.get(i).children(feature));
      }
    }
    return new LinkedHashSet<>(nodes);
  }

  /** The objects whose rows are held. */
  Set<Node> held() {
    return before.stream().map(row -> row.ours.node()).collect(Collectors.toSet());
  }

  /** Reads again, and adds what changed or vanished to the outcome. */
  void addChanges(WritePlan plan, Outcome outcome) {
    Map<NodeType, Set<Object>> taken = new HashMap<>();
    byType.keySet().forEach(type -> taken.put(type, RuleEffects.keysWritten(plan, type)));
    List<Comparison> after = read();
    for (int i = 0; i < after.size(); i++) {
      Comparison row = after.get(i);
      BitSet changed = (BitSet) row.changedByThem.clone();
      changed.andNot(before.get(i).changedByThem);
      Node node = row.ours.node();
      if (row.theirs == null || requireNonNull(taken.get(node.type())).contains(node.key())) {
        outcome.gone.add(Outcome.OtherRow.keyOf(node));
      } else if (!changed.isEmpty()) {
        NodeType type = row.table.type;
        @Nullable Object[] slots = row.withTheirs(new Object[type.width], changed);
        Arrays.stream(type.key).forEach(slot -> slots[slot] = row.ours.node().slot(slot));
        outcome.others.add(new Outcome.OtherRow(type, slots));
      }
    }
  }

  /** Under lock again, as a plain read may come from an older snapshot than the first one. */
  private List<Comparison> read() {
    List<Comparison> all = new ArrayList<>();
    byType.forEach(
        (type, rows) -> all.addAll(Comparisons.read(session, session.map(type), rows, true)));
    return all;
  }

  private static void collect(Node node, Set<Node> near, Set<Node> climbed) {
    ChildList home = node.home();
    for (Node start : Arrays.asList(node.getContainer(), home == null ? null : home.owner)) {
      for (Node at = start; at != null && climbed.add(at); ) {
        at = at.getContainer();
      }
    }
    node.type().lists.forEach(list -> near.addAll(node.children(list)));
    List<@Nullable Object @Nullable []> rows = Arrays.asList(node.columns(), node.storedRow());
    for (Link link : node.type().links) {
      for (@Nullable Object[] slots : rows) {
        Node target =
            slots == null || link.containment ? null : PropertyAccess.target(node, slots, link);
        if (target != null) {
          near.add(target);
        }
      }
    }
  }
}
