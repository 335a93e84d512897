package io.reldas.graph.internal;

import io.reldas.DasException;
import io.reldas.graph.internal.value.Values;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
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
    Deque<Assignment> queue = new ArrayDeque<>(2);
    for (Assignment next = new Assignment(node, slots, values); next != null; next = queue.poll()) {
      apply(next, queue);
    }
  }

  /** Points a link at an object. */
  public void point(Node node, Link link, Node target) {
    assign(node, link.columns, keyValues(target));
  }

  /** Refuses a key that would leave references unable to tell two objects apart. */
  void checkDistinct(Node node, int[] slots, @Nullable Object[] values) {
    if (node.type().inbound.isEmpty() || referrers(node).isEmpty()) {
      return;
    }
    @Nullable Object[] changed = node.columns();
    for (int i = 0; i < slots.length; i++) {
      changed[slots[i]] = values[i];
    }
    Node holder = node.extent.find(Values.key(changed, node.type().key));
    if (holder != null && holder != node) {
      throw new DasException(
          node
              + " cannot take the key of "
              + holder
              + " while other objects refer to it; give that object another key first");
    }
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
    Object key = node.live ? node.key() : null;
    for (Link link : node.type().inbound) {
      for (Node referrer : graph.extent(link.from).referrers(link, key)) {
        referrers.add(new Follower(referrer, link));
      }
    }
    // While two objects share a key, references to it mean the one that had it first.
    if (!referrers.isEmpty() && node.extent.find(key) != node) {
      referrers.clear();
    }
    return referrers;
  }

  private void apply(Assignment assignment, Deque<Assignment> queue) {
    Node node = assignment.node;
    Link outer = node.type().outerLink();
    Link self = node.type().selfLink();
    boolean rekeyed = false;
    boolean reparented = false;
    for (int i = 0; i < assignment.slots.length; i++) {
      int slot = assignment.slots[i];
      if (!Values.same(node.slots[slot], assignment.values[i])) {
        rekeyed |= node.type().isKey(slot);
        reparented |= outer != null && outer.covers(slot);
      }
    }
    List<Follower> followers = rekeyed ? followers(node) : List.of();
    for (int i = 0; i < assignment.slots.length; i++) {
      write(node, assignment.slots[i], assignment.values[i]);
    }
    for (Follower follower : followers) {
      queue.add(new Assignment(follower.node, follower.link.columns, keyValues(node)));
    }
    if (reparented && outer != null && self != null) {
      for (Node child : node.children(self.feature())) {
        queue.add(new Assignment(child, outer.columns, pick(node.slots, outer.columns)));
      }
    }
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
