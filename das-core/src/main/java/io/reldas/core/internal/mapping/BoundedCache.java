package io.reldas.core.internal.mapping;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * A thread-safe cache that starts afresh when it is full, so that a hit is one lookup and no more.
 */
final class BoundedCache<K, V> {
  private final Map<K, V> entries = new ConcurrentHashMap<>();
  private final int capacity;

  BoundedCache(int capacity) {
    this.capacity = capacity;
  }

  V get(K key, Function<? super K, ? extends V> maker) {
    V known = entries.get(key);
    if (known != null) {
      return known;
    }
    if (entries.size() >= capacity) {
      entries.clear();
    }
    return entries.computeIfAbsent(key, maker);
  }
}
