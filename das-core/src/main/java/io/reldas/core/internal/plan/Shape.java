package io.reldas.core.internal.plan;

import static java.util.Objects.requireNonNull;

import io.reldas.core.internal.engine.Guard;
import io.reldas.core.internal.engine.RowStatement;
import io.reldas.core.internal.engine.WriteKind;
import io.reldas.core.internal.mapping.MappedColumn;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.metadata.internal.catalog.TableFacts.Generation;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** All that decides the text of a statement, so that rows of one shape can share it. Immutable. */
public final class Shape implements RowStatement {
  public final TableMapping table;
  public final WriteKind kind;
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

  Shape(TableMapping table, WriteKind kind, BitSet written, @Nullable Guard[] guards) {
    this.table = table;
    this.kind = kind;
    this.written = written;
    this.guards = guards;
    this.firstKey = written.cardinality();
    this.firstGuard = firstKey + (kind == WriteKind.INSERT ? 0 : table.type.key.length);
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

  @Override
  public MappedColumn column(int input) {
    return table.column(inputs[input]);
  }

  @Override
  public WriteKind kind() {
    return kind;
  }

  @Override
  public String target() {
    return table.quoted;
  }

  @Override
  public int inputCount() {
    return inputs.length;
  }

  @Override
  public int writtenCount() {
    return firstKey;
  }

  @Override
  public int keyWidth() {
    return table.type.key.length;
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
          + table.engine.defaultValues(table.column(table.type.key[0]).quoted);
    }
    return insertInto()
        + "VALUES "
        + String.join(
            ", ",
            Collections.nCopies(
                rows, "(" + RowStatement.join(0, firstKey, this::placeholder, ", ") + ")"));
  }

  @Override
  public String insertInto() {
    boolean overriding = writes(Generation.IDENTITY_ALWAYS);
    return (writes(Generation.IDENTITY) ? table.engine.beforeGivenIdentity(table.name) : "")
        + verb("INSERT")
        + "INTO "
        + table.name
        + " ("
        + RowStatement.join(0, firstKey, input -> column(input).quoted, ", ")
        + ") "
        + (overriding ? table.engine.overridingClause() : "");
  }

  @Override
  public String assignments(IntFunction<String> value) {
    return RowStatement.join(
        0, firstKey, input -> column(input).quoted + " = " + value.apply(input), ", ");
  }

  @Override
  public String keyMatch(IntFunction<String> column, IntFunction<String> value) {
    return RowStatement.join(
        firstKey, firstGuard, input -> column.apply(input) + " = " + value.apply(input), " AND ");
  }

  @Override
  public String andGuards(IntFunction<String> column, IntFunction<String> value) {
    return RowStatement.join(
        firstGuard,
        inputs.length,
        input ->
            " AND "
                + requireNonNull(guards[inputs[input]])
                    .render(
                        column.apply(input), value.apply(input), column(input).facts.castName()),
        "");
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

  private String verb(String word) {
    return table.engine.verb(word, table.facts) + " ";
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

  private boolean writes(Generation generation) {
    return written.stream()
        .anyMatch(column -> table.column(column).facts.generation() == generation);
  }
}
