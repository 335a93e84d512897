package io.reldas.core.internal.read;

import io.reldas.core.internal.session.Session;
import org.jspecify.annotations.Nullable;

/** What earlier runs of one SQL text on one database have shown. Threads share it. */
final class KnownQuery {
  /** The layout that its first result set last had. */
  volatile @Nullable ResultLayout layout;

  private final String sql;
  private volatile boolean ranSmall;

  /** Never taken back, so that a query of changing size is not run twice again and again. */
  private volatile boolean neededTransaction;

  /** Null until asked, so that a text which comes only once costs no catalog query. */
  private volatile @Nullable Boolean repeatable;

  KnownQuery(String sql) {
    this.sql = sql;
  }

  /** Whether every run so far was small, and another could be cut off and repeated. */
  boolean isSmallAndRepeatable(Session session) {
    if (!ranSmall || neededTransaction) {
      return false;
    }
    Boolean known = repeatable;
    if (known == null) {
      known = Repeatable.sql(session, sql);
      repeatable = known;
    }
    return known;
  }

  /** Notes whether a run would have done without a transaction. */
  void ran(boolean small) {
    if (small) {
      ranSmall = true;
    } else {
      neededTransaction = true;
    }
  }
}
