package io.reldas.graph.internal;

import io.reldas.DasException;
import io.reldas.graph.internal.value.Values;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Changes column values, and keeps the foreign keys that point at an object equal to its key.
 *
 * <p>Links are by value. When a key changes, the new value is copied to the children and to the
 * objects that referred to the old one; their own keys may change in turn, so the work goes through
 * a queue. A new object with no key yet lends out a {@link PendingKey}.
 */
public final class ValueEditor {
  private final Graph graph;

  private record Assignment(Node node, int[] slots, @Nullable Object[] values) {}

  /** An object whose link points at another. */
  record Follower(Node node, Link link) {}

  ValueEditor(Graph graph) {
    this.graph = graph;
  }

  /** Sets one slot. */
  public void assign(Node node, int slot, @Nullable Object value) {
    if (node.type().isKey(slot) || node.type().isHidden(slot)) {
      assign(node, new int[] {slot}, new Object[] {value});
    } else {
      write(node, slot, value);
    }
  }

  /** Sets several slots as one step. */
  public void assign(Node node, int[] slots, @Nullable Object[] values) {
    List<Assignment> implied = apply(node, slots, values);
    if (!implied.isEmpty()) {
      Deque<Assignment> queue = new ArrayDeque<>(implied);
      for (Assignment next = queue.poll(); next != null; next = queue.poll()) {
        queue.addAll(apply(next.node, next.slots, next.values));
      }
    }
  }

  /** Points a link at an object. */
  public void point(Node node, Link link, Node target) {
    assign(node, link.columns, linkValues(node, link, target));
  }

  /** Refuses a key that would leave references unable to tell two objects apart. */
  void checkDistinct(Node node, int[] slots, @Nullable Object[] values) {
    checkDistinct(node, slots, values, holder -> false);
  }

  /** The same, where some objects are about to be deleted. */
  void checkDistinct(Node node, int[] slots, @Nullable Object[] values, Predicate<Node> leaving) {
    if (node.type().inbound.isEmpty() || !node.live) {
      return;
    }
    @Nullable Object[] changed = node.columns();
    for (int i = 0; i < slots.length; i++) {
      changed[slots[i]] = values[i];
    }
    Object key = Values.key(changed, node.type().key);
    Node holder = Objects.equals(key, node.key()) ? null : node.extent.find(key);
    if (holder == null || leaving.test(holder)) {
      return;
    }
    // References to a key that a row already has stay with that row; others could change hands.
    boolean contested = !Objects.equals(holder.storedKey(), key) && !referrers(holder).isEmpty();
    if (contested || !referrers(node).isEmpty()) {
      throw new DasException(
          node
              + " cannot take the key of "
              + holder
              + " while other objects refer to one of them; give that object another key first");
    }
  }

  /**
   * What a link holds when it points at an object. A foreign key may be of another class than its
   * target's key, or of another letter case, so one that returns to its row's target gets the
   * values that it was read with.
   */
  @Nullable Object[] linkValues(Node node, Link link, Node target) {
    @Nullable Object[] values = keyValues(target);
    ChildList home = node.home();
    boolean isHome =
        link.containment
            && node.change != null
            && home != null
            && home.owner == target
            && home.feature == link.feature();
    return asRead(node, link.columns, values, isHome ? target : null, target.type().key);
  }

  /** What the key to its outer container holds in an object under a parent of its own type. */
  @Nullable Object[] outerValues(Node node, Link outer, Node parent) {
    ChildList home = node.home();
    boolean isHome = node.change != null && home != null && home.owner == parent;
    @Nullable Object[] values = pick(parent.slots, outer.columns);
    return asRead(node, outer.columns, values, isHome ? parent : null, outer.columns);
  }

  private static @Nullable Object[] asRead(
      Node node, int[] slots, @Nullable Object[] values, @Nullable Node home, int[] homeSlots) {
    @Nullable Object[] row = node.baseline();
    @Nullable Object[] homeRow = home == null ? null : home.baseline();
    for (int i = 0; row != null && i < slots.length; i++) {
      Object read = row[slots[i]];
      Object held = Values.keyPart(read);
      Object wanted = Values.keyPart(values[i]);
      if (held == null || wanted == null) {
        continue;
      }
      boolean homeUnchanged = homeRow != null && Values.same(homeRow[homeSlots[i]], values[i]);
      if (held.equals(wanted)
          || (homeUnchanged
              && Values.folded(held.toString()).equals(Values.folded(wanted.toString())))) {
        values[i] = read;
      }
    }
    return values;
  }

  /** An object's key, with a placeholder in each slot that has no value yet. */
  @Nullable Object[] keyValues(Node node) {
    int[] key = node.type().key;
    @Nullable Object[] values = new Object[key.length];
    for (int i = 0; i < key.length; i++) {
      if (node.slots[key[i]] == null) {
        node.extent.store(node, key[i], new PendingKey(node, key[i]));
      }
      values[i] = node.slots[key[i]];
    }
    return values;
  }

  /** The objects that hold a copy of this one's key. */
  List<Follower> followers(Node node) {
    List<Follower> followers = referrers(node);
    for (Feature containment : node.type().lists) {
      for (Node child : node.children(containment)) {
        followers.add(new Follower(child, containment.link()));
      }
    }
    return followers;
  }

  private List<Follower> referrers(Node node) {
    List<Follower> referrers = new ArrayList<>();
    // Outside the graph an object has a claim only to a placeholder of its own.
    boolean lends = false;
    for (int slot : node.type().key) {
      lends |= node.slots[slot] instanceof PendingKey pending && pending.owner == node;
    }
    Object key = node.live || lends ? node.key() : null;
    for (Link link : node.type().inbound) {
      for (Node referrer : graph.extent(link.from).referrers(link, key)) {
        referrers.add(new Follower(referrer, link));
      }
    }
    // While two objects share a key, references to it mean only one of them.
    if (!referrers.isEmpty() && !lends && node.extent.find(key) != node) {
      referrers.clear();
    }
    return referrers;
  }

  /** Makes one assignment, and returns those that follow from it. */
  private List<Assignment> apply(Node node, int[] slots, @Nullable Object[] values) {
    Link outer = node.type().outerLink();
    Link self = node.type().selfLink();
    boolean rekeyed = false;
    boolean reparented = false;
    for (int i = 0; i < slots.length; i++) {
      if (!Values.same(node.slots[slots[i]], values[i])) {
        rekeyed |= node.type().isKey(slots[i]);
        reparented |= self != null && outer != null && outer.covers(slots[i]);
      }
    }
    List<Follower> followers = rekeyed ? followers(node) : List.of();
    for (int i = 0; i < slots.length; i++) {
      write(node, slots[i], values[i]);
    }
    if (followers.isEmpty() && !reparented) {
      return List.of();
    }
    List<Assignment> implied = new ArrayList<>();
    for (Follower follower : followers) {
      implied.add(
          new Assignment(
              follower.node,
              follower.link.columns,
              linkValues(follower.node, follower.link, node)));
    }
    if (reparented && outer != null && self != null) {
      for (Node child : node.children(self.feature())) {
        implied.add(new Assignment(child, outer.columns, outerValues(child, outer, node)));
      }
    }
    return implied;
  }

  private void write(Node node, int slot, @Nullable Object value) {
    if (Values.same(node.slots[slot], value)) {
      return;
    }
    graph.journal.touch(node);
    if (!graph.journal.logging && node.change != null && node.change.original != null) {
      node.change.original[slot] = value;
    }
    node.extent.store(node, slot, value);
    graph.edits++;
  }

  /** The values in some slots. */
  public static @Nullable Object[] pick(@Nullable Object[] slots, int[] columns) {
    @Nullable Object[] values = new Object[columns.length];
    for (int i = 0; i < columns.length; i++) {
      values[i] = slots[columns[i]];
    }
    return values;
  }
}
