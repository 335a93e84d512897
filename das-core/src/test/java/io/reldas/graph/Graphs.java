package io.reldas.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.DasException;
import io.reldas.graph.internal.Acceptance;
import io.reldas.graph.internal.ChangeSet;
import io.reldas.graph.internal.ChildList;
import io.reldas.graph.internal.Extent;
import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.Model;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.Outcome;
import io.reldas.graph.internal.PendingKey;
import io.reldas.graph.internal.RowChange;
import io.reldas.graph.internal.store.ModelFormats;
import io.reldas.graph.internal.store.Receipts;
import io.reldas.graph.internal.value.ColumnTraits;
import io.reldas.graph.internal.value.ShownAndStored;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.Metadata;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** Graphs as a query would give them, and ways to look inside one. */
public final class Graphs {
  public static final Model COMPANY =
      ModelFormats.newModel(Metadata.read(Path.of("..", "config", "company.yaml")));

  /** A tree, a tree inside a container, a single containment, and composite keys and references. */
  public static final Model SHOP =
      ModelFormats.newModel(
          Metadata.parse(
              """
              root: order
              tables:
                - name: order
                  columns: [region, no, note, {name: total, readOnly: true}, favourite]
                  PK: [region, no]
                  FK: {from: favourite, to: category}
                - name: line
                  columns: [region, order_no, pos, note, kind, was_region, was_no]
                  PK: [region, order_no, pos]
                  FK:
                    - {from: [region, order_no], to: order}
                    - {from: [was_region, was_no], to: order, as: was}
                    - {from: kind, to: category}
                - {name: category, columns: [id, note, up], PK: id, FK: {from: up, to: category}}
                - {name: label, columns: [id, note], PK: id, FK: {from: id, to: category}}
                - name: task
                  columns: [id, note, category_id, parent_id, after]
                  PK: id
                  FK:
                    - {from: category_id, to: category}
                    - {from: parent_id, to: task}
                    - {from: after, to: task}
              containment:
                - {parent: order, child: line, via: [region, order_no]}
                - {parent: category, child: category, as: children}
                - {parent: category, child: label, single: true}
                - {parent: category, child: task}
                - {parent: task, child: task, via: parent_id, as: steps}
              """));

  private Graphs() {}

  /** An empty graph of the metadata in this text. */
  public static Graph empty(String metadata) {
    return new Graph(ModelFormats.newModel(Metadata.parse(metadata)));
  }

  /**
   * Acme has Shoe (Sue, Tom) and IT (Billy), and Sue is its employee of the month. Mega is empty.
   */
  public static Graph company() {
    Graph graph = new Graph(COMPANY);
    graph.unlogged(
        () -> {
          DataObject acme = stored(graph.root, "company", "id", 1, "name", "Acme");
          DataObject shoe = stored(acme, "department", "id", 10, "name", "Shoe");
          DataObject it = stored(acme, "department", "id", 11, "name", "IT");
          acme.set("employee_of_the_month", stored(shoe, "employee", "id", 100, "name", "Sue"));
          stored(shoe, "employee", "id", 101, "name", "Tom");
          stored(it, "employee", "id", 102, "name", "Billy");
          stored(graph.root, "company", "id", 2, "name", "Mega", "employee_of_the_month", null);
        });
    return graph;
  }

  /** Orders EU/1 (two lines) and US/1 (one); categories 1 (holding 2, holding 3) and 4; tasks. */
  public static Graph shop() {
    Graph graph = new Graph(SHOP);
    graph.unlogged(
        () -> {
          DataObject one = stored(graph.root, "category", "id", 1, "note", "one");
          DataObject two = stored(one, "children", "id", 2, "note", "two");
          stored(two, "children", "id", 3, "note", "three");
          DataObject four = stored(graph.root, "category", "id", 4, "note", "four");
          stored(one, "label", "note", "first");
          DataObject task = stored(one, "task", "id", 1, "note", "plan");
          stored(stored(task, "steps", "id", 2, "note", "draft"), "steps", "id", 3, "after", task);
          stored(four, "task", "id", 4, "note", "ship");
          DataObject eu = stored(graph.root, "order", "region", "EU", "no", 1, "favourite", two);
          DataObject us = stored(graph.root, "order", "region", "US", "no", 1, "note", null);
          stored(eu, "line", "pos", 1, "note", "a", "kind", two);
          stored(eu, "line", "pos", 2, "note", "b", "kind", 99);
          stored(us, "line", "pos", 1, "note", "c", "was", eu);
          ((Node) eu).load(3, new BigDecimal("9.50"));
        });
    for (NodeType type : SHOP.types) {
      for (Node node : graph.extent(type).nodes()) {
        for (int slot = 0; slot < type.width; slot++) {
          if (type.isHidden(slot) && node.slot(slot) == null) {
            node.load(slot, Values.NULL);
          }
        }
      }
    }
    return graph;
  }

  /** Creates an object from names and values; it has a row if logging is off. */
  public static Node stored(DataObject container, String list, Object... namesAndValues) {
    DataObject object = container.createDataObject(list);
    for (int i = 0; i < namesAndValues.length; i += 2) {
      object.set((String) namesAndValues[i], namesAndValues[i + 1]);
    }
    return (Node) object;
  }

  /** Accepts the pending changes as a database would that generates whole numbers for keys. */
  public static void save(Graph graph) {
    ChangeSet changes = closed(graph);
    Acceptance.committed(changes, outcome(changes), Receipts.id(changes));
  }

  /** The changes that a database with no ON DELETE rules would be sent. */
  static ChangeSet closed(Graph graph) {
    ChangeSet changes = ChangeSet.of(graph);
    if (!changes.dangling.isEmpty()) {
      throw changes.dangling.get(0).refusal();
    }
    return changes;
  }

  /** What such a database would answer. */
  static Outcome outcome(ChangeSet changes) {
    Graph graph = changes.graph;
    Outcome outcome = new Outcome(changes.rows.size());
    Map<Object, Integer> generated = new HashMap<>();
    int first = 1000 * (int) graph.nextSerial();
    for (int i = 0; i < outcome.stored.length; i++) {
      RowChange row = changes.rows.get(i);
      if (row.after() != null) {
        outcome.stored[i] = new Object[row.after().length];
        for (int slot = 0; slot < row.after().length; slot++) {
          Object value = row.after()[slot];
          if (value instanceof PendingKey || (value == null && row.node().type().isKey(slot))) {
            outcome.stored[i][slot] =
                generated.computeIfAbsent(
                    value == null ? new Object() : value, key -> first + generated.size());
          }
        }
      }
    }
    return outcome;
  }

  public static Graph restore(DataGraph graph) {
    return (Graph) DataGraph.fromBytes(graph.toBytes());
  }

  /** Asserts that an edit is refused with a message that has all these parts. */
  public static void refused(Runnable edit, String... parts) {
    assertThatThrownBy(edit::run).isInstanceOf(DasException.class).hasMessageContainingAll(parts);
  }

  static List<ColumnTraits> traits(Extent extent) {
    return IntStream.range(0, extent.type.width).mapToObj(extent::traits).toList();
  }

  public static List<String> names(List<DataObject> objects) {
    return objects.stream().map(object -> object.getString("name")).toList();
  }

  /** Every slot with its class, in tree order, then the rows that a save would write. */
  public static String dump(Graph graph) {
    List<Node> nodes = graph.root.subtree();
    Map<Node, Integer> numbers = new IdentityHashMap<>();
    nodes.forEach(node -> numbers.put(node, numbers.size()));
    StringJoiner lines = new StringJoiner("\n");
    for (Node node : nodes) {
      lines.add(
          numbers.get(node) + " " + place(node.list(), numbers) + row(node.columns(), numbers));
    }
    for (Node node : graph.touched()) {
      if (node.changeType() != ChangeType.NONE) {
        lines.add(
            "%s %s #%s %s%s now %s"
                .formatted(
                    node.changeType(),
                    numbers.get(node),
                    node.serial(),
                    place(node.home(), numbers),
                    row(node.storedRow(), numbers),
                    row(node.columns(), numbers)));
      }
    }
    return lines.toString();
  }

  /** Asserts what holds between any two edits. */
  public static void check(Graph graph) {
    List<Node> nodes = graph.root.subtree();
    for (Node node : nodes.subList(1, nodes.size())) {
      assertThat(node.isLive()).as("%s is live", node).isTrue();
      assertThat(node.list().get(node.list().indexOf(node))).isSameAs(node);
      if (node.getContainer() != graph.root) {
        Link via = node.list().feature.link();
        assertThat(node.key(via.columns))
            .as("the parent key of %s", node)
            .isEqualTo(node.getContainer().key());
      }
      if (node.key() != null) {
        assertThat(node.extent.find(node.key())).as("the holder of %s", node).isIn(nodes);
        assertThat(node.extent.find(node.key()).key()).isEqualTo(node.key());
      }
    }
    for (Node node : graph.touched()) {
      assertThat(node.isLive()).isEqualTo(nodes.contains(node));
    }
  }

  private static String place(ChildList list, Map<Node, Integer> numbers) {
    return list == null ? "-" : numbers.get(list.owner) + "." + list.feature.getName();
  }

  private static String row(Object[] slots, Map<Node, Integer> numbers) {
    return slots == null
        ? "-"
        : Arrays.stream(slots).map(slot -> exact(slot, numbers)).toList().toString();
  }

  private static String exact(Object value, Map<Node, Integer> numbers) {
    if (value instanceof PendingKey key) {
      boolean current = key.owner.slot(key.slot) == key;
      return "pending:" + numbers.get(key.owner) + ":" + key.slot + (current ? "" : ":stale");
    }
    if (value instanceof ShownAndStored pair) {
      return "shown" + row(new Object[] {pair.value(), pair.stored()}, numbers);
    }
    if (value instanceof List<?> list) {
      return row(list.toArray(), numbers);
    }
    if (value instanceof byte[] bytes) {
      return "bytes:" + HexFormat.of().formatHex(bytes);
    }
    return value == null ? "unset" : value.getClass().getSimpleName() + ":" + value;
  }
}
