package io.reldas.http.views;

import io.reldas.graph.ChangeType;
import io.reldas.graph.DataGraph;
import io.reldas.graph.DataObject;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rows that a view returns at one moment, for looking up the objects of an older graph. */
public final class Scope {
  private final Map<String, DataObject> rows = new HashMap<>();
  private final RowKeys keys = new RowKeys();

  public Scope(DataGraph fresh) {
    Trees.objects(fresh).forEach(object -> rows.put(keys.identify(object), object));
  }

  /** Whether an object stands for a stored row that the view does not return. */
  public boolean excludes(DataObject object) {
    return !isNew(object) && find(object) == null;
  }

  /** The view's object for the same row, or null. */
  @Nullable DataObject find(DataObject object) {
    return rows.get(keys.identify(object));
  }

  static boolean isNew(DataObject object) {
    return object.getChangeSummary().getChangeType(object) == ChangeType.ADDITION;
  }
}
