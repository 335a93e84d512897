package io.reldas.core.internal.read;

import io.reldas.DasException;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.core.internal.session.Session;
import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.value.Values;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes keys whole that a query gave only roughly, so that their rows can be read again and saved.
 *
 * <p>A float that was printed with few digits finds no row. So the table is asked for the keys near
 * it, and the one that prints the same is taken. If two do, nothing tells which was meant.
 */
final class RoughKeys {
  private RoughKeys() {}

  /** To be called before the lossy columns are read again. */
  static void settle(Session session, Staging staging) {
    if (staging.shelves.values().stream().allMatch(shelf -> shelf.lossy.isEmpty())) {
      return;
    }
    List<Staging.Shelf> parentsFirst = new ArrayList<>(staging.shelves.values());
    parentsFirst.sort(Comparator.comparingInt(shelf -> Staging.depth(shelf.extent.type)));
    for (Staging.Shelf shelf : parentsFirst) {
      markCopies(staging, shelf);
      if (Arrays.stream(shelf.extent.type.key).anyMatch(shelf.lossy::get)) {
        settleFloats(session, shelf);
      }
    }
  }

  /** A parent key that was taken from a join is as rough as the parent's own. */
  private static void markCopies(Staging staging, Staging.Shelf shelf) {
    Link outer = shelf.extent.type.outerLink();
    Staging.Shelf parents = outer == null ? null : staging.shelves.get(outer.to);
    for (int i = 0; outer != null && parents != null && i < outer.columns.length; i++) {
      if (shelf.inferred.get(outer.columns[i]) && parents.lossy.get(outer.targetColumns[i])) {
        shelf.lossy.set(outer.columns[i]);
      }
    }
  }

  private static void settleFloats(Session session, Staging.Shelf shelf) {
    NodeType type = shelf.extent.type;
    TableMapping table = session.map(type);
    int[] rough = Arrays.stream(type.key).filter(slot -> digits(table, slot) > 0).toArray();
    if (rough.length == 0) {
      return;
    }
    List<@Nullable Object[]> bounds = new ArrayList<>();
    for (Node node : shelf.nodes) {
      bounds.add(moved(table, node.columns(), rough, -1));
      bounds.add(moved(table, node.columns(), rough, 1));
    }
    Map<@Nullable Object, Map<@Nullable Object, @Nullable Object[]>> byPrinted = new HashMap<>();
    for (@Nullable Object[] row : new RowFetcher(session, table).keysBetween(bounds)) {
      byPrinted
          .computeIfAbsent(printed(table, row, rough), unused -> new HashMap<>())
          .put(Values.key(row, type.key), row);
    }
    for (Node node : shelf.nodes) {
      Map<@Nullable Object, @Nullable Object[]> alike =
          byPrinted.getOrDefault(node.key(), Map.of());
      if (alike.size() > 1) {
        throw new DasException(
            "The database prints several keys like that of "
                + Staging.label(node)
                + ", so the row cannot be identified. Select "
                + type.column(rough[0]).name()
                + " * 1E0, and name the columns in a specifier");
      }
      for (@Nullable Object[] row : alike.values()) {
        Arrays.stream(rough).forEach(slot -> node.load(slot, row[slot]));
      }
    }
    shelf.forgetKeys();
  }

  /** A key with its floats moved up or down by at least the last digit printed. */
  private static @Nullable Object[] moved(
      TableMapping table, @Nullable Object[] slots, int[] rough, int direction) {
    @Nullable Object[] bound = slots.clone();
    for (int slot : rough) {
      if (slots[slot] instanceof Float number) {
        double step = Math.abs(number) * Math.pow(10, 1 - digits(table, slot));
        bound[slot] = number + direction * step;
      }
    }
    return bound;
  }

  private static @Nullable Object printed(TableMapping table, @Nullable Object[] row, int[] rough) {
    @Nullable Object[] rounded = row.clone();
    for (int slot : rough) {
      if (row[slot] instanceof Float number) {
        MathContext digits = new MathContext(digits(table, slot), RoundingMode.HALF_EVEN);
        rounded[slot] = new BigDecimal(number.doubleValue(), digits).floatValue();
      }
    }
    return Values.key(rounded, table.type.key);
  }

  private static int digits(TableMapping table, int slot) {
    return table.engine.codec().printedDigits(table.column(slot).facts.type());
  }
}
