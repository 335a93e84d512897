package io.reldas.pdo;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A connection's statements. One dropped without being closed is closed after it is collected. */
final class OpenStatements {
  private final Map<Reference<?>, Execution> open = new HashMap<>();
  private final ReferenceQueue<PdoStatement> abandoned = new ReferenceQueue<>();

  Reference<?> add(PdoStatement statement, Execution execution) {
    Reference<?> key = new WeakReference<>(statement, abandoned);
    open.put(key, execution);
    return key;
  }

  void close(Reference<?> key) throws SQLException {
    Execution execution = open.remove(key);
    if (execution != null) {
      execution.close();
    }
  }

  void closeAbandoned() throws SQLException {
    for (Reference<?> key = abandoned.poll(); key != null; key = abandoned.poll()) {
      close(key);
    }
  }

  void closeAll() throws SQLException {
    SQLException failure = null;
    for (Reference<?> key : List.copyOf(open.keySet())) {
      try {
        close(key);
      } catch (SQLException e) {
        if (failure == null) {
          failure = e;
        } else {
          failure.addSuppressed(e);
        }
      }
    }
    if (failure != null) {
      throw failure;
    }
  }
}
