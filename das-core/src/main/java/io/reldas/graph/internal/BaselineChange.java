package io.reldas.graph.internal;

import static java.util.Objects.requireNonNull;

import io.reldas.graph.internal.value.Values;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A change in what the database is known to hold for one object, made under the user's edits. Each
 * slot that still holds its {@code from} value takes the {@code to} value, and the others stay
 * pending; the same goes for the object's place. Accepting a save, taking one back and merging are
 * all shifts.
 *
 * @param baseline the row afterwards, or null if there is none
 * @param home the list that this row belongs in
 */
public record BaselineChange(
    Node node,
    @Nullable Object @Nullable [] from,
    @Nullable Object @Nullable [] to,
    @Nullable ChildList fromList,
    @Nullable ChildList toList,
    @Nullable Object @Nullable [] baseline,
    @Nullable ChildList home) {

  /** The shift for an object whose row no longer exists. */
  public static BaselineChange toNoRow(Node node) {
    return new BaselineChange(node, null, null, null, null, null, null);
  }

  /** The shift that takes this one back, if made before this one is applied. */
  BaselineChange inverse() {
    @Nullable Object[] old = node.baseline();
    return new BaselineChange(
        node, to, from, toList, fromList, old == node.slots ? node.columns() : old, node.home());
  }

  /**
   * Applies shifts as one step.
   *
   * @param edited whether objects outside the shifts may hold copies of keys that change
   */
  public static void apply(Graph graph, List<BaselineChange> shifts, boolean edited) {
    Map<Node, List<ValueEditor.Follower>> followers = new LinkedHashMap<>();
    for (BaselineChange shift : shifts) {
      List<ValueEditor.Follower> found =
          edited ? graph.values.followers(shift.node, shift::changes) : List.of();
      if (!found.isEmpty()) {
        followers.put(shift.node, found);
      }
    }
    List<BaselineChange> moves = new ArrayList<>();
    for (BaselineChange shift : shifts) {
      shift.applyValues();
      if (shift.toList != null
          && shift.toList != shift.fromList
          && shift.node.list() == shift.fromList) {
        moves.add(shift);
      }
    }
    // All leave before any arrives, or a parent and child that change places would form a ring.
    moves.forEach(move -> requireNonNull(move.fromList).unlink(move.node));
    moves.forEach(move -> requireNonNull(move.toList).append(move.node));
    graph.logged(() -> followers.forEach((target, all) -> all.forEach(f -> follow(f, target))));
    graph.journal.compact();
    graph.edits++;
  }

  /**
   * Applies this shift alone, which must change neither key nor place. Its cost is that of one row.
   */
  public void applyInPlace() {
    applyValues();
    node.graph().edits++;
  }

  /**
   * Others may change a row's unique columns, and the links to it or not. A link that is as the
   * database has it therefore stays so, and only one of our own making follows.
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
    return from != null && to != null && !Values.same(from[slot], to[slot]);
  }

  private void applyValues() {
    for (int slot = 0; from != null && to != null && slot < node.type().width; slot++) {
      if (from[slot] != to[slot] && Values.same(node.slots[slot], from[slot])) {
        node.extent.store(node, slot, to[slot]);
      }
    }
    if (baseline == null && to == null) {
      node.revived = true;
    }
    node.graph().journal.record(node, baseline, home);
  }
}
