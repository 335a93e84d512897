package io.reldas.pdo;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The map shapes of a row that {@link Row} does not give itself. */
final class RowShapes {
  private RowShapes() {}

  static Map<Object, @Nullable Object> both(Row row) {
    Map<Object, @Nullable Object> map = new LinkedHashMap<>();
    for (int i = 0; i < row.names().size(); i++) {
      map.put(row.names().get(i), row.get(i));
      map.put(row.columns().firstIndex() + i, row.get(i));
    }
    return map;
  }

  static Map.Entry<@Nullable Object, @Nullable Object> pair(Row row) {
    if (row.names().size() != 2) {
      throw notPairs(row.names().size());
    }
    return new java.util.AbstractMap.SimpleImmutableEntry<>(row.get(0), row.get(1));
  }

  static PdoException notPairs(int columns) {
    return new PdoException("HY000", "Key pairs need 2 columns, but the result has " + columns);
  }

  static Map<String, @Nullable Object> named(Row row) {
    Map<String, List<@Nullable Object>> lists = new LinkedHashMap<>();
    for (int i = 0; i < row.names().size(); i++) {
      lists.computeIfAbsent(row.names().get(i), name -> new ArrayList<>(1)).add(row.get(i));
    }
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    lists.forEach((name, values) -> map.put(name, values.size() == 1 ? values.get(0) : values));
    return map;
  }
}
