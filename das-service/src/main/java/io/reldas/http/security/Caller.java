package io.reldas.http.security;

import io.reldas.http.wire.Json;
import io.reldas.http.wire.Problem;
import java.util.Map;

/**
 * Who sent a request.
 *
 * @param identity distinct for each subject of each source of tokens
 */
public record Caller(String identity, Map<String, String> claims) {
  /** Whoever reaches a service that has no authentication. */
  static final Caller LOCAL = new Caller("local", Map.of());

  /** The value of a claim, without which the request is refused. */
  public String claim(String name) {
    String value = claims.get(name);
    if (value == null) {
      throw new Problem(
          Problem.Kind.FORBIDDEN, "This view needs a token with the claim " + Json.quote(name));
    }
    return value;
  }
}
