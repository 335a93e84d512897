package io.reldas.graph.internal;

import static java.util.Objects.requireNonNull;

import io.reldas.graph.internal.value.Values;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A change in what the database is known to hold for one object: its baseline. Accepting a save,
 * taking one back and merging are all such changes, and the user's pending edits must survive them.
 *
 * <p>So the object moves from one state to another only where it is still in the first. A slot that
 * holds its {@code from} value takes the {@code to} value, and any other stays as a pending edit.
 * The same goes for the list that holds the object.
 */
public final class BaselineChange {
  /** Values and a list, either of which may be absent. */
  private record State(@Nullable Object @Nullable [] row, @Nullable ChildList list) {
    static final State NONE = new State(null, null);
  }

  private final Node node;
  private final State from;
  private final State to;

  /** What the database holds afterwards. */
  private final State stored;

  private BaselineChange(Node node, State from, State to, State stored) {
    this.node = node;
    this.from = from;
    this.to = to;
    this.stored = stored;
  }

  /**
   * The object's row no longer exists. If the object is still in the graph it becomes a new one.
   */
  public static BaselineChange toNoRow(Node node) {
    return new BaselineChange(node, State.NONE, State.NONE, State.NONE);
  }

  /**
   * The database holds this row in this list. The object stays as it is, so each difference is an
   * edit.
   */
  public static BaselineChange keepingOurs(
      Node node, @Nullable Object[] row, @Nullable ChildList home) {
    return new BaselineChange(node, State.NONE, State.NONE, new State(row, home));
  }

  /**
   * The database holds this row in this list, and the object takes some of its values whatever it
   * held. It follows into the list unless the user has moved it.
   *
   * @param taken the slots in which the row differs from the old baseline
   */
  public static BaselineChange takingTheirs(
      Node node, @Nullable Object[] row, BitSet taken, @Nullable ChildList home) {
    @Nullable Object[] replaced = requireNonNull(node.storedRow());
    taken.stream().forEach(slot -> replaced[slot] = node.slots[slot]);
    return replacing(node, replaced, node.home(), row, home);
  }

  /** The object's row belongs in another list. The object follows unless the user has moved it. */
  public static BaselineChange toList(Node node, ChildList home) {
    return new BaselineChange(
        node,
        new State(null, node.home()),
        new State(null, home),
        new State(node.storedRow(), home));
  }

  /**
   * The database was sent one row and list, and holds another. Edits made since then stay pending.
   */
  static BaselineChange replacing(
      Node node,
      @Nullable Object[] sent,
      @Nullable ChildList sentList,
      @Nullable Object[] row,
      @Nullable ChildList home) {
    return new BaselineChange(
        node, new State(sent, sentList), new State(row, home), new State(row.clone(), home));
  }

  Node node() {
    return node;
  }

  /** The change that takes this one back. It must be made before this one is applied. */
  BaselineChange inverse() {
    @Nullable Object[] old = node.baseline();
    return new BaselineChange(
        node, to, from, new State(old == node.slots ? node.columns() : old, node.home()));
  }

  /**
   * Applies changes as one step.
   *
   * @param edited whether other objects may hold copies of keys that change, which must then follow
   */
  public static void apply(Graph graph, List<BaselineChange> changes, boolean edited) {
    Map<Node, List<ValueEditor.Follower>> followers = new LinkedHashMap<>();
    for (BaselineChange change : changes) {
      List<ValueEditor.Follower> found =
          edited ? graph.values.followers(change.node, change::changes) : List.of();
      if (!found.isEmpty()) {
        followers.put(change.node, found);
      }
    }
    List<BaselineChange> moves = new ArrayList<>();
    for (BaselineChange change : changes) {
      change.applyValues();
      if (change.to.list != null
          && change.to.list != change.from.list
          && change.node.list() == change.from.list) {
        moves.add(change);
      }
    }
    // All leave before any arrives, or a parent and child that change places would form a ring.
    moves.forEach(move -> requireNonNull(move.from.list).unlink(move.node));
    moves.forEach(move -> requireNonNull(move.to.list).append(move.node));
    graph.logged(() -> followers.forEach((target, all) -> all.forEach(f -> follow(f, target))));
    graph.journal.compact();
    graph.edits++;
  }

  /**
   * Applies this change alone, at the cost of one row. It must neither give the object another key
   * nor move it.
   */
  public void applyInPlace() {
    applyValues();
    node.graph().edits++;
  }

  /**
   * Points a link at its target's new key. The exception is an unedited link to unique columns:
   * whoever changed those columns may have left the link as it was, so it keeps the database's
   * value.
   */
  private static void follow(ValueEditor.Follower follower, Node target) {
    Node node = follower.node();
    Link link = follower.link();
    if (link.isToPrimaryKey()
        || !Objects.equals(node.key(link.columns), node.storedKey(link.columns))) {
      node.graph().values.point(node, link, target);
    }
  }

  private boolean changes(int slot) {
    return from.row != null && to.row != null && !Values.same(from.row[slot], to.row[slot]);
  }

  private void applyValues() {
    @Nullable Object[] before = from.row;
    @Nullable Object[] after = to.row;
    for (int slot = 0; before != null && after != null && slot < node.type().width; slot++) {
      if (before[slot] != after[slot] && Values.same(node.slots[slot], before[slot])) {
        node.extent.store(node, slot, after[slot]);
      }
    }
    if (stored.row == null && after == null) {
      node.revived = true;
    }
    node.graph().journal.record(node, stored.row, stored.list);
  }
}
