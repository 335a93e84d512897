package io.reldas.core.internal.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Finds the comparisons {@code column = column} without which a condition cannot be true. */
final class Conditions {
  /** MySQL reads {@code ||} as OR. */
  private static final Set<String> ALTERNATIVES = Set.of("OR", "XOR", "|");

  /** The two names of a comparison, each in its parts. */
  record Comparison(List<Term> left, List<Term> right) {}

  private Conditions() {}

  static List<Comparison> required(List<Term> condition) {
    List<Comparison> found = new ArrayList<>();
    if (condition.stream().anyMatch(term -> ALTERNATIVES.contains(term.keyword()))) {
      return found;
    }
    boolean upperBound = false;
    for (List<Term> part : Term.split(condition, "AND")) {
      if (!upperBound) {
        addPart(part, found);
      }
      upperBound = part.stream().anyMatch(term -> term.is("BETWEEN"));
    }
    return found;
  }

  private static void addPart(List<Term> part, List<Comparison> found) {
    if (part.size() == 1 && part.get(0).is("(")) {
      List<Term> inner = part.get(0).contents();
      if (!QueryReader.startsQuery(inner)) {
        found.addAll(required(inner));
      }
      return;
    }
    Cursor cursor = new Cursor(part);
    List<Term> left = cursor.takeDottedName();
    List<Term> right = cursor.accept("=") ? cursor.takeDottedName() : List.of();
    if (!left.isEmpty() && !right.isEmpty() && cursor.atEnd()) {
      found.add(new Comparison(left, right));
    }
  }
}
