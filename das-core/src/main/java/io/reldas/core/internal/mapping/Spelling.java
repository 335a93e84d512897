package io.reldas.core.internal.mapping;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Matches names as engines do: exactly, or else ignoring letter case where that leaves one. */
public final class Spelling {
  private Spelling() {}

  /** The candidates of exactly this name, or else those that differ from it in case alone. */
  public static <T> List<T> all(List<T> candidates, Function<T, String> name, String wanted) {
    List<T> exact = new ArrayList<>(1);
    List<T> alike = new ArrayList<>(1);
    for (T candidate : candidates) {
      String spelled = name.apply(candidate);
      if (spelled.equalsIgnoreCase(wanted)) {
        (spelled.equals(wanted) ? exact : alike).add(candidate);
      }
    }
    return exact.isEmpty() ? alike : exact;
  }

  /** The one candidate of this name, or null. */
  public static <T> @Nullable T find(List<T> candidates, Function<T, String> name, String wanted) {
    List<T> found = all(candidates, name, wanted);
    return found.size() == 1 ? found.get(0) : null;
  }
}
