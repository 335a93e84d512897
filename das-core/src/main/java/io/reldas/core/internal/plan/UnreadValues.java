package io.reldas.core.internal.plan;

import static java.util.Objects.requireNonNull;

import io.reldas.core.internal.engine.WriteKind;
import io.reldas.core.internal.mapping.Relation;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.core.internal.mapping.UniqueKey;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads the old values that ordering needs and the graph does not have. Deleting a company whose
 * employee of the month was never selected still has to unlink that employee first.
 */
final class UnreadValues {

  private final Map<Row, BitSet> needed = new LinkedHashMap<>();

  private UnreadValues() {}

  static void fill(List<TableRows> tables, Lookups lookups) {
    UnreadValues unread = new UnreadValues();
    for (TableRows group : tables) {
      for (UniqueKey key : group.table.uniqueKeys) {
        if (group.mayHandOver(key)) {
          unread.forUnique(key, group.rows);
        }
      }
      for (TableRows targets : tables) {
        for (Relation relation : group.table.relationsTo(targets.table)) {
          if (targets.mayRelease(relation.targetColumns())) {
            unread.forRelation(relation, group.rows, targets.rows);
          }
        }
      }
    }
    if (!unread.needed.isEmpty()) {
      for (TableRows lacking : TableRows.of(new ArrayList<>(unread.needed.keySet()))) {
        unread.read(lacking.table, lacking.rows, lookups);
      }
    }
  }

  private void forUnique(UniqueKey key, List<Row> rows) {
    if (rows.size() > 1) {
      rows.stream()
          .filter(row -> row.changes(key.columns()))
          .forEach(row -> need(row, key.columns()));
    }
  }

  private void forRelation(Relation relation, List<Row> rows, List<Row> targets) {
    List<Row> releasing =
        targets.stream()
            .filter(row -> row.kind != WriteKind.INSERT && row.changes(relation.targetColumns()))
            .toList();
    if (relation.facts() != null && !releasing.isEmpty()) {
      releasing.forEach(row -> need(row, relation.targetColumns()));
      rows.stream()
          .filter(row -> row.changes(relation.columns()))
          .forEach(row -> need(row, relation.columns()));
    }
  }

  private void need(Row row, int[] columns) {
    for (int column : columns) {
      if (row.kind != WriteKind.INSERT && row.was[column] == null) {
        needed.computeIfAbsent(row, unused -> new BitSet()).set(column);
      }
    }
  }

  private void read(TableMapping table, List<Row> rows, Lookups lookups) {
    BitSet columns = new BitSet();
    rows.forEach(row -> columns.or(needed.get(row)));
    List<@Nullable Object @Nullable []> found = lookups.read(table, rows, columns);
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      @Nullable Object[] stored = found.get(i);
      row.was = row.was.clone();
      row.expected = row.was;
      for (int column : requireNonNull(needed.get(row)).stream().toArray()) {
        row.was[column] = stored == null ? null : stored[column];
        if (row.kind == WriteKind.UPDATE && !row.written.get(column)) {
          row.now[column] = row.was[column];
        }
      }
    }
  }
}
