package io.reldas.pdo.vectors;

import static io.reldas.pdo.vectors.PhpValues.same;
import static io.reldas.pdo.vectors.PhpValues.stateOf;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Compares the steps of one run with the recording. A result may differ only by one of the rules in
 * docs/pdo.md, each of which says what must be found instead. No rule knows a case by name.
 */
final class Judge {
  enum Verdict {
    SAME,
    MARKED_AS_QUIRK,
    PLACEHOLDER_CHECK,
    ERROR_DETAILS,
    HIDDEN_FAILURE,
    EARLY_ERROR,
    EXACT_CONVERSION,
    MISMATCH
  }

  /** The states of the failures for which PHP has none. */
  private static final Map<String, Set<String>> OWN_STATES =
      Map.of(
          "begin",
          Set.of("25001"),
          "commit",
          Set.of("25000"),
          "rollBack",
          Set.of("25000"),
          "connect",
          Set.of("IM002", "08001", "HY000"));

  private final JsonNode steps;
  private final String target;
  private final List<String> allTargets;

  /** The targets on which PHP checked placeholders as we did, and whose course we then follow. */
  private final Set<String> witnesses = new HashSet<>();

  /** Statements that a rule has made fail, or live, where PHP's did not. */
  private final Map<String, Verdict> diverged = new HashMap<>();

  private final Set<String> abortedConnections = new HashSet<>();
  private final Set<String> holdingInexactValue = new HashSet<>();

  Judge(JsonNode steps, String target, List<String> allTargets) {
    this.steps = steps;
    this.target = target;
    this.allTargets = allTargets;
  }

  static String driverOf(String target) {
    return target.split("\\.")[0];
  }

  static boolean lists(JsonNode names, String target) {
    return names
        .valueStream()
        .anyMatch(name -> name.asText().equals(target) || name.asText().equals(driverOf(target)));
  }

  static JsonNode recorded(JsonNode step, String target) {
    JsonNode by = step.path("by");
    return step.has("is")
        ? step.get("is")
        : by.has(target) ? by.get(target) : by.path(driverOf(target));
  }

  Verdict judge(int index, JsonNode actual, String ourState) {
    JsonNode step = steps.get(index);
    String op = step.get("op").asText();
    String st = step.path("st").asText("s");
    if (op.equals("prepare") || op.equals("query")) {
      diverged.remove(st);
      holdingInexactValue.remove(st);
    }
    Verdict verdict =
        same(recorded(step, target), actual) ? Verdict.SAME : explain(index, actual, ourState);
    if (op.equals("bindValue") && isInexact(step.get("args"))) {
      holdingInexactValue.add(st);
    }
    String db = step.path("db").asText("a");
    if (op.equals("begin") || step.path("args").path(0).asText().startsWith("ROLLBACK")) {
      abortedConnections.remove(db);
    } else if (target.startsWith("pgsql")
        && (recorded(step, target).has("throws")
            || recorded(step, target).has("warns")
            || recorded(step, target).equals(PhpValues.FALSE)
                && !op.matches("fetch.*|inTransaction"))) {
      abortedConnections.add(db);
    }
    return verdict;
  }

  private Verdict explain(int index, JsonNode actual, String ourState) {
    JsonNode step = steps.get(index);
    JsonNode expected = recorded(step, target);
    String op = step.get("op").asText();
    String st = step.path("st").asText("s");
    if (lists(step.path("quirk"), target)) {
      if (op.equals("prepare") || op.equals("query")) {
        diverged.put(st, Verdict.MARKED_AS_QUIRK);
      }
      return Verdict.MARKED_AS_QUIRK;
    }
    if (diverged.containsKey(st)
        && (expected.has("skipped")
            || actual.has("skipped")
            || isAfterFailure(op, actual, ourState))) {
      return diverged.get(st);
    }
    if (followsPlaceholderCheck(step, actual, ourState)) {
      return Verdict.PLACEHOLDER_CHECK;
    }
    if (hasOnlyOtherDetails(op, expected, actual)) {
      return Verdict.ERROR_DETAILS;
    }
    if (reportsHiddenFailure(step, expected, actual)) {
      return Verdict.HIDDEN_FAILURE;
    }
    if (op.matches("query|execute") && failsAtLaterRowset(index, st, ourState)) {
      diverged.put(st, Verdict.EARLY_ERROR);
      return Verdict.EARLY_ERROR;
    }
    if (op.equals("execute") && holdingInexactValue.contains(st) && ourState.equals("22018")) {
      diverged.put(st, Verdict.EXACT_CONVERSION);
      return Verdict.EXACT_CONVERSION;
    }
    return Verdict.MISMATCH;
  }

  /** What a statement whose execution failed must answer. */
  private static boolean isAfterFailure(String op, JsonNode actual, String ourState) {
    return op.matches("fetch.*|iterate|nextRowset|rowCount|columnCount|stmtError.*")
        && (op.startsWith("stmtError")
            ? stateOf(actual).equals(ourState)
            : actual.toString().matches("false|\\[]|0"));
  }

  private boolean followsPlaceholderCheck(JsonNode step, JsonNode actual, String ourState) {
    if (witnesses.stream().anyMatch(other -> same(recorded(step, other), actual))) {
      return true;
    }
    boolean weRefused = ourState.equals("HY093") || stateOf(actual).equals("HY093");
    String theirs = stateOf(recorded(step, target));
    boolean found = false;
    for (String other : allTargets) {
      JsonNode there = recorded(step, other);
      if ((weRefused && stateOf(there).matches("HY093|08P01"))
          || ((weRefused || theirs.equals("HY093")) && same(there, actual))) {
        witnesses.add(other);
        found = true;
      }
    }
    // SQLite's own complaint about a value without a placeholder has the general state.
    return found || (weRefused && target.equals("sqlite") && theirs.equals("HY000"));
  }

  private boolean hasOnlyOtherDetails(String op, JsonNode expected, JsonNode actual) {
    if (op.endsWith("rrorInfo")) {
      return target.startsWith("pgsql")
          && expected.path(1).asInt() == 7
          && actual.path(1).isNull()
          && stateOf(expected).equals(stateOf(actual));
    }
    return expected.path("throws").isNull()
        && !expected.has("argument")
        && OWN_STATES.getOrDefault(op, Set.of()).contains(actual.path("throws").asText());
  }

  private boolean reportsHiddenFailure(JsonNode step, JsonNode expected, JsonNode actual) {
    String thrown = actual.path("throws").asText();
    return switch (step.get("op").asText()) {
      case "commit" ->
          expected.equals(PhpValues.TRUE)
              ? thrown.equals("40000") && abortedConnections.contains(step.path("db").asText("a"))
              : actual.has("throws")
                  && (expected.equals(PhpValues.FALSE)
                      || expected.path("warns").asText().equals(thrown));
      case "begin", "rollBack" ->
          actual.has("throws")
              && (expected.equals(PhpValues.FALSE)
                  || expected.path("warns").asText().equals(thrown));
      case "prepare" -> expected.equals(PhpValues.FALSE) && thrown.equals("IM001");
      default -> false;
    };
  }

  private boolean failsAtLaterRowset(int index, String st, String ourState) {
    for (int later = index + 1; later < steps.size() && !ourState.matches("|00000"); later++) {
      JsonNode step = steps.get(later);
      String op = step.get("op").asText();
      if (step.path("st").asText("s").equals(st)) {
        if (op.matches("query|prepare|execute")) {
          return false;
        } else if (op.matches("nextRowset|stmtError.*")
            && stateOf(recorded(step, target)).equals(ourState)) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isInexact(JsonNode args) {
    String text =
        args.get(1).has("float") ? args.get(1).get("float").asText() : args.get(1).asText();
    return switch (args.path(2).asText()) {
      case "PARAM_INT" -> !text.matches("-?\\d+|true|false|null");
      case "PARAM_BOOL" -> !text.matches("[01tf]|true|false|null");
      default -> false;
    };
  }
}
