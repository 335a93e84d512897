package io.reldas.pdo.vectors;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Replays the cases of one file of vectors, and counts how their steps were judged. */
final class Replay {
  private static final Map<String, Engine> ENGINES =
      Map.of("pgsql", Engine.POSTGRESQL, "mysql", Engine.MARIADB, "sqlite", Engine.SQLITE);

  private final JsonNode file;
  private final Map<Judge.Verdict, Integer> verdicts = new TreeMap<>();

  Replay(JsonNode file) {
    this.file = file;
  }

  Map<Judge.Verdict, Integer> verdicts() {
    return verdicts;
  }

  /** The targets of a case that have a server to run on. */
  List<String> runnableTargets(JsonNode vector) {
    return targets(vector).stream()
        .filter(target -> ENGINES.get(Judge.driverOf(target)).isAvailable())
        .toList();
  }

  private List<String> targets(JsonNode vector) {
    return vector
        .get("drivers")
        .valueStream()
        .flatMap(driver -> file.get("targets").get(driver.asText()).valueStream())
        .map(JsonNode::asText)
        .toList();
  }

  /** One line for each step that does not match. */
  List<String> mismatches(JsonNode vector, String target) {
    List<String> mismatches = new ArrayList<>();
    String driver = Judge.driverOf(target);
    try (TestDatabase database = TestDatabase.create(ENGINES.get(driver))) {
      for (JsonNode fixture : vector.path("setup")) {
        for (JsonNode sql : file.get("fixtures").get(fixture.asText())) {
          if (sql.isTextual() || sql.has(driver)) {
            database.execute((sql.isTextual() ? sql : sql.get(driver)).asText());
          }
        }
      }
      JsonNode steps = vector.get("steps");
      Judge judge = new Judge(steps, target, targets(vector));
      try (Interpreter interpreter = new Interpreter(database, options(vector, target))) {
        for (int i = 0; i < steps.size(); i++) {
          JsonNode step = steps.get(i);
          if (!step.has("only") || Judge.lists(step.get("only"), target)) {
            JsonNode actual = interpreter.run(step);
            Judge.Verdict verdict = judge.judge(i, actual, interpreter.lastState());
            verdicts.merge(verdict, 1, Integer::sum);
            if (verdict == Judge.Verdict.MISMATCH) {
              mismatches.add(
                  "%s on %s, step %d %s%s: expected %s, got %s"
                      .formatted(
                          vector.get("id").asText(),
                          target,
                          i + 1,
                          step.get("op").asText(),
                          step.path("args"),
                          Judge.recorded(step, target),
                          actual));
            }
          }
        }
      }
    }
    return mismatches;
  }

  private ObjectNode options(JsonNode vector, String target) {
    ObjectNode options = file.get("options").deepCopy();
    if (target.contains(".")) {
      options.put("ATTR_EMULATE_PREPARES", target.endsWith(".emulated"));
    }
    if (vector.path("options").isObject()) {
      options.setAll((ObjectNode) vector.get("options"));
    }
    return options;
  }
}
