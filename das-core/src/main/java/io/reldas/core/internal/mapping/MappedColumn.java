package io.reldas.core.internal.mapping;

import static java.util.Objects.requireNonNull;

import io.reldas.core.internal.dialect.SqlDialect;
import io.reldas.core.internal.dialect.ValueCodec;
import io.reldas.core.internal.dialect.ValueReader;
import io.reldas.graph.internal.PendingKey;
import io.reldas.graph.internal.value.ColumnTraits;
import io.reldas.graph.internal.value.ConversionException;
import io.reldas.graph.internal.value.Shown;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import io.reldas.metadata.internal.catalog.TableName;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One column of a table, with the SQL and the value handling that go with it. */
public final class MappedColumn {
  public final ColumnFacts facts;

  /** The name where a name is expected, as after SET. */
  public final String quoted;

  /** The name where an expression is expected. */
  public final String reference;

  /** What to select to get the value whole; {@link #reader} reads it. */
  public final String select;

  public final ValueReader reader;
  public final String placeholder;
  public final ColumnTraits traits;
  public final @Nullable Conversion conversion;
  private final ValueCodec codec;

  MappedColumn(
      SqlDialect dialect, TableName table, ColumnFacts facts, @Nullable Conversion conversion) {
    this.facts = facts;
    this.codec = dialect.codec();
    this.quoted = dialect.quote(facts.name());
    this.reference = dialect.reference(table, facts.name());
    this.select = codec.exactSelect(reference, facts.type());
    this.reader = codec.exactReader(facts.type());
    this.placeholder = dialect.placeholder(facts);
    this.traits = codec.traits(facts.type());
    this.conversion = conversion;
  }

  /** The column's own value in a slot that was read from it. */
  public Object original(Object slot) {
    return conversion == null ? slot : conversion.toColumn(slot);
  }

  /**
   * A slot's new value as the column takes it.
   *
   * @throws ConversionException if it does not fit the column's type
   */
  public Object toColumn(Object slot) {
    Object value = original(slot);
    if (value == Values.NULL || value instanceof PendingKey) {
      return value;
    }
    return codec.normalise(facts.type(), traits.fit(requireNonNull(Values.shown(value))));
  }

  /** The column's value as a slot holds it. */
  public Object toSlot(Object stored) {
    return conversion == null ? stored : conversion.toProperty(stored);
  }

  /** Whether a value is sure to be stored as it is. */
  public boolean storesExactly(Object value) {
    return codec.storesExactly(facts, value);
  }

  /** Whether two of the column's values are the same to the database. */
  public boolean isSame(Object a, Object b) {
    if (a instanceof Shown && b instanceof Shown) {
      return Values.same(a, b);
    }
    Object left = requireNonNull(Values.shown(a));
    Object right = requireNonNull(Values.shown(b));
    // A parent key taken from the parent has the class of the parent's column.
    boolean numbers =
        left instanceof Number && right instanceof Number && left.getClass() != right.getClass();
    return numbers
        ? Objects.equals(Values.keyPart(left), Values.keyPart(right))
        : traits.holds(left, right);
  }

  /** Binds a value to be stored, or a key to be found. */
  public void bind(PreparedStatement statement, int index, Object value) throws SQLException {
    codec.bind(statement, index, facts.type(), value instanceof Shown pair ? pair.value() : value);
  }
}
