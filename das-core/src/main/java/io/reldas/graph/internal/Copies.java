package io.reldas.graph.internal;

import static java.util.Objects.requireNonNull;

import io.reldas.DasException;
import java.util.LinkedHashMap;
import java.util.Map;

/** Copies an object and all it contains, as new objects of the same graph. */
final class Copies {
  private Copies() {}

  static Node of(Node top, boolean keepKeys) {
    if (top.type().isRoot()) {
      throw new DasException(
          "The root cannot be copied within its graph; use getDataGraph().copy()");
    }
    Map<Node, Node> copies = new LinkedHashMap<>();
    ValueEditor values = top.graph().values;
    for (Node source : top.subtree()) {
      Node copy = valuesOf(source, keepKeys);
      copies.put(source, copy);
      ChildList list = source.list();
      if (source != top && list != null) {
        ChildList target = requireNonNull(copies.get(list.owner)).list(list.feature);
        top.graph().tree.place(copy, target, target.size());
      }
    }
    copies.forEach(
        (source, copy) -> {
          for (Link link : source.type().links) {
            Node target =
                link.containment
                    ? null
                    : copies.get(PropertyAccess.target(source, source.slots, link));
            if (target != null) {
              values.point(copy, link, target);
            }
          }
        });
    return requireNonNull(copies.get(top));
  }

  private static Node valuesOf(Node source, boolean keepKeys) {
    NodeType type = source.type();
    Node copy = new Node(source.extent);
    for (int slot = 0; slot < type.width; slot++) {
      Object value = source.slots[slot];
      boolean pending = value instanceof PendingKey key && key.owner == source;
      // The database generates only a key of one column that is no foreign key; others are copied.
      int column = slot;
      boolean generated =
          type.keys.stream().anyMatch(key -> key.length == 1 && key[0] == column)
              && type.links.stream().noneMatch(link -> link.covers(column));
      if (!pending && (keepKeys || !generated) && !type.column(slot).readOnly()) {
        copy.slots[slot] = value;
      }
    }
    return copy;
  }
}
