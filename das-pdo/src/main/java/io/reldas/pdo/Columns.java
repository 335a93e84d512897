package io.reldas.pdo;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The column names of one result, shared by its rows. */
final class Columns {
  private final List<String> names;
  private final Map<String, Integer> indexes = new HashMap<>();
  private final int firstIndex;
  private @Nullable Columns tail;

  Columns(List<String> names) {
    this(names, 0);
  }

  private Columns(List<String> names, int firstIndex) {
    this.firstIndex = firstIndex;
    this.names = List.copyOf(names);
    for (int i = 0; i < names.size(); i++) {
      indexes.put(names.get(i), i);
    }
  }

  List<String> names() {
    return names;
  }

  /** Where the first of these columns stands in the whole result. */
  int firstIndex() {
    return firstIndex;
  }

  int size() {
    return names.size();
  }

  /** The last column of exactly this name, or else the last that differs only in letter case. */
  int indexOf(String name) {
    Integer exact = indexes.get(name);
    if (exact != null) {
      return exact;
    }
    for (int i = names.size() - 1; i >= 0; i--) {
      if (names.get(i).equalsIgnoreCase(name)) {
        return i;
      }
    }
    throw new IllegalArgumentException("There is no column " + name + "; the result has " + names);
  }

  int check(int index) {
    if (index < 0 || index >= names.size()) {
      throw new IllegalArgumentException(
          "There is no column " + index + "; the result has " + size() + ", numbered from 0");
    }
    return index;
  }

  Columns withoutFirst() {
    if (tail == null) {
      tail = new Columns(names.subList(1, names.size()), firstIndex + 1);
    }
    return tail;
  }
}
