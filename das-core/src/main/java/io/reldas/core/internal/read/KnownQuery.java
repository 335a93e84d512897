package io.reldas.core.internal.read;

import org.jspecify.annotations.Nullable;

/** What earlier runs of one SQL text on one database have shown. Threads share it. */
final class KnownQuery {
  /** The layout that its first result set last had. */
  volatile @Nullable ResultLayout layout;

  private final String sql;
  private volatile Size size = Size.UNKNOWN;

  private enum Size {
    UNKNOWN,
    SMALL,
    /** Final, so that a query of changing size is not run twice again and again. */
    STREAMED
  }

  KnownQuery(String sql) {
    this.sql = sql;
  }

  /** Whether every run so far was small and may be repeated. */
  boolean isSmall() {
    return size == Size.SMALL;
  }

  /** Notes whether a run would have done without a transaction. */
  void ran(boolean small) {
    if (!small) {
      size = Size.STREAMED;
    } else if (size == Size.UNKNOWN) {
      size = Repeatable.sql(sql) ? Size.SMALL : Size.STREAMED;
    }
  }
}
