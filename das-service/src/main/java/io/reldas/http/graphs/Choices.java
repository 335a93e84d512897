package io.reldas.http.graphs;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.reldas.core.Resolution;
import io.reldas.http.wire.Json;
import io.reldas.http.wire.Problem;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a client wants conflicts settled: {@code {"resolve": side}} for all of them, and {@code
 * {"choices": {id: side}}} or {@code {"choices": {id: {column: side}}}} for single ones.
 */
final class Choices {
  private final @Nullable Resolution fallback;
  private final JsonNode byId;

  Choices(JsonNode body) {
    Json.requireMembers(body, "A rebase", "resolve", "choices");
    fallback = body.has("resolve") ? side(body.get("resolve")) : null;
    byId = body.path("choices");
    if (!byId.isObject() && !byId.isMissingNode()) {
      throw new Problem(Problem.Kind.BAD_REQUEST, "choices must be an object, by conflict id");
    }
    for (JsonNode choice : byId) {
      (choice.isObject() ? choice : List.of(choice)).forEach(Choices::side);
    }
  }

  /** The side for every conflict, or null if there is none or it has exceptions. */
  @Nullable Resolution uniform() {
    return byId.isEmpty() ? fallback : null;
  }

  /** The side for a whole conflict, or null if there is none or its columns are chosen singly. */
  @Nullable Resolution whole(ObjectNode conflict) {
    JsonNode choice = byId.path(conflict.path("id").asText());
    return choice.isMissingNode() ? fallback : choice.isObject() ? null : side(choice);
  }

  /** The sides for single columns. */
  Map<String, Resolution> columns(ObjectNode conflict) {
    Map<String, Resolution> sides = new LinkedHashMap<>();
    byId.path(conflict.path("id").asText())
        .properties()
        .forEach(column -> sides.put(column.getKey(), side(column.getValue())));
    return sides;
  }

  private static Resolution side(JsonNode name) {
    return switch (name.asText()) {
      case "mine" -> Resolution.MINE;
      case "theirs" -> Resolution.THEIRS;
      default -> throw new Problem(Problem.Kind.BAD_REQUEST, "A side is \"mine\" or \"theirs\"");
    };
  }
}
