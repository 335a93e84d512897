package io.reldas.graph;

import static io.reldas.graph.Graphs.check;
import static io.reldas.graph.Graphs.dump;
import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.DasException;
import io.reldas.graph.internal.ChildList;
import io.reldas.graph.internal.Feature;
import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.NodeType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Seeded edits of a shop graph. Two alike make the same edits to two graphs that are alike. */
final class RandomEdits {
  private final Graph graph;
  private final Random random;
  private final List<Node> outside = new ArrayList<>();

  RandomEdits(Graph graph, long seed) {
    this.graph = graph;
    this.random = new Random(seed);
  }

  /** Makes some edits, and asserts that each leaves the graph sound, or as it was if refused. */
  void run(int count) {
    for (int i = 0; i < count; i++) {
      String before = dump(graph);
      try {
        edit();
      } catch (DasException refusal) {
        assertThat(visible(dump(graph))).as(refusal.getMessage()).isEqualTo(visible(before));
      }
      check(graph);
    }
  }

  /** A placeholder for a key reads as unset, and merely asking for a key may make one. */
  private static String visible(String dump) {
    return dump.replaceAll("pending:\\w+:\\d+(:stale)?", "unset");
  }

  private void edit() {
    Node node = any(null);
    if (node == null) {
      graph.root.createDataObject("category");
      return;
    }
    Feature feature = pick(node.type().features);
    switch (random.nextInt(12)) {
      case 0 -> {
        node.delete();
        outside.add(node);
      }
      case 1, 2 -> create(pick(Graphs.SHOP.types));
      case 3, 4, 5 -> move(node);
      case 6 -> outside.add((Node) node.copy(random.nextBoolean()));
      case 7 -> graph.undoChanges(node);
      case 8 -> {
        if (node.list() != null) {
          Collections.shuffle(node.list(), random);
        }
      }
      default -> set(node, feature);
    }
  }

  private void create(NodeType type) {
    ChildList list = anyList(type);
    if (list != null) {
      Node created = list.owner.createDataObject(list.feature.getName());
      created.set("note", "n" + random.nextInt(100));
      for (Property part : type.getKeyProperties()) {
        if (type.key.length > 1 || random.nextBoolean()) {
          graph.values.assign(created, ((Feature) part).slot, 100 + random.nextInt(1_000_000));
        }
      }
    }
  }

  private void move(Node node) {
    ChildList list = anyList(node.type());
    if (list != null && !list.isEmpty() && random.nextInt(4) == 0) {
      outside.add((Node) list.set(random.nextInt(list.size()), node));
    } else if (list != null) {
      list.add(random.nextInt(list.size() + 1), node);
    }
  }

  private void set(Node node, Feature feature) {
    String name = feature.getName();
    int choice = random.nextInt(8);
    if (choice == 0) {
      node.unset(name);
    } else if (choice == 1) {
      node.set(name, null);
    } else if (feature.kind == Feature.Kind.ATTRIBUTE) {
      node.set(name, 1 + random.nextInt(6));
    } else {
      Node other = any(feature.target());
      node.set(name, feature.isMany() && other != null ? List.of(other) : other);
    }
  }

  private ChildList anyList(NodeType type) {
    List<ChildList> lists = new ArrayList<>();
    for (Node owner : candidates()) {
      owner.type().lists.stream()
          .filter(list -> list.target() == type)
          .forEach(list -> lists.add(owner.list(list)));
    }
    return pick(lists);
  }

  private Node any(NodeType type) {
    return pick(
        candidates().stream()
            .filter(node -> node != graph.root && (type == null || node.type() == type))
            .toList());
  }

  private List<Node> candidates() {
    List<Node> nodes = graph.root.subtree();
    if (random.nextInt(4) == 0) {
      nodes.addAll(outside);
    }
    return nodes;
  }

  private <T> T pick(List<T> choices) {
    return choices.isEmpty() ? null : choices.get(random.nextInt(choices.size()));
  }
}
