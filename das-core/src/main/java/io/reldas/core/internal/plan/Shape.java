package io.reldas.core.internal.plan;

import io.reldas.core.internal.dialect.Guard;
import io.reldas.core.internal.mapping.MappedColumn;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.metadata.internal.catalog.TableFacts.Generation;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * All that decides the text of a statement, so that rows of one shape can share it. The values are
 * bound in the order of the written columns, the key, and the guards.
 *
 * @param guards by column; null where there is none
 */
public record Shape(
    TableMapping table, Row.Kind kind, BitSet written, List<@Nullable Guard> guards) {

  /** The statement for one row. */
  public String sql() {
    return switch (kind) {
      case INSERT -> insert(1);
      case UPDATE ->
          "UPDATE "
              + table.quoted
              + " SET "
              + joinWritten(column -> column.quoted + " = " + column.placeholder)
              + where();
      case DELETE -> "DELETE FROM " + table.quoted + where();
    };
  }

  /** An INSERT of several rows. */
  public String insert(int rows) {
    if (written.isEmpty()) {
      return "INSERT INTO "
          + table.quoted
          + " "
          + table.dialect.defaultValues(table.column(table.type.key[0]).quoted);
    }
    return insertInto()
        + "VALUES "
        + String.join(
            ", ", Collections.nCopies(rows, "(" + joinWritten(column -> column.placeholder) + ")"));
  }

  /** An INSERT up to its rows. */
  public String insertInto() {
    boolean overriding =
        written.stream()
            .anyMatch(
                column -> table.column(column).facts.generation() == Generation.IDENTITY_ALWAYS);
    return "INSERT INTO "
        + table.quoted
        + " ("
        + joinWritten(column -> column.quoted)
        + ") "
        + (overriding ? table.dialect.overridingClause() : "");
  }

  private String where() {
    StringJoiner conditions = new StringJoiner(" AND ", " WHERE ", "");
    for (int slot : table.type.key) {
      conditions.add(table.column(slot).reference + " = " + table.column(slot).placeholder);
    }
    for (int index = 0; index < guards.size(); index++) {
      Guard guard = guards.get(index);
      if (guard != null) {
        MappedColumn column = table.column(index);
        conditions.add(guard.render(column.reference, column.placeholder, column.facts.castName()));
      }
    }
    return conditions.toString();
  }

  private String joinWritten(Function<MappedColumn, String> text) {
    return written.stream().mapToObj(table::column).map(text).collect(Collectors.joining(", "));
  }
}
