package io.reldas.records;

import io.reldas.DasException;
import io.reldas.graph.DataObject;
import java.util.List;

/**
 * Reads data objects as records, which are copies with no tie to the graph.
 *
 * <p>A component takes the property of its name, ignoring case and underscores. A list may also be
 * named in the plural, and a reference without its {@code _id}. A component that is a record, or a
 * list of records, reads the object referred to or contained; a reference read as anything else
 * gives its key. Null and unset give null, or an empty {@code Optional}.
 */
public final class Records {
  private Records() {}

  /**
   * One object, and whatever the record's components reach from it.
   *
   * @throws DasException naming the component, if it matches no property or cannot hold the value,
   *     if a target was not loaded, or if a record would have to contain itself
   */
  public static <R extends Record> R read(DataObject object, Class<R> type) {
    return type.cast(new RecordReader().read(object, type));
  }

  /** As {@link #read} for each object, in an unmodifiable list. */
  public static <R extends Record> List<R> readAll(
      List<? extends DataObject> objects, Class<R> type) {
    RecordReader reader = new RecordReader();
    return objects.stream().map(object -> type.cast(reader.read(object, type))).toList();
  }
}
