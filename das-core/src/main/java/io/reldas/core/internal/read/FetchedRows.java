package io.reldas.core.internal.read;

import io.reldas.graph.internal.value.Values;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Rows read by key, as arrays numbered like their table's columns. */
public final class FetchedRows {
  private final int[] key;
  private final Map<Object, @Nullable Object[]> exact = new HashMap<>();
  private final Set<Object> asked;
  private @Nullable Map<Object, @Nullable Object[]> respelled;

  FetchedRows(int[] key, Set<Object> asked) {
    this.key = key;
    this.asked = asked;
  }

  /** Returns false if there already is a row with this key. */
  boolean add(@Nullable Object[] row) {
    return exact.put(Values.key(row, key), row) == null;
  }

  /**
   * The row with the key of these slots, or null. A collation may have found it spelled otherwise.
   */
  public @Nullable Object @Nullable [] get(@Nullable Object[] slots) {
    Object wanted = Values.key(slots, key);
    @Nullable Object[] row = exact.get(wanted);
    if (row != null || wanted == null) {
      return row;
    }
    if (respelled == null) {
      Map<Object, @Nullable Object[]> unasked = new HashMap<>();
      exact.forEach(
          (found, values) -> {
            if (!asked.contains(found)) {
              unasked.put(Values.folded(found), values);
            }
          });
      respelled = unasked;
    }
    return respelled.get(Values.folded(wanted));
  }
}
