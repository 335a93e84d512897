package io.reldas.graph.internal;

import io.reldas.graph.Property;
import io.reldas.graph.internal.value.Values;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How messages name an object. */
public final class Labels {
  private static final int MAX_PATH_STEPS = 100;

  private Labels() {}

  /** The type and key, as in {@code employee(id=7)}; a new object is named by its first value. */
  public static String of(Node node) {
    NodeType type = node.type();
    if (type.isRoot()) {
      return type.getName();
    }
    @Nullable Object[] baseline = node.baseline();
    @Nullable Object[] slots = baseline == null ? node.slots : baseline;
    IntPredicate known =
        slot -> Values.isValue(slots[slot]) && !(slots[slot] instanceof PendingKey);
    IntStream shown =
        Arrays.stream(type.key).allMatch(known)
            ? Arrays.stream(type.key)
            : IntStream.range(0, type.width)
                .filter(known)
                .filter(slot -> !type.isHidden(slot))
                .limit(1);
    return (baseline == null ? "new " : "")
        + type.getName()
        + shown
            .mapToObj(
                slot ->
                    type.column(slot).propertyName()
                        + "="
                        + Values.describe(TextInBytes.shown(type, slot, slots[slot])))
            .collect(Collectors.joining(", ", "(", ")"));
  }

  /**
   * The path from the root, by key where that is one whole number and by position otherwise. A
   * deleted object's is the path it had. Past 100 steps, the upper ones become {@code ...}.
   */
  public static String path(Node node) {
    Deque<String> steps = new ArrayDeque<>();
    for (Node at = node; ; ) {
      ChildList list = at.live || at.home() == null ? at.list() : at.home();
      if (list == null) {
        return String.join("/", steps);
      }
      if (steps.size() == MAX_PATH_STEPS) {
        return ".../" + String.join("/", steps);
      }
      steps.push(step(at, list));
      at = list.owner;
    }
  }

  private static String step(Node node, ChildList list) {
    String name = list.feature.getName();
    if (!list.feature.isMany()) {
      return name;
    }
    List<Property> key = node.type().getKeyProperties();
    Object value = key.size() == 1 ? node.slots[((Feature) key.get(0)).slot] : null;
    if (value instanceof Integer || value instanceof Long) {
      return name + "[" + key.get(0).getName() + "=" + value + "]";
    }
    List<Node> old = node.live ? null : node.graph().journal.oldLists.get(list);
    return name + "." + Math.max(0, old == null ? list.indexOf(node) : old.indexOf(node));
  }
}
