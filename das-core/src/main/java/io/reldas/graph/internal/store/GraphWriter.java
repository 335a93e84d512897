package io.reldas.graph.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.reldas.graph.internal.Change;
import io.reldas.graph.internal.ChildList;
import io.reldas.graph.internal.Extent;
import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.RowChange;
import io.reldas.graph.internal.UnansweredSave;
import io.reldas.graph.internal.value.ColumnTraits;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Writes a graph's stored form, and changes nothing in the graph. */
public final class GraphWriter {
  private final Graph graph;
  private final Forest forest;
  private final List<Node> inHeirs;
  private final Output out;
  private final ValueEncoder values;

  private GraphWriter(Graph graph, Forest forest) {
    this.graph = graph;
    this.forest = forest;
    this.inHeirs =
        graph.heirs.isEmpty()
            ? List.of()
            : forest.nodes.stream().filter(graph.heirs::containsKey).toList();
    this.out =
        new Output(
            Frame.GRAPH,
            inHeirs.isEmpty() ? Frame.FIRST_VERSION : 2,
            512 + 16 * Math.min(forest.nodes.size(), 1 << 20));
    this.values = new ValueEncoder(out, forest.nodes.size(), forest::numberOf);
  }

  /** The stored form. */
  public static byte[] write(Graph graph) {
    return write(graph, new Forest(graph));
  }

  static byte[] write(Graph graph, Forest forest) {
    return new GraphWriter(graph, forest).writeAll();
  }

  private byte[] writeAll() {
    StoredModel.write(graph.model, out);
    out.uuid(graph.lineage);
    writeTraits();
    writeObjects();
    writeJournal();
    writeOldLists();
    writeUnanswered();
    if (!inHeirs.isEmpty()) {
      writeHeirs();
    }
    return out.finish();
  }

  private void writeTraits() {
    for (Extent extent : graph.extents()) {
      if (extent.wasRead()) {
        out.unsigned(extent.type.index + 1L);
        for (ColumnTraits traits : extent.traits) {
          TraitCodes.write(traits, out);
        }
      }
    }
    out.unsigned(0);
  }

  private void writeObjects() {
    @Nullable Columns[] tables = Columns.of(graph.model, forest.counts);
    List<Node> revived = new ArrayList<>();
    out.unsigned(forest.tops.size() - 1L);
    for (Node node : forest.nodes) {
      writeShape(node);
      if (node != graph.root) {
        requireNonNull(tables[node.type().index]).gather(node);
      }
      if (node.revived) {
        revived.add(node);
      }
    }
    for (Columns table : tables) {
      if (table != null) {
        table.write(values);
      }
    }
    writeNodes(revived);
  }

  private void writeShape(Node node) {
    if (node != graph.root) {
      out.weigh(Forest.OBJECT_WEIGHT + node.slots.length);
      if (node.list() == null) {
        out.unsigned(node.type().index);
      }
    }
    for (int slot = node.type().width; slot < node.slots.length; slot++) {
      out.unsigned(node.slots[slot] instanceof ChildList list ? list.size() : 0);
    }
  }

  private void writeJournal() {
    out.octet(graph.journal.logging ? 1 : 0);
    out.unsigned(graph.journal.nextSerial);
    List<Change> changes = graph.journal.changes();
    changes.removeIf(change -> !forest.contains(change.node));
    out.unsigned(changes.size());
    for (Change change : changes) {
      out.unsigned(forest.numberOf(change.node));
      values.writeRow(change.original, change.node.slots);
      if (change.original == null) {
        out.unsigned(change.serial);
      } else {
        writeList(requireNonNull(change.home));
      }
    }
  }

  private void writeOldLists() {
    List<ChildList> lists = new ArrayList<>(graph.journal.oldLists.keySet());
    lists.removeIf(list -> !forest.contains(list.owner));
    lists.sort(
        Comparator.comparingInt((ChildList list) -> forest.numberOf(list.owner))
            .thenComparingInt(list -> list.feature.slot));
    out.unsigned(lists.size());
    for (ChildList list : lists) {
      writeList(list);
      writeNodes(
          requireNonNull(graph.journal.oldLists.get(list)).stream()
              .filter(node -> node.live || forest.contains(node))
              .toList());
    }
  }

  private void writeUnanswered() {
    UnansweredSave save = graph.unanswered;
    out.octet(save == null ? 0 : 1);
    if (save == null) {
      return;
    }
    out.uuid(save.receipt());
    out.unsigned(save.rows().size());
    for (RowChange row : save.rows()) {
      out.unsigned(forest.numberOf(row.node()));
      values.writeRow(row.before(), row.node().slots);
      values.writeRow(row.after(), row.node().slots);
      if (row.after() != null) {
        writeList(requireNonNull(row.list()));
      }
    }
  }

  private void writeHeirs() {
    Map<String, List<Node>> byTable = new TreeMap<>();
    inHeirs.forEach(
        node ->
            byTable
                .computeIfAbsent(requireNonNull(graph.heirs.get(node)), unused -> new ArrayList<>())
                .add(node));
    out.unsigned(byTable.size());
    byTable.forEach(
        (table, nodes) -> {
          out.block(table.getBytes(UTF_8));
          writeNodes(nodes);
        });
  }

  private void writeList(ChildList list) {
    out.unsigned(forest.numberOf(list.owner));
    out.unsigned((long) list.feature.slot - list.owner.type().width);
  }

  private void writeNodes(List<Node> nodes) {
    out.unsigned(nodes.size());
    long last = 0;
    for (Node node : nodes) {
      int number = forest.numberOf(node);
      out.signed(number - last);
      last = number;
    }
  }
}
