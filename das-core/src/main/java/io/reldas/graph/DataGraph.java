package io.reldas.graph;

import io.reldas.DasException;
import io.reldas.metadata.Metadata;
import java.io.Serializable;

/**
 * A tree of data objects with the summary of their changes. It holds no connection and no service,
 * and can be kept in a web session. It is not safe for editing by several threads at once.
 */
public interface DataGraph extends Serializable {
  /** The root, which has a list for the root type and for each table that nothing contains. */
  DataObject getRootObject();

  /** The live summary of what has changed since the graph was read or last saved. */
  ChangeSummary getChangeSummary();

  /** The metadata that this graph is typed by. */
  Metadata getMetadata();

  /** Takes back all pending changes, including the order of lists. */
  void undoChanges();

  /**
   * Takes back one object's creation, deletion, move and edits. A deleted object returns with what
   * was deleted along with it.
   *
   * @throws DasException if its old container is itself deleted
   */
  void undoChanges(DataObject object);
}
