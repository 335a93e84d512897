package io.reldas.core.internal.sql;

import io.reldas.core.internal.mapping.Spelling;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a table, a join or a query.
 *
 * @param known the columns that can be named
 * @param complete false if there may be others
 * @param ordered whether every engine gives them in this order. Engines differ in where a {@code *}
 *     puts the columns of USING
 */
record Columns(List<Output> known, boolean complete, boolean ordered) {
  static final Columns UNKNOWN = new Columns(List.of(), false, false);

  /** Every column of a table. */
  static Columns of(TableRef table) {
    return new Columns(
        table.facts.columns().stream()
            .map(
                column ->
                    new Output(
                        column.name(),
                        new Field(table, column.name()),
                        List.of(),
                        List.of(),
                        true,
                        false,
                        List.of()))
            .toList(),
        true,
        true);
  }

  /** The one column of this name, or null. */
  @Nullable Output find(String name) {
    return Spelling.find(known, Output::name, name);
  }

  /** Whether a column can be told by its position. */
  boolean isPositional() {
    return complete && ordered;
  }

  /** These columns, and then those of another. */
  Columns then(Columns other) {
    return new Columns(
        Stream.concat(known.stream(), other.known.stream()).toList(),
        complete && other.complete,
        ordered && other.ordered);
  }

  /** The columns under the names of a list such as that in {@code AS t(a, b)}. */
  Columns renamed(List<String> names) {
    if (!isPositional() || names.size() != known.size()) {
      return UNKNOWN;
    }
    return new Columns(
        IntStream.range(0, names.size()).mapToObj(i -> known.get(i).named(names.get(i))).toList(),
        true,
        true);
  }

  /** The tables that the known columns come from. */
  Set<TableRef> tables() {
    return known.stream()
        .flatMap(output -> output.fields().stream())
        .map(Field::table)
        .collect(Collectors.toSet());
  }
}
