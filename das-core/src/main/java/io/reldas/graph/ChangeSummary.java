package io.reldas.graph;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What has changed in a graph since it was read or last saved. Only net changes count: a value that
 * was changed back, or an object created and then deleted, is not here.
 */
public interface ChangeSummary {
  /** True if no object is created, deleted, moved or edited. */
  boolean isEmpty();

  /**
   * The changed objects in the order they were first touched, then containers whose lists changed.
   */
  List<DataObject> getChangedDataObjects();

  /** How an object changed. A move, and gaining or losing a child, are modifications. */
  ChangeType getChangeType(DataObject object);

  /** The old settings of a modified object's changed properties, or all those of a deleted one. */
  List<Setting> getOldValues(DataObject object);

  /** The container that the object had before the changes; null for a created one. */
  @Nullable DataObject getOldContainer(DataObject object);

  /** Whether edits are being recorded, as they are unless {@link #endLogging} was called. */
  boolean isLogging();

  /** Records edits again. Changes recorded earlier stay pending. */
  void beginLogging();

  /**
   * Stops recording: later edits are taken to describe the database as it is, and are not saved.
   */
  void endLogging();
}
