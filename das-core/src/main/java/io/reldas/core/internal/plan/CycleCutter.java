package io.reldas.core.internal.plan;

import io.reldas.DasException;
import io.reldas.metadata.internal.catalog.TableFacts.Deferral;
import io.reldas.metadata.internal.catalog.TableName;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/**
 * Makes the dependencies acyclic. A depth-first search runs over prerequisites on a stack of its
 * own; on meeting a row that is still on the stack, it cuts the most harmless edge of that cycle
 * and resumes from there.
 */
final class CycleCutter {
  private static final int NAMED_ROWS = 10;

  /** The constraints that have to be deferred for the length of the save, as they are declared. */
  final Map<TableName, Deferral> deferred = new LinkedHashMap<>();

  /** Whether a cut leaves a deletion to the database, so that the row's own guard cannot run. */
  boolean reliesOnCascade;

  /** Whether any row is parked or postponed. */
  boolean vacates;

  private final Parking parking;
  private int[] nextEdge = {};

  /** Counted from 1, so that 0 is off the stack. */
  private int[] stackPosition = {};

  private final BitSet done = new BitSet();
  private final List<Row> stack = new ArrayList<>();

  private CycleCutter(Parking parking) {
    this.parking = parking;
  }

  static CycleCutter cutAll(List<Row> rows, Parking parking) {
    Deque<Row> starts = new ArrayDeque<>();
    for (Row row : rows) {
      if (!row.prerequisites.isEmpty()) {
        starts.add(row);
      }
    }
    CycleCutter cutter = new CycleCutter(parking);
    while (!starts.isEmpty()) {
      Row start = starts.poll();
      if (!cutter.done.get(start.ordinal) && !start.prerequisites.isEmpty()) {
        cutter.push(start);
        cutter.search(starts);
      }
    }
    return cutter;
  }

  private void search(Deque<Row> starts) {
    while (!stack.isEmpty()) {
      Row row = stack.get(stack.size() - 1);
      if (nextEdge[row.ordinal] == row.prerequisites.size()) {
        done.set(pop().ordinal);
        continue;
      }
      Edge edge = currentEdge(row);
      if (edge.removed || done.get(edge.first.ordinal)) {
        nextEdge[row.ordinal]++;
      } else if (edge.first.ordinal >= stackPosition.length
          || stackPosition[edge.first.ordinal] == 0) {
        push(edge.first);
      } else {
        int resumeAt = cutCycle(stackPosition[edge.first.ordinal] - 1);
        while (stack.size() > resumeAt + 1) {
          starts.add(pop());
        }
      }
    }
  }

  /**
   * Cuts the cycle that runs from a place on the stack to its top, and returns where it was cut.
   */
  private int cutCycle(int from) {
    int best = stack.size() - 1;
    parking.offer(currentEdge(stack.get(best)));
    for (int at = best - 1;
        at >= from && currentEdge(stack.get(best)).cut != Edge.Cut.IGNORE;
        at--) {
      parking.offer(currentEdge(stack.get(at)));
      if (currentEdge(stack.get(at)).cut.compareTo(currentEdge(stack.get(best)).cut) < 0) {
        best = at;
      }
    }
    Edge edge = currentEdge(stack.get(best));
    edge.removed = true;
    switch (edge.cut) {
      case IGNORE -> {}
      case DEFER -> {
        deferred.put(
            new TableName(edge.holder().table.facts.identity().schema(), edge.constraint),
            edge.deferral);
      }
      case NULLIFY, ORPHAN, SPARE -> {
        vacates = true;
        parking.open(edge);
      }
      case CASCADE -> reliesOnCascade = true;
      case NONE -> throw uncuttable(stack.subList(from, stack.size()));
    }
    return best;
  }

  private DasException uncuttable(List<Row> cycle) {
    StringJoiner steps = new StringJoiner("; ");
    for (Row row : cycle.subList(0, Math.min(cycle.size(), NAMED_ROWS))) {
      Edge edge = currentEdge(row);
      steps.add(
          row.node
              + " must wait for "
              + edge.first.node
              + (edge.constraint.isEmpty() ? "" : " (" + edge.constraint + ")"));
    }
    return new DasException(
        "No order of statements can save these changes, because they form a cycle: "
            + steps
            + (cycle.size() > NAMED_ROWS ? "; and so on for " + cycle.size() + " rows" : "")
            + ". Nothing was written. Make one of these columns nullable or its constraint"
            + " deferrable, or save in two steps");
  }

  private Edge currentEdge(Row row) {
    return row.prerequisites.get(nextEdge[row.ordinal]);
  }

  private void push(Row row) {
    if (row.ordinal >= stackPosition.length) {
      stackPosition = Arrays.copyOf(stackPosition, 2 * row.ordinal + 1);
      nextEdge = Arrays.copyOf(nextEdge, stackPosition.length);
    }
    stack.add(row);
    stackPosition[row.ordinal] = stack.size();
  }

  private Row pop() {
    Row row = stack.remove(stack.size() - 1);
    stackPosition[row.ordinal] = 0;
    return row;
  }
}
