package io.reldas.core.internal.sql;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A column of a UNION is a table's only if both sides take that same column of that same table. */
final class Union {
  private final Map<List<TableRef>, TableRef> pairs = new HashMap<>();

  private Union() {}

  /** The columns of the UNION of two queries. */
  static Columns of(Columns left, Columns right) {
    List<Output> first = left.known();
    List<Output> second = right.known();
    boolean sameWidth = left.complete() && right.complete() && first.size() == second.size();
    // Wherever an engine puts the columns of USING, it puts them alike in two joins that are alike.
    boolean paired =
        sameWidth
            && ((left.ordered() && right.ordered())
                || (left.ordered() == right.ordered()
                    && IntStream.range(0, first.size())
                        .allMatch(i -> areAlike(first.get(i), second.get(i)))));
    if (!paired && !left.isPositional()) {
      return Columns.UNKNOWN;
    }
    Union union = new Union();
    return new Columns(
        IntStream.range(0, first.size())
            .mapToObj(i -> union.column(first.get(i), paired ? second.get(i) : Output.UNKNOWN))
            .toList(),
        true,
        left.ordered());
  }

  private Output column(Output first, Output second) {
    if (!areAlike(first, second)) {
      return new Output(
          first.name(),
          null,
          List.of(),
          List.of(),
          false,
          false,
          Stream.concat(first.sources().stream(), second.sources().stream()).toList());
    }
    List<Field> fields =
        IntStream.range(0, first.fields().size())
            .mapToObj(i -> both(first.fields().get(i), second.fields().get(i)))
            .toList();
    boolean own = first.field() != null;
    return new Output(
        first.name(),
        own ? fields.get(0) : null,
        fields.subList(own ? 1 : 0, fields.size()),
        List.of(),
        first.starred(),
        first.doubtful() || second.doubtful(),
        List.of());
  }

  private Field both(Field a, Field b) {
    return new Field(
        pairs.computeIfAbsent(
            List.of(a.table(), b.table()), unused -> new TableRef(a.table(), b.table())),
        a.column());
  }

  private static boolean areAlike(Output a, Output b) {
    return !a.fields().isEmpty()
        && (a.field() == null) == (b.field() == null)
        && storedColumns(a).equals(storedColumns(b));
  }

  private static List<List<Object>> storedColumns(Output output) {
    return output.fields().stream()
        .map(field -> List.<Object>of(field.table().facts.identity(), field.column()))
        .toList();
  }
}
