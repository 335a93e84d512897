package io.reldas.core.internal.plan;

import io.reldas.core.internal.engine.WriteKind;
import io.reldas.core.internal.mapping.Relation;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.core.internal.mapping.UniqueKey;
import io.reldas.core.internal.plan.Edge.Cut;
import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import io.reldas.metadata.internal.catalog.TableFacts.Generation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Opens cycles by letting a column hold NULL, or a spare value that no row has, for a while.
 *
 * <p>Such a column is <em>vacated</em>, and its row is <em>cut</em> into several statements. The
 * column is <em>parked</em> if an extra statement clears it first, and <em>postponed</em> if an
 * extra statement fills it last.
 *
 * <p>Usually that needs no edges: the statement that parks the column depends on nothing and runs
 * first, and nothing depends on one that fills a postponed column, which runs last.
 *
 * <p>A column that other rows may refer to is different. It is never NULL, as ON UPDATE CASCADE
 * would part those rows from it for good. It takes a spare value only if it changes anyway, and in
 * a <em>detour</em>: a statement that waits, like the row's own, for the rows that let go of it.
 */
final class Parking {
  /** The detours, each as a row of its own so that it is ordered like one. */
  final List<Row> detours = new ArrayList<>();

  private final List<TableRows> tables;
  private final Lookups lookups;
  private final Planner.Mode mode;
  private final Map<List<Object>, Boolean> referred = new HashMap<>();
  private final Map<TableMapping, Map<Integer, Set<Row>>> spared = new LinkedHashMap<>();
  private int nextOrdinal;

  Parking(List<TableRows> tables, int nextOrdinal, Planner.Mode mode, Lookups lookups) {
    this.tables = tables;
    this.nextOrdinal = nextOrdinal;
    this.mode = mode;
    this.lookups = lookups;
  }

  /**
   * Works out whether an edge of a cycle can be cut through NULL or a spare value, and notes that
   * on the edge.
   */
  void offer(Edge edge) {
    if (edge.offered || edge.cut.compareTo(Cut.NULLIFY) < 0) {
      return;
    }
    edge.offered = true;
    Row row = edge.holder();
    int[] columns = row.remover == null ? edge.columns : new int[0];
    int[] nullable = Arrays.stream(columns).filter(at -> mayBeNull(row, at, edge.key)).toArray();
    // A collision that is only suspected gets a spare value once a first attempt has failed.
    boolean wantsSpare =
        edge.key != null
            && (nullable.length == 0 || mode.refusedParkings() > 0)
            && (!edge.doubtful || mode.verified());
    int spare = wantsSpare ? spareColumn(row, columns) : -1;
    if (spare >= 0) {
      edge.vacated = new int[] {spare};
      edge.allow(Cut.SPARE);
    } else if (nullable.length > 0) {
      edge.vacated = nullable;
      boolean parentKey =
          nullable[0] < row.table.type.width && row.table.type.isHidden(nullable[0]);
      edge.allow(parentKey ? Cut.ORPHAN : Cut.NULLIFY);
    } else if (edge.doubtful && edge.cut == Cut.NONE) {
      edge.allow(Cut.IGNORE);
    }
  }

  /**
   * Adds the extra statement that makes up for an edge which is cut through NULL or a spare value.
   */
  void open(Edge edge) {
    Row row = edge.holder();
    for (int column : edge.vacated) {
      guardIfRestored(row, column);
    }
    if (edge.copied != null) {
      row.postponed = with(row.postponed, edge.vacated);
      return;
    }
    int column = edge.vacated[0];
    if (edge.cut == Cut.SPARE) {
      spared
          .computeIfAbsent(row.table, unused -> new LinkedHashMap<>())
          .computeIfAbsent(column, unused -> new LinkedHashSet<>())
          .add(row);
    }
    if (edge.cut == Cut.SPARE && isReferred(row.table, column)) {
      new Edge(detour(row, column), edge.then, edge.constraint, null);
    } else {
      row.parked = with(row.parked, edge.vacated);
    }
  }

  /** Finds the spare values, once all cycles are cut. */
  void chooseSpares() {
    int direction = mode.refusedParkings() % 2 == 0 ? 1 : -1;
    for (TableRows group : tables) {
      spared
          .getOrDefault(group.table, Map.of())
          .forEach(
              (column, rows) ->
                  new Spares(group, column, lookups).assign(List.copyOf(rows), direction));
    }
  }

  /** Putting back a value that we did not change must not undo someone else's change to it. */
  private static void guardIfRestored(Row row, int column) {
    if (row.kind == WriteKind.UPDATE && !row.written.get(column) && row.was[column] != null) {
      row.guarded = with((BitSet) row.guarded.clone(), column);
    }
  }

  private Row detour(Row row, int column) {
    for (Row detour : row.detours) {
      if (detour.written.get(column)) {
        return detour;
      }
    }
    Row detour = row.addDetour(nextOrdinal++, with(null, column));
    detours.add(detour);
    for (Edge edge : row.prerequisites) {
      if (!edge.removed && Link.contains(edge.released, column)) {
        edge.copyTo(detour);
      }
    }
    for (Relation relation : row.table.relationsTo(row.table)) {
      Object target = Values.key(row.was, relation.columns());
      if (Link.contains(relation.targetColumns(), column)
          && target != null
          && target.equals(Values.key(row.was, relation.targetColumns()))) {
        Edge toItself = new Edge(row, detour, "", null);
        toItself.columns = relation.columns();
        toItself.doubtful = true;
      }
    }
    if (row.detours.size() > 1) {
      new Edge(row.detours.get(row.detours.size() - 2), detour, "", null);
    }
    new Edge(detour, row, "", null);
    return detour;
  }

  private boolean mayBeNull(Row row, int column, @Nullable UniqueKey freed) {
    TableMapping table = row.table;
    ColumnFacts facts = table.column(column).facts;
    return facts.nullable()
        && facts.generation() != Generation.COMPUTED
        && !table.type.isKey(column)
        && (freed == null
            || table.uniqueKeys.stream()
                .noneMatch(key -> key.holdsNulls() && Link.contains(key.columns(), column)))
        && !(row.kind == WriteKind.INSERT
            ? isReferredInSave(table, column)
            : isReferred(table, column));
  }

  /**
   * The column best suited to a spare value, or -1. Of equally good ones it is the last, which in a
   * key such as (list, position) is the position.
   */
  private int spareColumn(Row row, int[] columns) {
    int best = -1;
    int bestRank = 0;
    for (int column : columns) {
      int rank = rank(row, column);
      if (rank > 0 && rank >= bestRank) {
        best = column;
        bestRank = rank;
      }
    }
    return best;
  }

  /** How well a column suits a spare value; 0 if it cannot take one. */
  private int rank(Row row, int column) {
    TableMapping table = row.table;
    ColumnFacts facts = table.column(column).facts;
    Object sample = Spares.sample(row, column);
    if (sample == null
        || !NearbyValues.exist(sample, facts)
        || facts.generation() == Generation.COMPUTED
        || facts.generation() == Generation.IDENTITY_ALWAYS
        || table.type.links.stream().anyMatch(link -> link.covers(column))
        || table.facts.foreignKeys().stream().anyMatch(k -> k.columns().contains(facts.name()))) {
      return 0;
    }
    boolean changes = row.kind == WriteKind.UPDATE && row.changes(new int[] {column});
    if (table.type.isKey(column) || isReferred(table, column)) {
      return changes && row.causes.isEmpty() ? 1 : 0;
    }
    return changes ? 3 : 2;
  }

  /** Whether rows may refer to a column, in tables that the graph has or not. */
  private boolean isReferred(TableMapping table, int column) {
    return referred.computeIfAbsent(
        List.of(table, column),
        unused ->
            isReferredInSave(table, column)
                || (table.uniqueKeys.stream().anyMatch(key -> Link.contains(key.columns(), column))
                    && lookups.referredColumns(table).contains(table.column(column).facts.name())));
  }

  private boolean isReferredInSave(TableMapping table, int column) {
    return tables.stream()
        .flatMap(other -> other.table.relationsTo(table).stream())
        .anyMatch(relation -> Link.contains(relation.targetColumns(), column));
  }

  private static BitSet with(@Nullable BitSet columns, int... more) {
    BitSet all = columns == null ? new BitSet() : columns;
    Arrays.stream(more).forEach(all::set);
    return all;
  }
}
