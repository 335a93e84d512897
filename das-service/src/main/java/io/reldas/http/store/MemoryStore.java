package io.reldas.http.store;

import io.reldas.http.settings.Limits;
import io.reldas.http.wire.Problem;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Graphs in this process's memory. */
public final class MemoryStore implements GraphStore {
  private final Limits limits;
  private final LongSupplier nanoTime;

  /** Least recently used first, which is the order in which they expire. */
  private final Map<Key, Held> graphs = new LinkedHashMap<>();

  private final Map<String, Set<String>> idsByOwner = new HashMap<>();
  private long bytes;

  private record Key(String owner, String id) {}

  private record Held(Entry entry, long usedAt) {}

  public MemoryStore(Limits limits, LongSupplier nanoTime) {
    this.limits = limits;
    this.nanoTime = nanoTime;
  }

  @Override
  public synchronized boolean create(String owner, String id, Entry entry) {
    expire();
    if (idsByOwner.getOrDefault(owner, Set.of()).size() >= limits.graphsPerCaller()) {
      return false;
    }
    requireRoom(entry.content().length);
    put(new Key(owner, id), entry);
    return true;
  }

  @Override
  public synchronized @Nullable Entry read(String owner, String id) {
    expire();
    Held held = graphs.get(new Key(owner, id));
    if (held == null) {
      return null;
    }
    put(new Key(owner, id), held.entry);
    return held.entry;
  }

  @Override
  public synchronized boolean replace(String owner, String id, Entry current, Entry next) {
    Entry stored = read(owner, id);
    if (stored == null || !stored.version().equals(current.version())) {
      return false;
    }
    // What a committed save adds has to be kept, room or not.
    if (!stored.committing()) {
      requireRoom(next.content().length - stored.content().length);
    }
    put(new Key(owner, id), next);
    return true;
  }

  @Override
  public synchronized void delete(String owner, String id) {
    Held held = graphs.remove(new Key(owner, id));
    Set<String> ids = idsByOwner.get(owner);
    if (held != null && ids != null) {
      bytes -= held.entry.content().length;
      ids.remove(id);
      if (ids.isEmpty()) {
        idsByOwner.remove(owner);
      }
    }
  }

  @Override
  public synchronized List<String> ids(String owner) {
    expire();
    return List.copyOf(idsByOwner.getOrDefault(owner, Set.of()));
  }

  @Override
  public boolean isAlive() {
    return true;
  }

  @Override
  public synchronized void close() {
    graphs.clear();
    idsByOwner.clear();
    bytes = 0;
  }

  private void put(Key key, Entry entry) {
    delete(key.owner, key.id);
    graphs.put(key, new Held(entry, nanoTime.getAsLong()));
    idsByOwner.computeIfAbsent(key.owner, unused -> new LinkedHashSet<>()).add(key.id);
    bytes += entry.content().length;
  }

  private void requireRoom(long growth) {
    if (growth > 0 && bytes + growth > limits.memoryBytes()) {
      throw new Problem(
          Problem.Kind.UNAVAILABLE,
          "The memory for graphs is full (limits.memoryMegabytes). Delete graphs that are no longer"
              + " needed");
    }
  }

  private void expire() {
    long now = nanoTime.getAsLong();
    graphs.entrySet().stream()
        .takeWhile(graph -> now - graph.getValue().usedAt > limits.idle().toNanos())
        .map(Map.Entry::getKey)
        .toList()
        .forEach(key -> delete(key.owner, key.id));
  }
}
