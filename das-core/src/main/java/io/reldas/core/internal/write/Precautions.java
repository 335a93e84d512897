package io.reldas.core.internal.write;

import io.reldas.core.internal.session.Session;
import io.reldas.graph.internal.Node;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What an attempt at a save does differently, because of how earlier ones on its connection failed.
 */
final class Precautions {
  final Deferrals deferrals;

  /** The objects of statements that the database refused. They are written one by one. */
  final Set<Node> suspects = new HashSet<>();

  /** The last statement that failed or miscounted; null before any has. */
  @Nullable String failedSql;

  /** Set when the rows that a multi-row INSERT returned could not be matched to their objects. */
  boolean insertsAlone;

  /** Set when an INSERT may have been refused only for returning its rows. */
  boolean avoidsReturning;

  /**
   * The guard of a row that cannot be locked also fails for the save's own triggers. Serializable
   * isolation then protects the comparison, as a lock would.
   */
  boolean serializable;

  /**
   * Whether the statement under way, or the one that failed, only moves rows out of the way of
   * others.
   */
  boolean parking;

  /**
   * How often the database has refused such a statement. Each time the planner picks other values.
   */
  int refusedParkings;

  Precautions(Session session) {
    this.deferrals = new Deferrals(session);
  }

  /** Whether the rows are to be locked and compared before they are written. */
  boolean isCareful() {
    return failedSql != null;
  }
}
