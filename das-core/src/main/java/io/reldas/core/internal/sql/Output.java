package io.reldas.core.internal.sql;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the text says of one column of a query's result.
 *
 * @param name its label; empty if the engine makes one up
 * @param field the table's column whose value it is; null for an expression or if that is not known
 * @param merged the columns that USING merged into it. Each has its value whenever that column's
 *     table has a row
 * @param written the parts of the name that the select list gives for it, such as alias and column;
 *     empty for an expression
 * @param starred whether a {@code *} brought it
 * @param doubtful whether the engine may have taken the name for a function or a string
 * @param parts where it has no fields: those that it is known to carry in some rows, such as in one
 *     part of a UNION
 */
public record Output(
    String name,
    @Nullable Field field,
    List<Field> merged,
    List<String> written,
    boolean starred,
    boolean doubtful,
    List<List<Field>> parts) {
  /** A column of which nothing is known. */
  public static final Output UNKNOWN = computed("");

  static Output computed(String name) {
    return new Output(name, null, List.of(), List.of(), false, false, List.of());
  }

  /** The field, if there is one, and then the merged ones. */
  public List<Field> fields() {
    return Stream.concat(Stream.ofNullable(field), merged.stream()).toList();
  }

  /**
   * For each part of the query that is known to fill it from tables, the columns that it takes,
   * which USING made equal.
   */
  public List<List<Field>> sources() {
    return fields().isEmpty() ? parts : List.of(fields());
  }

  /** This column with nothing proven of it, so that only its names can match it. */
  public Output withoutFields() {
    return new Output(name, null, List.of(), written, starred, doubtful, sources());
  }

  Output named(String label) {
    return new Output(label, field, merged, written, starred, doubtful, parts);
  }

  /** This column as a select list names it. */
  Output writtenAs(List<String> names, boolean byStar, boolean inDoubt) {
    return new Output(name, field, merged, names, byStar && starred, doubtful || inDoubt, parts);
  }
}
