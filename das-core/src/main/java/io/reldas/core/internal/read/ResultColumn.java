package io.reldas.core.internal.read;

import io.reldas.graph.internal.NodeType;
import io.reldas.metadata.internal.catalog.SqlType;

/**
 * A result column and the slot that it fills.
 *
 * @param index its position in the result, counted from 1
 * @param role tells apart the uses of one table in a self-join
 * @param direct whether it is a table's column, not an expression
 */
record ResultColumn(
    int index, NodeType type, int slot, String role, SqlType sqlType, boolean direct) {
  /** As a specifier would name it. */
  String name() {
    return type.getName() + (role.isEmpty() ? "" : "#" + role) + "." + type.column(slot).name();
  }
}
