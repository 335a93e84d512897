package io.reldas.core.internal.mapping;

import io.reldas.metadata.internal.catalog.TableFacts.Exclusion;
import io.reldas.metadata.internal.catalog.TableFacts.UniqueFacts;
import org.jspecify.annotations.Nullable;

/**
 * A set of columns whose values no two rows share.
 *
 * @param facts null for the primary key
 */
public record UniqueKey(int[] columns, @Nullable UniqueFacts facts) {
  /** Whether rows collide exactly when they are equal in the columns. */
  public boolean isPlain() {
    return facts == null || facts.plain();
  }

  /** Whether NULL collides with NULL. */
  public boolean holdsNulls() {
    return facts != null && facts.holdsNulls();
  }

  /** How rows are compared, if this is an exclusion constraint. */
  public @Nullable Exclusion exclusion() {
    return facts == null ? null : facts.exclusion();
  }
}
