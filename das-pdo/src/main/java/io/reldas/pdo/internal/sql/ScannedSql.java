package io.reldas.pdo.internal.sql;

import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * SQL cut at its placeholders. A slot is one value to be given; several placeholders may share it.
 *
 * @param pieces the text around the placeholders, one more than there are of those
 * @param slots for each placeholder, the slot that fills it
 * @param names the name of each slot; empty when the placeholders are positional
 * @param keyword the first word, in upper case
 * @param compound whether a second statement follows a semicolon
 */
public record ScannedSql(
    List<String> pieces,
    List<Integer> slots,
    int slotCount,
    List<String> names,
    String keyword,
    boolean compound) {

  /** The SQL with one {@code ?} for each placeholder. */
  public String jdbcSql() {
    return pieces.size() == 1 ? pieces.get(0) : String.join("?", pieces);
  }

  /** The SQL with as many {@code ?} for each placeholder as {@code width} gives for its slot. */
  public String jdbcSql(IntUnaryOperator width) {
    StringBuilder sql = new StringBuilder(pieces.get(0));
    for (int i = 0; i < slots.size(); i++) {
      sql.append('?').append(", ?".repeat(width.applyAsInt(slots.get(i)) - 1));
      sql.append(pieces.get(i + 1));
    }
    return sql.toString();
  }

  /** How a message names a slot. */
  public String describe(int slot) {
    return names.isEmpty() ? "placeholder " + (slot + 1) : ":" + names.get(slot);
  }
}
