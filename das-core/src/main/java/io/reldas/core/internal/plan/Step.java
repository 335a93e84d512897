package io.reldas.core.internal.plan;

import static java.util.Objects.requireNonNull;

import io.reldas.core.internal.dialect.Guard;
import io.reldas.graph.internal.PendingKey;
import io.reldas.graph.internal.value.Shown;
import io.reldas.graph.internal.value.Values;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One statement for one row.
 *
 * @param found the row as the statement finds it
 * @param nulled the written columns that get NULL for now
 */
public record Step(Row row, Shape shape, @Nullable Object[] found, BitSet nulled) {

  /** Takes the values of a statement one by one. */
  @FunctionalInterface
  public interface ValueSink<E extends Exception> {
    void accept(int column, Object value) throws E;
  }

  /** The value written to a column, which may be a {@link PendingKey}. */
  public Object written(int column) {
    return nulled.get(column) ? Values.NULL : requireNonNull(row.now[column]);
  }

  /** The value that a column's guard compares with. */
  public Object guarded(int column) {
    Object value = requireNonNull(found[column]);
    return value instanceof Shown pair ? pair.stored() : value;
  }

  /** Gives the statement's values in the order of its placeholders. */
  public <E extends Exception> void values(ValueSink<E> sink) throws E {
    BitSet written = shape.written();
    for (int column = written.nextSetBit(0); column >= 0; column = written.nextSetBit(column + 1)) {
      sink.accept(column, written(column));
    }
    if (shape.kind() == Row.Kind.INSERT) {
      return;
    }
    for (int column : row.table.type.key) {
      sink.accept(column, requireNonNull(found[column]));
    }
    for (int column = 0; column < shape.guards().size(); column++) {
      Guard guard = shape.guards().get(column);
      for (int use = 0; guard != null && use < guard.uses(); use++) {
        sink.accept(column, guarded(column));
      }
    }
  }

  /** The statement's values, for showing. */
  public List<Object> values() {
    List<Object> values = new ArrayList<>();
    values((column, value) -> values.add(value));
    return values;
  }
}
