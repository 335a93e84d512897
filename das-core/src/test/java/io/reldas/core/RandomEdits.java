package io.reldas.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.core.RandomSchema.Key;
import io.reldas.core.RandomSchema.Link;
import io.reldas.core.RandomSchema.Table;
import io.reldas.graph.DataObject;
import io.reldas.graph.Property;
import io.reldas.graph.internal.ChangeSet;
import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.RowChange;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Makes random edits twice over: to a graph, and to a plain model of rows that point at each other.
 */
final class RandomEdits {
  static final class Row {
    Table table;
    int tag;
    final Map<String, Object> values = new HashMap<>();
    final Map<String, Row> links = new HashMap<>();
    DataObject object;

    Row container() {
      return links.get("up") != null ? links.get("up") : links.get("p");
    }

    boolean isWithin(Row other) {
      return this == other || (container() != null && container().isWithin(other));
    }

    @Override
    public String toString() {
      Stream<Object> own = Stream.of("id", "n", "s", "d", "rival", "u").map(values::get);
      Stream<Object> targets =
          table.links().stream()
              .map(link -> links.get(link.name()))
              .map(row -> row == null ? null : row.tag);
      return tag
          + "|"
          + Stream.concat(own, targets).map(String::valueOf).collect(Collectors.joining("|"));
    }
  }

  final List<Row> rows = new ArrayList<>();

  /** Whether an edit since the last save could make a cycle with no nullable column in it. */
  boolean risky;

  /** The rows that the pending deletions leave to the database's rules. */
  final Set<Row> ruled = new HashSet<>();

  /**
   * Whether a row that a cascade will remove is tied to another that goes by a key with no rule. No
   * statement is written for it, so the database may find it in the way.
   */
  boolean mayBeInTheWay;

  private final Random random;
  private final RandomSchema schema;
  private DataObject root;
  private int counter = 100;

  RandomEdits(Random random, RandomSchema schema) {
    this.random = random;
    this.schema = schema;
  }

  /** Continues on another copy of the same data. */
  void bind(DataObject newRoot) {
    bind(newRoot, Set.of());
  }

  /** The same before a save, while rows that a cascade will remove are still in the graph. */
  void bind(DataObject newRoot, Set<Row> leftToRules) {
    root = newRoot;
    Map<Integer, DataObject> byTag = new HashMap<>();
    Deque<DataObject> queue = new ArrayDeque<>(List.of(root));
    for (DataObject at = queue.poll(); at != null; at = queue.poll()) {
      for (Property list : at.getType().getProperties()) {
        for (DataObject child :
            list.isContainment() ? at.getList(list.getName()) : List.<DataObject>of()) {
          byTag.put(child.getInt("tag"), child);
          queue.add(child);
        }
      }
    }
    leftToRules.stream().filter(row -> !rows.contains(row)).forEach(row -> byTag.remove(row.tag));
    assertThat(byTag.keySet())
        .containsExactlyInAnyOrderElementsOf(rows.stream().map(row -> row.tag).toList());
    rows.forEach(row -> row.object = byTag.get(row.tag));
  }

  List<String> dump() {
    return rows.stream().map(Row::toString).sorted().toList();
  }

  void edit() {
    Row row = pick(any -> true);
    switch (row == null ? 0 : random.nextInt(14)) {
      case 0, 1, 2, 3 -> create(schema.tables.get(random.nextInt(schema.tables.size())));
      case 4 -> delete(row);
      case 5 -> move(row);
      case 6, 7 -> refer(row);
      case 8, 10 -> swapUnique(row, pick(other -> other.table == row.table));
      case 9 -> rekey(row);
      case 11 -> swapKeys(row, pick(other -> other.table == row.table));
      default -> setValues(row);
    }
  }

  Row pick(Predicate<Row> filter) {
    List<Row> candidates = rows.stream().filter(filter).toList();
    return candidates.isEmpty() ? null : candidates.get(random.nextInt(candidates.size()));
  }

  void create(Table table) {
    Row row = new Row();
    row.table = table;
    row.tag = counter++;
    Row container = anyContainer(row);
    if (container == null && table.parent != null) {
      return;
    }
    row.object = (container == null ? root : container.object).createDataObject(table.name);
    row.object.set("tag", row.tag);
    if (table.key == Key.GENERATED) {
      row.values.put("id", 0);
    } else {
      set(row, "id", unused(table, "id"));
    }
    set(row, "u", unused(table, "u"));
    rows.add(row);
    placed(row, container);
    setValues(row);
    refer(row);
  }

  /** Often a value that another row has just given up. */
  private int unused(Table table, String column) {
    int value = 1 + random.nextInt(8);
    if (random.nextBoolean()
        || rows.stream()
            .anyMatch(row -> row.table == table && Objects.equals(row.values.get(column), value))) {
      return counter++;
    }
    risky |= column.equals("id") || table.referredByUnique;
    return value;
  }

  private Row anyContainer(Row row) {
    Table table = row.table;
    Row sibling =
        table.self != null && random.nextBoolean()
            ? pick(other -> other.table == table && !other.isWithin(row))
            : null;
    return sibling != null || table.parent == null
        ? sibling
        : pick(other -> other.table == table.parent.target());
  }

  private void placed(Row row, Row container) {
    boolean nested = container != null && container.table == row.table;
    row.links.put("up", nested ? container : null);
    Row outer = nested ? container.links.get("p") : container;
    rows.stream()
        .filter(other -> other.table == row.table && other.isWithin(row))
        .toList()
        .forEach(other -> other.links.put("p", outer));
  }

  private void move(Row row) {
    Row container = anyContainer(row);
    if (container == null && row.table.parent != null) {
      return;
    }
    if (random.nextBoolean()) {
      row.object.delete();
    }
    (container == null ? root : container.object).getList(row.table.name).add(row.object);
    placed(row, container);
    risky |= row.table.key == Key.WITH_PARENTS;
  }

  private void delete(Row top) {
    List<Row> doomed = rows.stream().filter(row -> row.isWithin(top)).toList();
    rows.removeAll(doomed);
    for (Row row : rows) {
      for (Link link : row.table.references) {
        if (doomed.contains(row.links.get(link.name()))) {
          point(row, link, pick(other -> other.table == link.target() && random.nextBoolean()));
        }
      }
    }
    top.object.delete();
  }

  /**
   * Deletes a row and leaves the rest to the rules, unless a cascade would take an edit with it or
   * has no rule to carry it on. No edit may follow, as a new row could take over the references.
   */
  void deleteByRules() {
    Row top =
        pick(
            row ->
                rows.stream()
                    .anyMatch(
                        other ->
                            other.table.references.stream()
                                .anyMatch(link -> other.links.get(link.name()) == row)));
    Set<Row> deleted =
        rows.stream().filter(row -> top != null && row.isWithin(top)).collect(Collectors.toSet());
    Set<Row> gone = new HashSet<>(deleted);
    for (int size = 0; size < gone.size(); ) {
      size = gone.size();
      rows.stream()
          .filter(
              row ->
                  row.table.links().stream()
                      .anyMatch(
                          link -> link.cascades() && gone.contains(row.links.get(link.name()))))
          .forEach(gone::add);
    }
    Set<DataObject> written =
        ChangeSet.of((Graph) root.getDataGraph()).rows.stream()
            .<DataObject>map(RowChange::node)
            .collect(Collectors.toSet());
    if (top == null
        || rows.stream()
            .anyMatch(
                row ->
                    gone.contains(row)
                        ? written.contains(row.object)
                        : gone.contains(row.container()))) {
      return;
    }
    rows.removeAll(gone);
    gone.stream().filter(row -> !deleted.contains(row)).forEach(ruled::add);
    for (Row row : gone) {
      for (Link link : row.table.links()) {
        Row target = row.links.get(link.name());
        mayBeInTheWay |=
            !link.cascades()
                && !link.clears()
                && gone.contains(target)
                && (ruled.contains(row) || ruled.contains(target));
      }
    }
    for (Row row : rows) {
      for (Link link : row.table.references) {
        if (gone.contains(row.links.get(link.name())) && link.clears()) {
          row.links.put(link.name(), null);
          ruled.add(row);
        } else if (gone.contains(row.links.get(link.name()))) {
          point(row, link, null);
        }
      }
    }
    top.object.delete();
  }

  private void refer(Row row) {
    row.table.references.stream()
        .filter(link -> random.nextBoolean())
        .forEach(
            link ->
                point(
                    row,
                    link,
                    pick(other -> other.table == link.target() && random.nextInt(4) > 0)));
  }

  private static void point(Row row, Link link, Row target) {
    row.links.put(link.name(), target);
    row.object.set(link.name(), target == null ? null : target.object);
  }

  private void swapUnique(Row a, Row b) {
    Object first = a.values.get("u");
    Object second = b.values.get("u");
    // By way of a third value, so that references stay with their rows.
    set(a, "u", counter++);
    set(b, "u", first);
    set(a, "u", second);
    risky |= a.table.referredByUnique;
  }

  private void swapKeys(Row a, Row b) {
    if (a.table.key == Key.NATURAL) {
      Object first = a.values.get("id");
      Object second = b.values.get("id");
      set(a, "id", counter++);
      set(b, "id", first);
      set(a, "id", second);
      risky = true;
    }
  }

  private void rekey(Row row) {
    if (row.table.key != Key.GENERATED) {
      set(row, "id", unused(row.table, "id"));
      risky |=
          schema.tables.stream()
              .anyMatch(
                  table ->
                      table.parent != null
                          && table.parent.required()
                          && !table.parent.actions().contains("UPDATE"));
    }
  }

  private void setValues(Row row) {
    switch (random.nextInt(4)) {
      case 0 -> set(row, "n", random.nextBoolean() ? null : random.nextInt(3));
      case 1 ->
          set(
              row,
              "s",
              random.nextInt(4) == 0 ? null : List.of("a", "A", "é", "'?").get(random.nextInt(4)));
      case 2 -> {
        int cents = random.nextInt(1000);
        row.values.put("d", cents);
        row.object.set("d", BigDecimal.valueOf(cents * 10L + 1, 3));
      }
      default -> set(row, "n", counter++);
    }
  }

  private static void set(Row row, String column, Object value) {
    row.values.put(column, value);
    row.object.set(column, value);
  }
}
