package io.reldas.graph.internal;

import io.reldas.DasException;
import io.reldas.graph.internal.value.Values;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Changes column values, and keeps the foreign keys that point at an object equal to its keys: the
 * primary one, and the unique columns that links point at.
 *
 * <p>Links are by value. When a key changes, the new value is copied to the children and to the
 * objects that referred to the old one; their own keys may change in turn, so the work goes through
 * a queue. If a link is pointed at a new object that has no key yet, both get the same {@link
 * PendingKey}.
 */
public final class ValueEditor {
  private static final int[] NO_SLOTS = {};

  private final Graph graph;

  /**
   * What columns held before the link that they are part of was cleared. The graph's stored form
   * leaves this out.
   */
  private final Map<Node, @Nullable Object[]> cleared = new WeakHashMap<>(0);

  private record Assignment(Node node, int[] slots, @Nullable Object[] values) {}

  /** An object whose link points at another. */
  record Follower(Node node, Link link) {}

  ValueEditor(Graph graph) {
    this.graph = graph;
  }

  /** Sets one slot. */
  public void assign(Node node, int slot, @Nullable Object value) {
    if (node.type().isInAnyKey(slot) || node.type().isHidden(slot)) {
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

  /**
   * Call before NULL is put in some slots. Only a save knows which columns of a cleared link cannot
   * be NULL, and it then needs the values that the user had given them.
   *
   * @param asLink false if the user asked for NULL in this very column
   */
  void beforeNull(Node node, int[] slots, boolean asLink) {
    for (int slot : slots) {
      Object held = node.slots[slot];
      if (node.type().isInCompositeLink(slot) && !(asLink && held == Values.NULL)) {
        @Nullable Object[] row = node.baseline();
        boolean asRead = row != null && Values.same(row[slot], held);
        cleared.computeIfAbsent(node, ValueEditor::unknownValues)[slot] =
            !asLink || held instanceof PendingKey ? Values.NULL : asRead ? null : held;
      }
    }
  }

  /**
   * The value that the user had given a column of a cleared link: null if none, and NULL if the
   * column is to be NULL or its value is lost.
   */
  public @Nullable Object beforeClearing(Node node, int slot) {
    @Nullable Object[] values = cleared.get(node);
    return (values == null ? unknownValues(node) : values)[slot];
  }

  private static @Nullable Object[] unknownValues(Node node) {
    @Nullable Object[] values = new Object[node.type().width];
    Arrays.fill(values, node.baseline() == null ? Values.NULL : null);
    return values;
  }

  /** Refuses an object as a link's target if it has no value there to point at. */
  static void checkTarget(Link link, Node target) {
    for (int slot : link.isToPrimaryKey() ? NO_SLOTS : link.targetColumns) {
      Object value = target.slots[slot];
      if (value == Values.NULL || (value == null && target.baseline() != null)) {
        throw new DasException(
            "No "
                + link.from.getName()
                + " can point at "
                + target
                + ", because its "
                + link.to.column(slot).name()
                + (value == null ? " was not read; select it" : " is null; give it a value first"));
      }
    }
  }

  /** Refuses a key that would leave links unable to tell two objects apart, or to find one. */
  void checkDistinct(Node node, int[] slots, @Nullable Object[] values) {
    checkDistinct(node, slots, values, holder -> false);
  }

  /** The same, where some objects are about to be deleted. */
  void checkDistinct(Node node, int[] slots, @Nullable Object[] values, Predicate<Node> leaving) {
    if (node.type().keys.size() == 1 && (node.type().inbound.isEmpty() || !node.live)) {
      return;
    }
    @Nullable Object[] changed = node.columns();
    for (int i = 0; i < slots.length; i++) {
      changed[slots[i]] = values[i];
    }
    for (int[] columns : node.type().keys) {
      Object key = Values.key(changed, columns);
      if (Objects.equals(key, node.key(columns))) {
        continue;
      }
      if (key == null && columns != node.type().key) {
        checkUnneeded(node, columns, changed);
      }
      Node holder = node.live ? node.extent.find(columns, key) : null;
      if (holder == null || leaving.test(holder)) {
        continue;
      }
      // If the holder's row has this key, its referrers keep meaning it. If the holder only got the
      // key by an edit, they could come to mean this object instead.
      boolean contested =
          !Objects.equals(holder.storedKey(columns), key) && !referrers(holder, columns).isEmpty();
      if (contested || !referrers(node, columns).isEmpty()) {
        throw new DasException(
            node
                + " cannot take the key of "
                + holder
                + " while other objects refer to one of them; give that object another key first");
      }
    }
  }

  /**
   * Refuses to clear unique columns that a link points at. The exception is a new object that
   * leaves them unset, as the database may generate them.
   */
  private void checkUnneeded(Node node, int[] columns, @Nullable Object[] changed) {
    boolean generated =
        node.baseline() == null
            && Arrays.stream(columns).noneMatch(slot -> changed[slot] == Values.NULL);
    List<Follower> followers = generated ? List.of() : followers(node, columns);
    if (!followers.isEmpty()) {
      throw new DasException(
          followers.get(0).link.targetNames()
              + " of "
              + node
              + " cannot be null or unset while "
              + followers.get(0).node
              + " points at it");
    }
  }

  /**
   * The values for a link that is to point at an object. A foreign key may be stored in another
   * class or letter case than its target's key. So a link that is pointed back at its original
   * target gets the values that it was read with, and counts as unchanged.
   */
  @Nullable Object[] linkValues(Node node, Link link, Node target) {
    @Nullable Object[] values = keyValues(target, link.targetColumns);
    for (int i = 0; i < values.length; i++) {
      values[i] = values[i] != null ? values[i] : node.slots[link.columns[i]];
    }
    ChildList home = node.home();
    boolean isHome =
        link.containment
            && node.change != null
            && home != null
            && home.owner == target
            && home.feature == link.feature();
    return asRead(node, link.columns, values, isHome ? target : null, link.targetColumns);
  }

  /**
   * The values for an object's key to its outer container when it lies under a parent of its own
   * type: the same as that parent's.
   */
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

  /** One of an object's keys, with a placeholder in each slot that has no value yet. */
  private static @Nullable Object[] keyValues(Node node, int[] key) {
    @Nullable Object[] row = key == node.type().key ? null : node.baseline();
    @Nullable Object[] values = new Object[key.length];
    for (int i = 0; i < key.length; i++) {
      if (node.slots[key[i]] == null && row == null) {
        node.extent.store(node, key[i], new PendingKey(node, key[i]));
      }
      values[i] = node.slots[key[i]] == null && row != null ? row[key[i]] : node.slots[key[i]];
    }
    return values;
  }

  /** The objects that hold a copy of any of some slots of this one. */
  List<Follower> followers(Node node, IntPredicate slots) {
    List<Follower> followers = new ArrayList<>();
    for (int[] columns : node.type().keys) {
      if (Arrays.stream(columns).anyMatch(slots)) {
        followers.addAll(followers(node, columns));
      }
    }
    return followers;
  }

  private List<Follower> followers(Node node, int[] columns) {
    List<Follower> followers = referrers(node, columns);
    for (Feature containment : node.type().lists) {
      if (containment.link().targetColumns == columns) {
        for (Node child : node.children(containment)) {
          followers.add(new Follower(child, containment.link()));
        }
      }
    }
    return followers;
  }

  private List<Follower> referrers(Node node, int[] columns) {
    List<Follower> referrers = new ArrayList<>();
    // Keys find only objects that are in the graph. Any other can still be referred to through its
    // own placeholder, which equals nothing else.
    boolean lends = false;
    for (int slot : columns) {
      lends |= node.slots[slot] instanceof PendingKey pending && pending.owner == node;
    }
    Object key = node.live || lends ? node.key(columns) : null;
    for (Link link : node.type().inbound) {
      if (link.targetColumns == columns) {
        for (Node referrer : graph.extent(link.from).referrers(link, key)) {
          referrers.add(new Follower(referrer, link));
        }
      }
    }
    // While two objects share a key, references to it mean only one of them.
    if (!referrers.isEmpty() && !lends && node.extent.find(columns, key) != node) {
      referrers.clear();
    }
    return referrers;
  }

  /** Makes one assignment, and returns those that follow from it. */
  private List<Assignment> apply(Node node, int[] slots, @Nullable Object[] values) {
    Link outer = node.type().outerLink();
    Link self = node.type().selfLink();
    BitSet rekeyed = new BitSet(0);
    boolean reparented = false;
    for (int i = 0; i < slots.length; i++) {
      if (!Values.same(node.slots[slots[i]], values[i])) {
        rekeyed.set(slots[i], node.type().isInAnyKey(slots[i]));
        reparented |= self != null && outer != null && outer.covers(slots[i]);
      }
    }
    List<Follower> followers = rekeyed.isEmpty() ? List.of() : followers(node, rekeyed::get);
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
