package io.reldas.graph.internal.json;

import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.PendingKey;
import io.reldas.graph.internal.value.Values;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The {@code $id} of each object that has no key to be named by. Valid until the graph is next
 * edited.
 */
final class Ids {
  private final Graph graph;

  /** For objects that have neither a serial nor a stored key. */
  private final Map<Node, String> positional = new IdentityHashMap<>();

  private @Nullable Map<String, Node> byId;

  Ids(Graph graph) {
    this.graph = graph;
  }

  static boolean needsId(Node node) {
    return !node.type().isRoot()
        && (!node.hasRow()
            || !isKnown(node::slot, node.type().key)
            || (node.type().keys.size() > 1 && awaitsKey(node)));
  }

  private static boolean awaitsKey(Node node) {
    return node.type().keys.stream()
        .flatMapToInt(Arrays::stream)
        .anyMatch(slot -> node.slot(slot) instanceof PendingKey);
  }

  /** Whether all these slots have values that the database has given or will be given. */
  static boolean isKnown(IntFunction<@Nullable Object> slots, int[] columns) {
    for (int slot : columns) {
      Object held = slots.apply(slot);
      if (!Values.isValue(held) || held instanceof PendingKey) {
        return false;
      }
    }
    return true;
  }

  String of(Node node) {
    if (!node.hasRow() && node.isTouched()) {
      return "new-" + node.serial();
    }
    if (node.hasRow() && isKnown(node::storedSlot, node.type().key)) {
      return "was-"
          + node.type().getName()
          + "-"
          + JsonValues.keyText(key(node.type(), node::storedSlot));
    }
    if (positional.isEmpty()) {
      graph.root.subtree().stream().filter(Ids::needsId).forEach(this::number);
    }
    return number(node);
  }

  /** The object in the graph that has this id, or null. */
  @Nullable Node find(String id) {
    if (byId == null) {
      byId = new HashMap<>();
      for (Node node : graph.root.subtree()) {
        if (needsId(node)) {
          byId.put(of(node), node);
        }
      }
    }
    return byId.get(id);
  }

  /** A known key in JSON form: its value, or a list if it has several columns. */
  static Object key(NodeType type, IntFunction<@Nullable Object> slots) {
    List<Object> parts =
        Arrays.stream(type.key)
            .mapToObj(slot -> JsonValues.render(type, slot, slots.apply(slot)))
            .toList();
    return parts.size() == 1 ? parts.get(0) : parts;
  }

  /** A reference to an object that has no key yet, in JSON form; null for any other reference. */
  JsonValues.@Nullable Ref pendingTarget(Node node, Link link) {
    for (int slot : link.columns) {
      if (node.slot(slot) instanceof PendingKey) {
        Node target = node.target(link);
        return target == null ? null : new JsonValues.Ref(of(target));
      }
    }
    return null;
  }

  private String number(Node node) {
    return positional.computeIfAbsent(node, unused -> "at-" + positional.size());
  }
}
