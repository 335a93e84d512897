package io.reldas.core.internal.plan;

import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.core.internal.mapping.UniqueKey;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What planning has to ask the database. The usual save asks none of it. */
public interface Lookups {
  /** Some columns of some rows; an array per row, or null if it is gone. */
  List<@Nullable Object @Nullable []> read(TableMapping table, List<Row> rows, BitSet columns);

  /** The stored rows that equal any of the wanted ones in some columns, with those columns. */
  List<@Nullable Object[]> holders(
      TableMapping table, int[] columns, List<@Nullable Object[]> wanted);

  /** The names of the columns that a foreign key of any table refers to. */
  Set<String> referredColumns(TableMapping table);

  /**
   * By row: the keys of the stored rows that an exclusion constraint forbids next to its values.
   */
  Map<Row, List<Object>> excluding(TableMapping table, UniqueKey constraint, List<Row> rows);
}
