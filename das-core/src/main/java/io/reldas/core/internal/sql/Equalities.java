package io.reldas.core.internal.sql;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The equalities between columns that hold in the rows of a result.
 *
 * <p>An outer join's condition holds only in the rows where it found a match. So each equality has
 * a direction: "if the first column's table has a row, the second column has the same value". An
 * inner join gives both directions, and a LEFT JOIN the one that starts on its right. Two columns
 * are equal, where both their tables have rows, if such steps lead from each to a common column.
 */
final class Equalities {
  private final Map<Field, Set<Field>> implied = new HashMap<>();

  /** Those of FULL joins, which hold only if both tables have rows and so cannot be chained. */
  private final Set<List<Field>> whereBothMatch = new HashSet<>();

  /** Notes {@code a = b}, which is known to hold wherever one of these tables has a row. */
  void add(Field a, Field b, Set<TableRef> matched) {
    if (matched.contains(a.table())) {
      implied.computeIfAbsent(a, unused -> new HashSet<>()).add(b);
    }
    if (matched.contains(b.table())) {
      implied.computeIfAbsent(b, unused -> new HashSet<>()).add(a);
    }
  }

  /** Notes {@code a = b} between the two sides of a FULL join. */
  void addWhereBothMatch(Field a, Field b) {
    whereBothMatch.add(List.of(a, b));
    whereBothMatch.add(List.of(b, a));
  }

  /** Whether two columns are equal in every row of the result that has both their tables. */
  boolean holds(Field a, Field b) {
    if (whereBothMatch.contains(List.of(a, b)) || !Collections.disjoint(reach(a), reach(b))) {
      return true;
    }
    List<TableRef> left = a.table().branches;
    List<TableRef> right = b.table().branches;
    return !left.isEmpty()
        && !right.isEmpty()
        && IntStream.range(0, left.size())
            .allMatch(
                side ->
                    holds(
                        new Field(left.get(side), a.column()),
                        new Field(right.get(side), b.column())));
  }

  private Set<Field> reach(Field start) {
    Set<Field> reached = new HashSet<>(Set.of(start));
    Deque<Field> queue = new ArrayDeque<>(reached);
    while (!queue.isEmpty()) {
      implied.getOrDefault(queue.remove(), Set.of()).stream()
          .filter(reached::add)
          .forEach(queue::add);
    }
    return reached;
  }
}
