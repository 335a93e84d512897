package io.reldas.core.internal.plan;

import static java.util.Objects.requireNonNull;

import io.reldas.core.internal.dialect.Guard;
import io.reldas.core.internal.mapping.MappedColumn;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.metadata.internal.catalog.TableFacts.Generation;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * All that decides the text of a statement, so that rows of one shape can share it. Immutable.
 *
 * <p>A statement's <em>inputs</em> are the values of its written columns, then of the key, then of
 * the guarded columns. An INSERT has only the first.
 */
public final class Shape {
  public final TableMapping table;
  public final Row.Kind kind;
  public final BitSet written;

  /** The column of each input. */
  public final int[] inputs;

  /** The number of written columns, which is the position of the first input of the key. */
  public final int firstKey;

  /** The position of the first input of a guard. */
  public final int firstGuard;

  /** By column; null where there is none. */
  private final @Nullable Guard[] guards;

  /** Made on first use; threads that race store equal text. */
  private @Nullable String sql;

  Shape(TableMapping table, Row.Kind kind, BitSet written, @Nullable Guard[] guards) {
    this.table = table;
    this.kind = kind;
    this.written = written;
    this.guards = guards;
    this.firstKey = written.cardinality();
    this.firstGuard = firstKey + (kind == Row.Kind.INSERT ? 0 : table.type.key.length);
    int[] columns = new int[firstGuard + guards.length];
    for (int input = 0, column = -1; input < firstKey; input++) {
      column = written.nextSetBit(column + 1);
      columns[input] = column;
    }
    System.arraycopy(table.type.key, 0, columns, firstKey, firstGuard - firstKey);
    int count = firstGuard;
    for (int column = 0; column < guards.length; column++) {
      Guard guard = guards[column];
      if (guard != null && !guard.template().isEmpty()) {
        columns[count++] = column;
      }
    }
    this.inputs = Arrays.copyOf(columns, count);
  }

  /** The column of an input. */
  public MappedColumn column(int input) {
    return table.column(inputs[input]);
  }

  /** How many placeholders a guard's input has in {@link #sql}. */
  public int uses(int input) {
    return requireNonNull(guards[inputs[input]]).uses();
  }

  /** Whether rows are found by their key alone. */
  public boolean isUnguarded() {
    return guards.length == 0;
  }

  /** The statement for one row. */
  public String sql() {
    String text = sql;
    if (text == null) {
      text =
          switch (kind) {
            case INSERT -> insert(1);
            case UPDATE ->
                verb("UPDATE") + table.quoted + " SET " + assignments(this::placeholder) + where();
            case DELETE -> "DELETE FROM " + table.quoted + where();
          };
      sql = text;
    }
    return text;
  }

  /** An INSERT of several rows. */
  public String insert(int rows) {
    if (written.isEmpty()) {
      return verb("INSERT")
          + "INTO "
          + table.name
          + " "
          + table.dialect.defaultValues(table.column(table.type.key[0]).quoted);
    }
    return insertInto()
        + "VALUES "
        + String.join(
            ", ",
            Collections.nCopies(rows, "(" + join(0, firstKey, this::placeholder, ", ") + ")"));
  }

  /** An INSERT up to its rows. */
  public String insertInto() {
    boolean overriding =
        written.stream()
            .anyMatch(
                column -> table.column(column).facts.generation() == Generation.IDENTITY_ALWAYS);
    return verb("INSERT")
        + "INTO "
        + table.name
        + " ("
        + join(0, firstKey, input -> column(input).quoted, ", ")
        + ") "
        + (overriding ? table.dialect.overridingClause() : "");
  }

  /** What follows SET, given the expression for each input. */
  public String assignments(IntFunction<String> value) {
    return join(0, firstKey, input -> column(input).quoted + " = " + value.apply(input), ", ");
  }

  /** The condition that finds a row, given the expressions for each input's column and value. */
  public String keyMatch(IntFunction<String> column, IntFunction<String> value) {
    return join(
        firstKey, firstGuard, input -> column.apply(input) + " = " + value.apply(input), " AND ");
  }

  /** The guards in the same way, each after an AND. */
  public String andGuards(IntFunction<String> column, IntFunction<String> value) {
    return join(
        firstGuard,
        inputs.length,
        input ->
            " AND "
                + requireNonNull(guards[inputs[input]])
                    .render(
                        column.apply(input), value.apply(input), column(input).facts.castName()),
        "");
  }

  /** A text for each of a range of inputs. */
  public static String join(int from, int to, IntFunction<String> text, String separator) {
    StringJoiner all = new StringJoiner(separator);
    for (int input = from; input < to; input++) {
      all.add(text.apply(input));
    }
    return all.toString();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Shape that
        && table == that.table
        && kind == that.kind
        && written.equals(that.written)
        && Arrays.equals(guards, that.guards);
  }

  @Override
  public int hashCode() {
    return 31 * (31 * written.hashCode() + Arrays.hashCode(guards)) + kind.hashCode();
  }

  @Nullable Guard guard(int column) {
    return guards[column];
  }

  /**
   * A table's ON CONFLICT clauses would replace or drop rows unseen. Overruling them also overrules
   * those in the triggers that the statement sets off, so it is done only where there are any.
   */
  private String verb(String word) {
    return word + (table.facts.resolvesConflicts() ? " OR ABORT " : " ");
  }

  private String placeholder(int input) {
    return input < firstGuard ? column(input).valuePlaceholder : column(input).placeholder;
  }

  private String where() {
    IntFunction<String> reference = input -> column(input).reference;
    return " WHERE "
        + keyMatch(reference, this::placeholder)
        + andGuards(reference, this::placeholder);
  }
}
