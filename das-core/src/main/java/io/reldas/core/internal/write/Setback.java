package io.reldas.core.internal.write;

import io.reldas.core.internal.session.StatementFailure;
import io.reldas.graph.internal.Node;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the failed attempts of one save have shown. */
final class Setback {
  /** The objects of statements that the database refused. */
  final Set<Node> suspects = new HashSet<>();

  /** The last statement that failed or miscounted. */
  @Nullable String sql;

  /** Whether the rows that a multi-row INSERT returned could not be matched to their objects. */
  boolean distrustsInserts;

  /** Whether an INSERT may have been refused only for returning its rows. */
  boolean returningDenied;

  /**
   * Whether the next attempt is to be serializable. The guard of a row that cannot be locked also
   * fails for the save's own triggers; isolation then protects the comparison, as a lock would.
   */
  boolean isolated;

  /** Whether the last failure was over what a column was to hold for a while. */
  boolean parkingRefused;

  /** How often that has happened. Each time the planner picks other values. */
  int refusedParkings;

  private int count;

  /** Returns whether another attempt could learn more. */
  boolean add(Mismatch mismatch) {
    sql = mismatch.sql;
    distrustsInserts |= mismatch.sql.matches("(?s).*INSERT (OR ABORT )?INTO .*");
    return ++count <= 2;
  }

  /** Returns whether another attempt could learn more. */
  boolean add(StatementFailure failure) {
    sql = failure.sql;
    boolean unexplored = suspects.addAll(failure.nodes);
    boolean otherValues = parkingRefused && ++refusedParkings <= 2;
    return ++count == 1 || otherValues || (unexplored && count <= 8);
  }
}
