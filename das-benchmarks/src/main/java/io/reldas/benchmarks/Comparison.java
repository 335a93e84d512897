package io.reldas.benchmarks;

import org.jspecify.annotations.Nullable;

/**
 * One row of the table.
 *
 * @param theirs the lane to divide by; null where the figure stands alone
 * @param limit the most that the ratio, or the lone figure, may be; null where there is no target
 */
record Comparison(Metric metric, String ours, @Nullable String theirs, @Nullable Double limit) {
  static Comparison time(Library peer, @Nullable Double limit) {
    return new Comparison(Metric.MILLISECONDS, Library.DAS.label, peer.label, limit);
  }
}
