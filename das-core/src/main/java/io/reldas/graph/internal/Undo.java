package io.reldas.graph.internal;

import static java.util.Objects.requireNonNull;

import io.reldas.DasException;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Takes back pending changes. */
public final class Undo {
  private Undo() {}

  static void all(Graph graph) {
    List<Change> changes = graph.journal.changes();
    for (Change change : changes) {
      Node node = change.node;
      ChildList list = node.list();
      node.extent.setLive(node, false);
      if (list != null && list != change.home) {
        list.unlink(node);
      }
    }
    for (Change change : changes) {
      Node node = change.node;
      if (change.original != null) {
        System.arraycopy(change.original, 0, node.slots, 0, change.original.length);
        if (node.list() == null) {
          requireNonNull(change.home).append(node);
        }
        node.extent.setLive(node, true);
      }
      node.change = null;
    }
    for (ChildList list : graph.journal.oldLists.keySet()) {
      if (list.owner.live) {
        list.reorder(Summary.oldContents(list));
      }
    }
    graph.journal.compact();
    graph.edits++;
  }

  /** Takes back one object's changes. */
  public static void one(Node node) {
    Change change = node.change;
    if (change == null) {
      return;
    }
    node.graph()
        .logged(
            () -> {
              if (change.original == null) {
                discard(node);
              } else {
                goHome(node);
                restoreValues(node, change.original);
              }
            });
  }

  /** Returns an object that has a row to the list that the database has it in. */
  public static void goHome(Node node) {
    ChildList home = requireNonNull(node.home());
    checkHome(node, home);
    if (node.list() != home) {
      int index =
          Summary.oldContents(home).stream()
              .takeWhile(other -> other != node)
              .mapToInt(other -> home.contains(other) ? 1 : 0)
              .sum();
      node.graph().tree.place(node.graph().tree.admit(home, node), home, index);
    }
  }

  /** Rows that were moved into a created object must not be deleted with it. */
  private static void discard(Node created) {
    List<Node> guests =
        created.subtree().stream()
            .filter(
                node ->
                    node.live
                        && node.baseline() != null
                        && requireNonNull(node.getContainer()).baseline() == null)
            .toList();
    guests.forEach(guest -> checkHome(guest, requireNonNull(guest.home())));
    guests.forEach(Undo::goHome);
    created.graph().tree.remove(created);
  }

  private static void restoreValues(Node node, @Nullable Object[] original) {
    int[] slots =
        IntStream.range(0, original.length).filter(slot -> !node.type().isHidden(slot)).toArray();
    @Nullable Object[] values = ValueEditor.pick(original, slots);
    node.graph().values.checkDistinct(node, slots, values);
    node.graph().values.assign(node, slots, values);
  }

  private static void checkHome(Node node, ChildList home) {
    if (!home.owner.live) {
      throw new DasException(
          node + " belongs in " + home.owner + ", which is deleted; undo that first");
    }
  }
}
