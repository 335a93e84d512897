package io.reldas.core.internal.mapping;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Caches that live as long as a mapping or a view of the catalog, but whose contents belong to the
 * packages built on this one. Each such package declares a {@link Kind}, which fixes the types of
 * its keys and values. Thread-safe.
 */
public final class Caches {
  /** A full cache starts afresh, so that a hit needs no bookkeeping. */
  private static final int CAPACITY = 500;

  private final Map<Kind<?, ?>, Map<?, ?>> byKind = new ConcurrentHashMap<>(4);

  /** Names one cache. It is declared as a constant, and equals only itself. */
  public static final class Kind<K, V> {
    /** The value for a key, which is made if these caches do not have it. */
    public V get(Caches caches, K key, Function<? super K, ? extends V> maker) {
      @SuppressWarnings(
          "unchecked") // Only this method reaches the map that is filed under this kind.
      Map<K, V> entries =
          (Map<K, V>) caches.byKind.computeIfAbsent(this, unused -> new ConcurrentHashMap<>());
      V known = entries.get(key);
      if (known != null) {
        return known;
      }
      if (entries.size() >= CAPACITY) {
        entries.clear();
      }
      return entries.computeIfAbsent(key, maker);
    }
  }
}
