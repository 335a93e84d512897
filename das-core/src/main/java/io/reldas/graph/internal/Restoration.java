package io.reldas.graph.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Puts a graph back together from its stored form. Nothing here counts as an edit or is checked, so
 * it is only for the reader of that form.
 */
public final class Restoration {
  private Restoration() {}

  /**
   * Puts an object that is in no list at the end of one. It is in the graph if the list's owner is.
   */
  public static void append(ChildList list, Node node) {
    list.append(node);
    node.extent.setLive(node, list.owner.live);
  }

  /** Marks an object as {@linkplain Node#isRevived revived}. */
  public static void revived(Node node) {
    node.revived = true;
  }

  /** Restores whether edits are recorded, and the serial that the next created object will get. */
  public static void journal(Graph graph, boolean logging, long nextSerial) {
    graph.journal.logging = logging;
    graph.journal.nextSerial = nextSerial;
  }

  /** Restores the stored row and place of an object that was edited, moved or deleted. */
  public static void changed(Node node, @Nullable Object[] storedRow, ChildList home) {
    node.graph().journal.add(new Change(node, storedRow, home, 0));
  }

  /** Restores the record of an object's creation. */
  public static void created(Node node, long serial) {
    node.graph().journal.add(new Change(node, null, null, serial));
  }

  /** Restores what a list held before it was changed. */
  public static void oldContents(ChildList list, List<Node> contents) {
    list.owner.graph().journal.oldLists.put(list, contents);
  }
}
