package io.reldas.http.store;

import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Keeps each owner's graphs until they have been idle too long, and never drops one sooner to make
 * room. Every change is conditional on the version that was read. Thread-safe.
 */
public interface GraphStore extends AutoCloseable {
  /**
   * One state of a graph.
   *
   * @param version different after every change
   * @param committing whether a save of just this content may have been committed
   */
  @SuppressWarnings("ArrayRecordComponent") // Compared by version, and never modified.
  record Entry(String version, boolean committing, byte[] content) {
    /** A state that has never been stored. */
    public static Entry of(boolean committing, byte[] content) {
      return new Entry(UUID.randomUUID().toString(), committing, content);
    }
  }

  /** Stores a new graph; false if the owner has as many as allowed. */
  boolean create(String owner, String id, Entry entry);

  /** The graph, whose idle time starts again; null if this owner has none of this id. */
  @Nullable Entry read(String owner, String id);

  /** Stores the next state; false if the graph is gone, or is no longer at {@code current}. */
  boolean replace(String owner, String id, Entry current, Entry next);

  void delete(String owner, String id);

  /** The ids of the owner's graphs. */
  List<String> ids(String owner);

  /** Whether the store answers. */
  boolean isAlive();

  @Override
  void close();
}
