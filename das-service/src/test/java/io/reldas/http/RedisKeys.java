package io.reldas.http;

import java.util.HashSet;
import java.util.List;
import java.util.UUID;
import redis.clients.jedis.RedisClient;

/** A key prefix of a test's own on the Redis of {@code -Ddas.redis}, emptied on close. */
final class RedisKeys implements AutoCloseable {
  final String url = Tools.need("das.redis");
  final String prefix = "das-test-" + UUID.randomUUID();

  String settings() {
    return "sessions: " + url + "\nsessionPrefix: " + prefix + "\n";
  }

  List<String> keys() {
    try (RedisClient redis = RedisClient.create(url)) {
      return List.copyOf(redis.scanIteration(1000, prefix + ":*").collect(new HashSet<>()));
    }
  }

  @Override
  public void close() {
    try (RedisClient redis = RedisClient.create(url)) {
      keys().forEach(redis::del);
    }
  }
}
