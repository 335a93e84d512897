package io.reldas.core.internal.write;

import static java.util.Objects.requireNonNull;

import io.reldas.DasException;
import io.reldas.core.internal.engine.Capability;
import io.reldas.core.internal.engine.WriteKind;
import io.reldas.core.internal.mapping.MappedColumn;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.core.internal.plan.Row;
import io.reldas.core.internal.plan.Shape;
import io.reldas.core.internal.plan.Step;
import io.reldas.core.internal.plan.TableRows;
import io.reldas.core.internal.plan.WritePlan;
import io.reldas.core.internal.read.FetchedRows;
import io.reldas.core.internal.read.RowFetcher;
import io.reldas.core.internal.session.Session;
import io.reldas.graph.internal.PendingKey;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.internal.catalog.TableFacts.Generation;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads, before the commit, those stored values that cannot be known from what was sent. */
final class ReadBack {
  private final Session session;
  private final WritePlan plan;
  private final boolean sideEffects;
  private final Map<Integer, BitSet> tolerated;
  private final Map<Row, BitSet> wanted = new LinkedHashMap<>();
  private final Map<Step, String> unproven = new LinkedHashMap<>();

  /**
   * Empty between steps, and kept so that the usual step, which adds nothing, allocates nothing.
   */
  private final BitSet uncertain = new BitSet();

  /**
   * A reader for one attempt.
   *
   * @param sideEffects whether any row may have changed after its own statement
   * @param tolerated by ordinal, the columns that hold another writer's change, which is not ours
   *     to take in
   */
  ReadBack(Session session, WritePlan plan, boolean sideEffects, Map<Integer, BitSet> tolerated) {
    this.tolerated = tolerated;
    this.sideEffects = sideEffects;
    this.session = session;
    this.plan = plan;
  }

  /**
   * The columns whose value after any of these INSERTs of one shape is the database's to decide.
   */
  static BitSet uncertainInInsert(List<Step> steps) {
    BitSet columns = new BitSet();
    addUnwritten(steps.get(0), columns);
    for (Step step : steps) {
      addInexact(step, columns);
    }
    return columns;
  }

  private static void addInexact(Step step, BitSet columns) {
    Shape shape = step.shape();
    for (int input = 0; input < shape.firstKey; input++) {
      int column = shape.inputs[input];
      Object value = step.input(input);
      if (column < shape.table.type.width
          && !(value instanceof PendingKey)
          && !shape.column(input).storesExactly(value)) {
        columns.set(column);
      }
    }
  }

  private static void addUnwritten(Step step, BitSet columns) {
    Row row = step.row();
    TableMapping table = row.table;
    for (int slot = 0; slot < table.type.width; slot++) {
      if (!table.has(slot) || step.shape().written.get(slot)) {
        continue;
      }
      MappedColumn column = table.column(slot);
      Generation generation = column.facts.generation();
      if (step.shape().kind == WriteKind.INSERT) {
        // Even a column that had no default when the catalog was read may have one now.
        columns.set(slot);
      } else if (row.kind == WriteKind.INSERT || row.now[slot] != null) {
        columns.set(
            slot,
            generation == Generation.COMPUTED
                || generation == Generation.ON_UPDATE
                || table.facts.view());
      }
    }
  }

  /** Notes which values of a written row the database decided, to read them at the end. */
  void later(Step step) {
    Row row = step.row();
    if (row.kind == WriteKind.DELETE || sideEffects) {
      return;
    }
    addInexact(step, uncertain);
    if (step.shape().kind == WriteKind.INSERT || row.table.recomputes) {
      addUnwritten(step, uncertain);
    }
    if (!uncertain.isEmpty()) {
      wanted.computeIfAbsent(row, unused -> new BitSet()).or(uncertain);
      uncertain.clear();
    }
  }

  /** Notes that a row's statement gave no usable count, so the row has to be found at the end. */
  void confirm(Row row) {
    if (row.kind != WriteKind.DELETE) {
      wanted.computeIfAbsent(row, unused -> new BitSet()).or(row.written);
    }
  }

  /**
   * Notes that a statement counted no row. The save fails unless reading the row at the end shows
   * that the write happened.
   */
  void prove(Step step, String sql) {
    unproven.put(step, sql);
  }

  /** Leaves in each row what the database holds. */
  void finish(StatementCache cache) {
    for (TableRows group : plan.tables()) {
      if (sideEffects || group.hasInserts() || group.hasPlaceholders()) {
        group.rows.forEach(row -> complete(row, cache));
      }
    }
    if (!unproven.isEmpty()) {
      unproven.keySet().stream()
          .collect(Collectors.groupingBy(step -> step.row().table))
          .forEach(this::checkProofs);
    }
    if (!wanted.isEmpty()) {
      TableRows.of(new ArrayList<>(wanted.keySet()))
          .forEach(group -> read(group.table, group.rows));
    }
  }

  private void complete(Row row, StatementCache cache) {
    for (int slot = 0; row.kind != WriteKind.DELETE && slot < row.table.type.width; slot++) {
      // A row's own key stays a placeholder if it could not be read back.
      if (row.now[slot] instanceof PendingKey pending
          && (pending.owner != row.node || pending.slot != slot)) {
        row.now[slot] = cache.resolve(pending, row.table.column(slot));
      }
      if (sideEffects && (row.now[slot] != null || row.kind == WriteKind.INSERT)) {
        wanted.computeIfAbsent(row, unused -> new BitSet()).set(slot);
      }
    }
  }

  /** What this user cannot read stays as it was sent, or unset. */
  private void read(TableMapping table, List<Row> written) {
    List<Row> rows = written.stream().filter(ReadBack::hasKey).toList();
    BitSet columns = new BitSet();
    rows.forEach(row -> columns.or(wanted.get(row)));
    if (columns.stream().noneMatch(table::canRead)) {
      return;
    }
    FetchedRows stored =
        fetch(table, rows.stream().<@Nullable Object[]>map(row -> row.now).toList(), columns);
    for (Row row : rows) {
      @Nullable Object[] found = stored.get(row.now);
      if (found != null) {
        BitSet theirs = tolerated.get(row.ordinal);
        requireNonNull(wanted.get(row)).stream()
            .filter(slot -> found[slot] != null)
            .filter(slot -> theirs == null || !theirs.get(slot) || row.written.get(slot))
            .forEach(slot -> row.now[slot] = found[slot]);
      } else if (!table.mayHideRows() || hasDoubtfulKey(row)) {
        throw new DasException(
            row.node
                + " could not be read back by its key after it was written, so nothing was saved."
                + " The key may have been rounded, or a trigger or cascade removed or hid the row");
      }
    }
  }

  private FetchedRows fetch(TableMapping table, List<@Nullable Object[]> keys, BitSet columns) {
    return new RowFetcher(session, table)
        .byKey(keys, columns, session.engine.has(Capability.READS_BEHIND_WRITES));
  }

  private static boolean hasKey(Row row) {
    return Arrays.stream(row.table.type.key)
        .allMatch(slot -> row.now[slot] != null && !(row.now[slot] instanceof PendingKey));
  }

  /** Whether an UPDATE gave the row a key that the database may have stored otherwise. */
  private static boolean hasDoubtfulKey(Row row) {
    return row.kind == WriteKind.UPDATE
        && Arrays.stream(row.table.type.key)
            .filter(row.written::get)
            .anyMatch(slot -> !row.table.column(slot).storesExactly(requireNonNull(row.now[slot])));
  }

  /** Whether a row that was there under lock can only have left its view by its own UPDATE. */
  private boolean hasLeftView(Row row) {
    return row.table.facts.view()
        && Arrays.stream(row.table.type.key).noneMatch(row.written::get)
        && plan.rows().stream().allMatch(other -> other.kind != WriteKind.DELETE);
  }

  private void checkProofs(TableMapping table, List<Step> steps) {
    BitSet columns = new BitSet();
    steps.forEach(step -> columns.or(step.shape().written));
    List<@Nullable Object[]> keys =
        steps.stream().<@Nullable Object[]>map(ReadBack::finalKey).toList();
    FetchedRows stored = fetch(table, keys, columns);
    Set<Object> reused = new HashSet<>();
    plan.rows().stream()
        .filter(row -> row.table == table && row.kind != WriteKind.DELETE)
        .forEach(row -> reused.add(Values.key(row.now, table.type.key)));
    for (Step step : steps) {
      Row row = step.row();
      @Nullable Object[] found = stored.get(finalKey(step));
      boolean done =
          row.kind == WriteKind.DELETE
              ? found == null || reused.contains(Values.key(step.found(), table.type.key))
              : found == null
                  ? hasLeftView(row)
                  : step.shape().written.stream()
                      .allMatch(
                          column ->
                              found[column] != null
                                  && holds(
                                      table.column(column),
                                      requireNonNull(found[column]),
                                      requireNonNull(row.now[column])));
      if (!done) {
        throw new DasException(
            "The database did not "
                + (row.kind == WriteKind.DELETE ? "delete " : "update ")
                + row.node
                + ", although nobody else had changed it, so nothing was saved. A trigger, rule,"
                + " view or row policy is diverting or refusing the write, or the save's own"
                + " cascade deleted the row",
            unproven.get(step),
            null);
      }
    }
  }

  private static @Nullable Object[] finalKey(Step step) {
    return step.row().kind == WriteKind.DELETE ? step.found() : step.row().now;
  }

  private static boolean holds(MappedColumn column, Object stored, Object sent) {
    boolean rounded =
        column.traits.fixedScale()
            && stored instanceof BigDecimal kept
            && sent instanceof BigDecimal number
            && number.setScale(column.facts.type().scale(), RoundingMode.HALF_UP).compareTo(kept)
                == 0;
    return rounded || column.isSame(stored, sent);
  }
}
