package io.reldas.core.internal.read;

import static java.util.Objects.requireNonNull;

import io.reldas.graph.internal.ChildList;
import io.reldas.graph.internal.Extent;
import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.Labels;
import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.value.ColumnTraits;
import io.reldas.graph.internal.value.Values;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The objects of a query while it runs. They join a user's graph only once all is read and checked.
 * A new graph is thrown away on failure, so there they are placed as they come, while they are
 * still in the processor's cache.
 */
final class Staging {
  final Graph graph;

  /** Whether the graph was made for this query. */
  final boolean isNew;

  final Map<NodeType, Shelf> shelves = new LinkedHashMap<>();

  /** One type's objects. */
  static final class Shelf {
    final Extent extent;

    /** In order of first appearance. */
    final List<Node> nodes = new ArrayList<>();

    /** How many of those, from the first on, are in the graph already. */
    int placed;

    /** By slot; null for a column that was not read. */
    final @Nullable ColumnTraits[] traits;

    /** The slots whose values the result gave only roughly, such as rounded floats. */
    final BitSet lossy = new BitSet();

    /** The slots of parent keys that were taken from a join instead of being read. */
    final BitSet inferred = new BitSet();

    /**
     * The slots that {@link RowCheck} has to confirm, each with a function from a row's name to the
     * error message.
     */
    final Map<Integer, UnaryOperator<String>> assumed = new TreeMap<>();

    /** The slots that were matched only by the driver's metadata. Their values are read again. */
    final BitSet reported = new BitSet();

    /** By key, rows that may be all NULL or may be an outer join's empty side. */
    final Map<Object, @Nullable Object[]> possible = new LinkedHashMap<>();

    /** Whether rows may have come from tables that inherit from this one. */
    boolean mayHaveHeirs;

    /** The objects whose rows came from such a table, each with its name. */
    final Map<Node, String> heirs = new HashMap<>();

    private final Map<Object, Node> byKey = new HashMap<>();
    private int indexed;
    private long highestKey = Long.MIN_VALUE;

    private final boolean placesAtOnce;

    Shelf(Extent extent, boolean inNewGraph) {
      this.extent = extent;
      this.traits = new ColumnTraits[extent.type.width];
      this.placesAtOnce = inNewGraph && extent.type.selfLink() == null;
    }

    /** Whether {@link RowCheck} has to read rows of this table again. */
    boolean needsCheck() {
      return mayHaveHeirs || !assumed.isEmpty() || !reported.isEmpty() || !possible.isEmpty();
    }

    /** The object with a key, or null. */
    @Nullable Node find(Object key) {
      return key instanceof Integer number && number > highestKey ? null : index().get(key);
    }

    /** Adds an object with a row that has at least its key. */
    Node create(Object key, @Nullable Object[] row) {
      Node node = new Node(extent, row);
      nodes.add(node);
      if (key instanceof Integer number && number > highestKey) {
        highestKey = number;
      }
      return node;
    }

    /**
     * Places the object just created, if it belongs to the root or to this likely container. Once
     * one object has to wait for {@link Placement}, all later ones wait too, so that lists keep the
     * result's order.
     */
    void placeNewest(Node node, @Nullable Node container) {
      ChildList home = placesAtOnce && placed == nodes.size() - 1 ? homeOf(node, container) : null;
      if (home != null) {
        extent.enter(node, home);
        placed++;
      }
    }

    private @Nullable ChildList homeOf(Node node, @Nullable Node container) {
      Link outer = extent.type.outerLink();
      if (outer == null) {
        return extent.graph.root.list(requireNonNull(extent.type.rootList()));
      }
      // Unique columns may be NULL, unread or held twice, all of which Placement looks into.
      if (container == null || !outer.isToPrimaryKey()) {
        return null;
      }
      for (int i = 0; i < outer.columns.length; i++) {
        if (!Values.same(node.slot(outer.columns[i]), container.slot(outer.targetColumns[i]))) {
          return null;
        }
      }
      return container.list(outer.feature());
    }

    /** To be called when the objects' keys have changed. */
    void forgetKeys() {
      byKey.clear();
      indexed = 0;
    }

    /**
     * The objects by key, built only on demand. Rows often come in key order, and then {@link
     * #find} needs no index to know that a key is new.
     */
    private Map<Object, Node> index() {
      for (; indexed < nodes.size(); indexed++) {
        byKey.put(nodes.get(indexed).key(), nodes.get(indexed));
      }
      return byKey;
    }
  }

  Staging(Graph graph, boolean isNew) {
    this.graph = graph;
    this.isNew = isNew;
  }

  Shelf shelf(NodeType type) {
    return shelves.computeIfAbsent(type, unused -> new Shelf(graph.extent(type), isNew));
  }

  /** Names a row that is not in the graph yet. */
  static String label(Node node) {
    return Labels.of(node).replaceFirst("^new ", "");
  }

  /** How many other types lie between a type and the root. */
  static int depth(NodeType type) {
    int depth = 0;
    for (Link link = type.outerLink(); link != null; link = link.to.outerLink()) {
      depth++;
    }
    return depth;
  }
}
