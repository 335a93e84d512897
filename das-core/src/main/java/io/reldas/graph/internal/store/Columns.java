package io.reldas.graph.internal.store;

import io.reldas.graph.internal.ChildList;
import io.reldas.graph.internal.Model;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.NodeType;
import org.jspecify.annotations.Nullable;

/**
 * The values of one table's objects, column by column. Objects are visited once to fill or empty
 * it, since a pass per column would miss the processor's cache each time.
 */
final class Columns {
  private final NodeType type;
  private final @Nullable Object[][] values;
  private int next;

  Columns(NodeType type, int rows) {
    this.type = type;
    this.values = new Object[type.width][rows];
  }

  /** Takes the next row from an object. */
  void gather(Node node) {
    for (int slot = 0; slot < type.width; slot++) {
      Object value = node.slot(slot);
      boolean implied = type.isHidden(slot) && ValueEncoder.isImplied(value, inherited(node, slot));
      values[slot][next] = implied ? Tag.IMPLIED : value;
    }
    next++;
  }

  /** Gives the next row to an object whose container has had its own. */
  void scatter(Node node) {
    for (int slot = 0; slot < type.width; slot++) {
      Object value = values[slot][next];
      node.load(slot, value == Tag.IMPLIED ? inherited(node, slot) : value);
    }
    next++;
  }

  void write(ValueEncoder out) {
    for (@Nullable Object[] column : values) {
      out.write(column);
    }
  }

  void read(ValueDecoder in) {
    for (int slot = 0; slot < type.width; slot++) {
      in.read(values[slot], type.isHidden(slot));
    }
  }

  /** One for each table that has objects, given their number by type. */
  static @Nullable Columns[] of(Model model, int[] counts) {
    @Nullable Columns[] tables = new Columns[counts.length];
    for (NodeType type : model.types) {
      if (counts[type.index] > 0) {
        tables[type.index] = new Columns(type, counts[type.index]);
      }
    }
    return tables;
  }

  private static @Nullable Object inherited(Node node, int slot) {
    ChildList list = node.list();
    return list == null ? null : list.feature.inherited(list.owner, slot);
  }
}
