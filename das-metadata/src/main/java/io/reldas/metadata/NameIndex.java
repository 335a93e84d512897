package io.reldas.metadata;

import io.reldas.metadata.internal.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds things by name: exactly, else ignoring case. A thing's earlier names count for more. */
final class NameIndex<T> {
  private final List<Map<String, List<T>>> exact = new ArrayList<>();
  private final List<Map<String, List<T>>> folded = new ArrayList<>();
  private final Set<String> mainNames = new LinkedHashSet<>();

  void add(T thing, String... names) {
    mainNames.add(names[0]);
    for (int rank = 0; rank < names.length; rank++) {
      if (rank == exact.size()) {
        exact.add(new HashMap<>());
        folded.add(new HashMap<>());
      }
      exact.get(rank).computeIfAbsent(names[rank], name -> new ArrayList<>()).add(thing);
      folded
          .get(rank)
          .computeIfAbsent(Names.fold(names[rank]), name -> new ArrayList<>())
          .add(thing);
    }
  }

  /** The best matches: none, one, or several when the name is ambiguous. */
  List<T> matches(String name) {
    List<T> matches = first(exact, name);
    return matches.isEmpty() ? first(folded, Names.fold(name)) : matches;
  }

  /** The one match, or null after reporting why there is none. */
  @Nullable T find(String name, String kind, String place, Problems problems) {
    List<T> matches = matches(name);
    if (matches.size() == 1) {
      return matches.get(0);
    }
    if (matches.isEmpty()) {
      problems.unknown(place, kind, name, mainNames);
    } else {
      problems.add(
          place,
          Problems.quote(name)
              + " could be any of "
              + matches.stream().limit(10).toList()
              + "; give the exact name");
    }
    return null;
  }

  private List<T> first(List<Map<String, List<T>>> ranks, String name) {
    for (Map<String, List<T>> rank : ranks) {
      List<T> matches = rank.get(name);
      if (matches != null) {
        return matches;
      }
    }
    return List.of();
  }
}
