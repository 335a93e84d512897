package io.reldas.core;

import io.reldas.core.internal.merge.Merge;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The conflicts that a rebase left, and the means to settle them without a connection. Until one is
 * settled, saving the graph fails on it again.
 */
public final class RebaseResult {
  private final Merge merge;

  RebaseResult(Merge merge) {
    this.merge = merge;
  }

  /** The conflicts still open. Settling one may close others. */
  public List<Conflict> conflicts() {
    return merge.conflicts();
  }

  /** Settles a conflict for one side; nothing happens if it is no longer open. */
  public void resolve(Conflict conflict, Resolution resolution) {
    merge.settle(Collections.singletonList(conflict), resolution);
  }

  /** Settles one column of a row that both sides changed. A foreign key is settled as a whole. */
  public void resolve(Conflict conflict, String column, Resolution resolution) {
    merge.settle(conflict, column, resolution, null);
  }

  /** Settles one column of a row that both sides changed, with a value to be saved over theirs. */
  public void resolveWith(Conflict conflict, String column, @Nullable Object value) {
    merge.settle(conflict, column, Resolution.MINE, () -> value);
  }

  /** Settles every conflict for one side, including those that settling brings to light. */
  public void resolveAll(Resolution resolution) {
    for (List<Conflict> open = conflicts(), before = List.of();
        !open.isEmpty() && !open.equals(before);
        open = conflicts()) {
      before = open;
      merge.settle(open, resolution);
    }
  }
}
