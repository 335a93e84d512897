package io.reldas.core.internal.plan;

import static java.util.Objects.requireNonNull;

import io.reldas.core.internal.engine.WriteKind;
import io.reldas.graph.internal.PendingKey;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One statement for one row.
 *
 * @param found the row as the statement finds it
 * @param vacated the written columns that get NULL or a spare value for now
 */
public record Step(Row row, Shape shape, @Nullable Object[] found, BitSet vacated) {
  /** The value written to a column, which may be a {@link PendingKey}. */
  public Object written(int column) {
    return vacated.get(column) ? row.interim(column) : requireNonNull(row.now[column]);
  }

  /** Whether the statement only moves the row out of the way of others. */
  public boolean isParking() {
    return vacated.equals(shape.written) && !vacated.isEmpty();
  }

  /** Whether every written value is sure to be stored as it is. */
  public boolean isStoredExactly() {
    for (int input = 0; input < shape.firstKey; input++) {
      if (!shape.column(input).storesExactly(input(input))) {
        return false;
      }
    }
    return true;
  }

  /** The value of one of the shape's inputs. */
  public Object input(int input) {
    int column = shape.inputs[input];
    if (input < shape.firstKey) {
      return written(column);
    }
    // A plan that is only shown never learns the key of a new row that it writes twice.
    Object value =
        found[column] == null && row.kind == WriteKind.INSERT && input < shape.firstGuard
            ? new PendingKey(row.node, column)
            : requireNonNull(found[column]);
    return input < shape.firstGuard ? value : requireNonNull(shape.guard(column)).operand(value);
  }

  /** The statement's values in the order of its placeholders, for showing. */
  public List<Object> values() {
    List<Object> values = new ArrayList<>();
    for (int input = 0; input < shape.inputs.length; input++) {
      values.addAll(
          input < shape.firstGuard
              ? shape.column(input).parameters(input(input))
              : Collections.nCopies(shape.uses(input), input(input)));
    }
    return values;
  }
}
