package io.reldas.core.internal.sql;

import io.reldas.pdo.internal.sql.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** A position in a list of terms. */
final class Cursor {
  /** After one of these an operand must follow, so the next word is a name and starts no clause. */
  private static final Set<String> BEFORE_OPERAND =
      Set.of("AND", "OR", "XOR", "NOT", "ON", "WHERE", "BETWEEN", "LIKE");

  private final List<Term> terms;
  private int at;

  Cursor(List<Term> terms) {
    this.terms = terms;
  }

  boolean atEnd() {
    return at == terms.size();
  }

  /** The keyword so many terms ahead; empty if there is none. */
  String peek(int ahead) {
    return at + ahead < 0 || at + ahead >= terms.size() ? "" : terms.get(at + ahead).keyword();
  }

  boolean atName() {
    return !atEnd() && terms.get(at).isName();
  }

  /** Whether the last term was an operator or the like. */
  boolean expectsOperand() {
    Term last = at == 0 ? null : terms.get(at - 1);
    return last != null
        && last.inner() == null
        && (last.token().kind() == Token.Kind.SYMBOL || BEFORE_OPERAND.contains(last.keyword()));
  }

  Term next() {
    if (atEnd()) {
      throw new UnknownSyntax();
    }
    return terms.get(at++);
  }

  /** Steps over the next term if it is one of these keywords. */
  boolean accept(String... keywords) {
    boolean found = List.of(keywords).contains(peek(0));
    at += found ? 1 : 0;
    return found;
  }

  void expect(String keyword) {
    if (!accept(keyword)) {
      throw new UnknownSyntax();
    }
  }

  /** Takes the terms up to the first position where {@code stop} holds, or else all. */
  List<Term> takeUntil(Predicate<Cursor> stop) {
    int from = at;
    while (!atEnd() && !stop.test(this)) {
      at++;
    }
    return terms.subList(from, at);
  }

  /** Takes names that are joined by dots; none if no name is next. A final {@code .*} is left. */
  List<Term> takeDottedName() {
    List<Term> parts = new ArrayList<>(2);
    if (atName()) {
      parts.add(next());
      while (peek(0).equals(".") && at + 1 < terms.size() && terms.get(at + 1).isName()) {
        parts.add(terms.get(at + 1));
        at += 2;
      }
    }
    return parts;
  }

  /** The terms not yet taken. */
  List<Term> rest() {
    return terms.subList(at, terms.size());
  }
}
