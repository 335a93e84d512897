package io.reldas.graph.internal;

import io.reldas.graph.ChangeType;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Records each object's old state when it is first touched. An object in the graph with no {@link
 * Change} is as the database has it; one outside the graph with none has no row.
 */
final class Journal {
  /** The contents of each list before it first changed. */
  final IdentityHashMap<ChildList, List<Node>> oldLists = new IdentityHashMap<>(4);

  boolean logging = true;
  long nextSerial = 1;

  /**
   * In order of first touch. An entry is out of date once its object has another change, or none.
   */
  private List<Change> entries = new ArrayList<>();

  /** The changes in force, in order of first touch. */
  List<Change> changes() {
    List<Change> current = new ArrayList<>(entries.size());
    for (Change change : entries) {
      if (change.node.change == change) {
        current.add(change);
      }
    }
    return current;
  }

  /** Makes a change its object's current one. */
  void add(Change change) {
    change.node.change = change;
    entries.add(change);
  }

  /** Declares what the database holds for an object. */
  void record(Node node, @Nullable Object @Nullable [] original, @Nullable ChildList home) {
    add(new Change(node, original, home, original == null ? nextSerial++ : 0));
  }

  /** Call before an object's values, place or presence change. */
  void touch(Node node) {
    if (logging && node.change == null && node.live) {
      record(node, node.columns(), node.list());
    }
  }

  /** Call before a list's contents change. */
  void touch(ChildList list) {
    if (logging && list.owner.baseline() != null && !oldLists.containsKey(list)) {
      oldLists.put(list, list.nodes());
    }
  }

  /** Forgets all changes. */
  void clear() {
    for (Change change : entries) {
      change.node.change = null;
    }
    entries = new ArrayList<>();
    oldLists.clear();
  }

  /** Forgets the objects that no longer differ from the database. */
  void compact() {
    List<Change> kept = new ArrayList<>();
    for (Change change : changes()) {
      if (change.type() == ChangeType.NONE) {
        change.node.change = null;
      } else {
        kept.add(change);
      }
    }
    entries = kept;
    if (kept.isEmpty()) {
      oldLists.clear();
    }
  }
}
