package io.reldas.graph.internal;

import io.reldas.graph.internal.value.Values;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The objects in the graph by the values of some of their columns. */
final class ColumnIndex {
  final int[] columns;

  /** A value is one object, or a {@link Several}. */
  private final Map<Object, Object> entries = new HashMap<>();

  private record Several(Set<Node> nodes) {}

  ColumnIndex(int[] columns) {
    this.columns = columns;
  }

  void add(Node node) {
    Object key = Values.key(node.slots, columns);
    Object held = key == null ? null : entries.putIfAbsent(key, node);
    if (held instanceof Several several) {
      several.nodes.add(node);
    } else if (held instanceof Node other) {
      entries.put(key, new Several(new LinkedHashSet<>(List.of(other, node))));
    }
  }

  void remove(Node node) {
    Object key = Values.key(node.slots, columns);
    if (entries.get(key) instanceof Several several && several.nodes.size() > 1) {
      several.nodes.remove(node);
    } else {
      entries.remove(key);
    }
  }

  Collection<Node> all(@Nullable Object key) {
    Object held = entries.get(key);
    return held instanceof Several several
        ? several.nodes
        : held instanceof Node node ? List.of(node) : List.of();
  }
}
