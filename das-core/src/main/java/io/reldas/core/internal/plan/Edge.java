package io.reldas.core.internal.plan;

import io.reldas.core.internal.mapping.Relation;
import io.reldas.metadata.internal.catalog.TableFacts.Deferral;
import java.util.ArrayList;
import org.jspecify.annotations.Nullable;

/** One row's statement has to run before another's, unless the edge is cut. */
public final class Edge {
  /** The ways to do without an edge, from the most harmless to none. */
  enum Cut {
    /** The order is only a preference. */
    IGNORE,
    /** The constraint can be checked at the end instead. */
    DEFER,
    /** A nullable column is NULL for a while. */
    NULLIFY,
    /** The same for a parent key, which is more often covered by a check. */
    ORPHAN,
    /** The database deletes the row by itself. */
    CASCADE,
    NONE
  }

  final Row first;
  public final Row then;

  /** The foreign key by which {@link #then} copies values of {@link #first}, if it does. */
  public final @Nullable Relation copied;

  final String constraint;
  Cut cut = Cut.NONE;

  /**
   * For a cut through NULL: the columns, of {@link #then} if it copies them and else of the first.
   */
  int[] nullable = {};

  /** For a deferring cut: whether the constraint has to be told. */
  boolean needsDeferring;

  boolean removed;

  Edge(Row first, Row then, String constraint, @Nullable Relation copied) {
    this.first = first;
    this.then = then;
    this.constraint = constraint;
    this.copied = copied;
    if (first.dependents.isEmpty()) {
      first.dependents = new ArrayList<>(2);
    }
    first.dependents.add(this);
    if (then.prerequisites.isEmpty()) {
      then.prerequisites = new ArrayList<>(2);
    }
    then.prerequisites.add(this);
  }

  /** Offers a way to cut this edge; the most harmless one offered stands. */
  void allow(Cut way) {
    if (way.compareTo(cut) < 0) {
      cut = way;
    }
  }

  void allowDeferring(Deferral deferral) {
    if (deferral != Deferral.NOT_DEFERRABLE) {
      allow(Cut.DEFER);
      needsDeferring = deferral == Deferral.INITIALLY_IMMEDIATE;
    }
  }
}
