package io.reldas.graph.internal.store;

import static java.util.Objects.requireNonNull;

import io.reldas.DasException;
import io.reldas.graph.DataGraph;
import io.reldas.graph.DataObject;
import io.reldas.graph.internal.ChildList;
import io.reldas.graph.internal.Feature;
import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.PendingKey;
import io.reldas.graph.internal.Restoration;
import java.io.InvalidObjectException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What Java serialization writes in place of graphs and their objects. An object's proxy names its
 * graph, which a stream writes only once, so objects that are serialized together come back in one
 * graph. The names of this class and its package, of these records and of their components are part
 * of the format.
 */
final class Proxies {
  private Proxies() {}

  /** The proxy of the graph that has this stored form. */
  static Serializable of(byte[] graph) {
    return new Whole(graph);
  }

  /** An object's proxy. */
  static Serializable of(Node node, StoredModel model) {
    if (node.list() != null) {
      IntStream.Builder steps = IntStream.builder();
      Node top = node;
      for (ChildList list = node.list(); list != null; list = top.list()) {
        steps.add(list.feature.getIndex()).add(list.indexOf(top));
        top = list.owner;
      }
      return new Contained(top, steps.build().toArray());
    }
    Graph graph = node.graph();
    if (node == graph.root) {
      return new Top(graph, 0, null);
    }
    Forest forest = new Forest(graph);
    boolean stray = !forest.contains(node);
    forest.add(node);
    return new Top(
        graph, forest.numberOf(node), stray ? GraphWriter.write(graph, model, forest) : null);
  }

  private record Whole(byte[] bytes) implements Serializable {
    private Object readResolve() throws InvalidObjectException {
      return resolve(() -> GraphReader.read(bytes));
    }
  }

  /** An object in a list, by pairs of property and position, from it up to its tree's top. */
  private record Contained(DataObject top, int[] steps) implements Serializable {
    private Object readResolve() throws InvalidObjectException {
      return resolve(
          () -> {
            Node node = (Node) top;
            for (int i = steps.length - 2; i >= 0; i -= 2) {
              Feature feature = node.type().features.get(steps[i]);
              if (!feature.isContainment()) {
                throw new DasException(feature + " is not a containment");
              }
              node = node.list(feature).get(steps[i + 1]);
            }
            return node;
          });
    }
  }

  /**
   * The top of a tree, by its number in the forest.
   *
   * @param extended for a tree that the graph's own bytes leave out, those of the graph with it
   */
  private record Top(DataGraph graph, int number, byte @Nullable [] extended)
      implements Serializable {
    private Object readResolve() throws InvalidObjectException {
      return resolve(() -> number == 0 ? graph.getRootObject() : find((Graph) graph));
    }

    private Node find(Graph into) {
      List<Node> nodes = new Forest(into).nodes;
      if (extended != null) {
        transplant(GraphReader.nodes(extended, into.model), nodes);
      }
      return nodes.get(number);
    }
  }

  /**
   * Copies into a restored graph the detached trees that its own bytes left out, from a second
   * restoration that has them.
   */
  private static void transplant(List<Node> sources, List<Node> targets) {
    Graph graph = targets.get(0).graph();
    List<Node> extra = sources.subList(targets.size(), sources.size());
    extra.forEach(source -> targets.add(new Node(graph.extent(source.type()))));
    Map<Node, Node> twins = new IdentityHashMap<>();
    Map<PendingKey, PendingKey> keys = new HashMap<>();
    for (int i = 0; i < sources.size(); i++) {
      twins.put(sources.get(i), targets.get(i));
      for (int slot = 0; slot < sources.get(i).type().width; slot++) {
        if (sources.get(i).slot(slot) instanceof PendingKey old
            && targets.get(i).slot(slot) instanceof PendingKey twin) {
          keys.put(old, twin);
        }
      }
    }
    for (Node source : extra) {
      Node twin = requireNonNull(twins.get(source));
      if (source.isRevived()) {
        Restoration.revived(twin);
      }
      for (int slot = 0; slot < source.type().width; slot++) {
        twin.load(
            slot,
            source.slot(slot) instanceof PendingKey old
                ? keys.computeIfAbsent(
                    old, key -> new PendingKey(requireNonNull(twins.get(key.owner)), key.slot))
                : source.slot(slot));
      }
      ChildList list = source.list();
      if (list != null) {
        Restoration.append(requireNonNull(twins.get(list.owner)).list(list.feature), twin);
      }
    }
  }

  private static Object resolve(Supplier<Object> reader) throws InvalidObjectException {
    try {
      return reader.get();
    } catch (RuntimeException e) {
      InvalidObjectException invalid = new InvalidObjectException(e.getMessage());
      invalid.initCause(e);
      throw invalid;
    }
  }
}
