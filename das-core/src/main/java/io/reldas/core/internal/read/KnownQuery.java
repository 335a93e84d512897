package io.reldas.core.internal.read;

import io.reldas.core.internal.mapping.Caches;
import io.reldas.core.internal.session.Session;
import io.reldas.core.internal.sql.Statements;
import io.reldas.pdo.driver.Syntax;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What earlier runs of one SQL text on one database have shown. Threads share it. */
final class KnownQuery {
  private static final Caches.Kind<String, KnownQuery> BY_TEXT = new Caches.Kind<>();
  private static final int LONGEST_KEPT = 10_000;

  /** The layout that its first result set last had. */
  volatile @Nullable ResultLayout layout;

  private final String sql;
  private volatile @Nullable QueryText text;
  private volatile boolean ranSmall;

  /** Never taken back, so that a query of changing size is not run twice again and again. */
  private volatile boolean neededTransaction;

  /** Null until asked, so that a text which comes only once costs no catalog query for this. */
  private volatile @Nullable Boolean inert;

  KnownQuery(String sql) {
    this.sql = sql;
  }

  /**
   * What is known of a text. It lasts as long as the session's catalog, unless the text is very
   * long.
   */
  static KnownQuery of(Session session, String sql) {
    return sql.length() > LONGEST_KEPT
        ? new KnownQuery(sql)
        : BY_TEXT.get(session.caches(), sql, KnownQuery::new);
  }

  /** The text as this connection reads it. */
  QueryText text(Session session) {
    Set<Syntax> syntax = session.lease.syntax();
    QueryText known = text;
    if (known == null || !known.syntax().equals(syntax)) {
      known = QueryText.read(session, sql, syntax);
      text = known;
    }
    return known;
  }

  /** Whether every run so far was small, and nothing that the query names can write. */
  boolean isSmallAndInert(Session session, Statements statements) {
    if (!ranSmall || neededTransaction) {
      return false;
    }
    Boolean known = inert;
    if (known == null) {
      known = session.engine.areInert(session.lease.connection, statements.names());
      inert = known;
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
