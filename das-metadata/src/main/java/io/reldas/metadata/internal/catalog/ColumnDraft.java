package io.reldas.metadata.internal.catalog;

import io.reldas.metadata.ValueType;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import io.reldas.metadata.internal.catalog.TableFacts.Generation;
import java.sql.Types;
import org.jspecify.annotations.Nullable;

/** A column as a catalog gives it, before a query has shown its type. */
record ColumnDraft(String name, boolean nullable, boolean defaulted, Generation generation) {

  ColumnFacts typed(SqlType type, @Nullable String castName, @Nullable String charset) {
    return typed(type, castName, charset, !type.equals(unreadable()));
  }

  ColumnFacts typed(
      SqlType type, @Nullable String castName, @Nullable String charset, boolean selectable) {
    boolean filled = generation != Generation.NONE && generation != Generation.ON_UPDATE;
    return new ColumnFacts(
        name, type, castName, charset, nullable, defaulted || filled, generation, selectable);
  }

  /** Whether the text of a DEFAULT clause gives anything but NULL. */
  static boolean isDefault(@Nullable String expression) {
    return expression != null && !expression.strip().equalsIgnoreCase("NULL");
  }

  /** The type of a column that this user may not select. */
  static SqlType unreadable() {
    return new SqlType(Types.OTHER, "", 0, 0, ValueType.ANY);
  }
}
