package io.reldas.core.internal.read;

import io.reldas.graph.internal.Extent;
import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.Labels;
import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.value.ColumnTraits;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The objects of a query while it runs. They join the graph only once all is read and checked. */
final class Staging {
  final Graph graph;
  final Map<NodeType, Shelf> shelves = new LinkedHashMap<>();

  /** One type's objects. */
  static final class Shelf {
    final Extent extent;

    /** In order of first appearance. */
    final List<Node> nodes = new ArrayList<>();

    final Map<Integer, ColumnTraits> traits = new HashMap<>();

    /** The slots that the result did not give whole. */
    final BitSet lossy = new BitSet();

    private final Map<Object, Node> byKey = new HashMap<>();
    private int indexed;
    private long highestKey = Long.MIN_VALUE;

    Shelf(Extent extent) {
      this.extent = extent;
    }

    /** The object with a key, or null. */
    @Nullable Node find(Object key) {
      return key instanceof Integer number && number > highestKey ? null : index().get(key);
    }

    /** Adds an object, whose key slots the caller fills at once. */
    Node create(Object key) {
      Node node = new Node(extent);
      nodes.add(node);
      if (key instanceof Integer number && number > highestKey) {
        highestKey = number;
      }
      return node;
    }

    /** Rows often come in key order, and then most are never looked up. */
    private Map<Object, Node> index() {
      for (; indexed < nodes.size(); indexed++) {
        byKey.put(nodes.get(indexed).key(), nodes.get(indexed));
      }
      return byKey;
    }
  }

  Staging(Graph graph) {
    this.graph = graph;
  }

  Shelf shelf(NodeType type) {
    return shelves.computeIfAbsent(type, unused -> new Shelf(graph.extent(type)));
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
