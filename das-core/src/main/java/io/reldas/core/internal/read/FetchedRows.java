package io.reldas.core.internal.read;

import io.reldas.graph.internal.value.ShownAndStored;
import io.reldas.graph.internal.value.Values;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Rows read by key, as arrays numbered like their table's columns. */
public final class FetchedRows {
  private final int[] key;
  private final Map<@Nullable Object, @Nullable Object @Nullable []> rows = new HashMap<>();

  FetchedRows(int[] key) {
    this.key = key;
  }

  /** Returns false if there already is a row with this key. */
  boolean add(@Nullable Object[] row) {
    Object identity = identity(row, key);
    if (hasInstant(row, key)) {
      // The row can also be found by its local time, unless two rows share that because the clocks
      // went back.
      Object local = Values.key(row, key);
      rows.put(local, rows.containsKey(local) ? null : row);
    }
    return rows.put(identity, row) == null;
  }

  /** Notes the row that the database finds by a key which is spelled otherwise than the row's. */
  void alias(@Nullable Object[] slots, @Nullable Object[] row) {
    rows.put(identity(slots, key), row);
  }

  /** The row that the database found by the key of these slots, or null. */
  public @Nullable Object @Nullable [] get(@Nullable Object[] slots) {
    Object identity = identity(slots, key);
    return identity == null ? null : rows.get(identity);
  }

  /** A hash key in which a time stands for its instant, which is the same in every zone. */
  static @Nullable Object identity(@Nullable Object[] slots, int[] key) {
    if (!hasInstant(slots, key)) {
      return Values.key(slots, key);
    }
    @Nullable Object[] stored = slots.clone();
    for (int slot : key) {
      stored[slot] = slots[slot] instanceof ShownAndStored pair ? pair.stored() : slots[slot];
    }
    return Values.key(stored, key);
  }

  private static boolean hasInstant(@Nullable Object[] slots, int[] key) {
    for (int slot : key) {
      if (slots[slot] instanceof ShownAndStored) {
        return true;
      }
    }
    return false;
  }
}
