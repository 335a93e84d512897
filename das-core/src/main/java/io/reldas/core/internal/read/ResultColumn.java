package io.reldas.core.internal.read;

import io.reldas.core.internal.sql.TableRef;
import io.reldas.graph.internal.NodeType;
import io.reldas.metadata.internal.catalog.SqlType;
import org.jspecify.annotations.Nullable;

/**
 * A result column and the slot that it fills.
 *
 * @param index its position in the result, counted from 1
 * @param role tells apart the uses of one table in a self-join
 * @param direct whether it is that table's own column, not an expression
 * @param source the mention of the table that the text proves it to come from, or null
 */
record ResultColumn(
    int index,
    NodeType type,
    int slot,
    String role,
    SqlType sqlType,
    boolean direct,
    Evidence evidence,
    @Nullable TableRef source) {
  /** As a specifier would name it. */
  String name() {
    return type.getName() + (role.isEmpty() ? "" : "#" + role) + "." + type.column(slot).name();
  }

  ResultColumn withRole(String other) {
    return new ResultColumn(index, type, slot, other, sqlType, direct, evidence, source);
  }
}
