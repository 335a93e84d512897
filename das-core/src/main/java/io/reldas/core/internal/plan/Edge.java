package io.reldas.core.internal.plan;

import io.reldas.core.internal.mapping.Relation;
import io.reldas.core.internal.mapping.UniqueKey;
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
    /** A parent key is NULL for a while. A CHECK constraint is more likely to forbid that. */
    ORPHAN,
    /** A unique column holds a value that no row has for a while. */
    SPARE,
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

  /** The columns of the {@link #holder} whose values make the edge. */
  int[] columns = Row.NO_COLUMNS;

  /** Those of them that a cut through NULL or a spare value vacates. */
  int[] vacated = Row.NO_COLUMNS;

  /** The columns of {@link #then} that the first row has to stop referring to. */
  int[] released = Row.NO_COLUMNS;

  /** The constraint under which the first row holds what the other wants, if it does. */
  @Nullable UniqueKey key;

  /**
   * Whether the dependency is only suspected, so that the database may accept the other order too.
   */
  boolean doubtful;

  /** Whether {@link Parking} has looked at the edge. */
  boolean offered;

  Deferral deferral = Deferral.NOT_DEFERRABLE;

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

  /** The row whose columns would have to be vacated to do without this edge. */
  Row holder() {
    return copied == null ? first : then;
  }

  /** Makes another row wait for the first, for the same reason. */
  void copyTo(Row other) {
    Edge copy = new Edge(first, other, constraint, null);
    copy.cut = cut;
    copy.columns = columns;
    copy.vacated = vacated;
    copy.doubtful = doubtful;
    copy.deferral = deferral;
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
      this.deferral = deferral;
    }
  }
}
