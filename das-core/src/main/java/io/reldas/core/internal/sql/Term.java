package io.reldas.core.internal.sql;

import io.reldas.pdo.internal.sql.Token;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A token, or all that stands between a pair of brackets. With brackets folded away, a comma or a
 * keyword in a list of terms belongs to that level of the query.
 *
 * @param keyword a symbol, or a word in upper case; empty for all else, such as a word after a dot
 * @param inner what the brackets hold; null for a single token
 */
record Term(Token token, String keyword, @Nullable List<Term> inner) {
  private static final int MAX_DEPTH = 200;
  private static final Map<String, String> CLOSERS =
      Map.of("(", ")", "[", "]", "{", "}", "CASE", "END");

  /** Folds tokens into terms. CASE and END count as brackets. */
  static List<Term> of(List<Token> tokens) {
    Deque<Term> open = new ArrayDeque<>();
    List<Term> top = new ArrayList<>();
    String previous = "";
    for (Token token : tokens) {
      String keyword = keywordOf(token, previous);
      previous = keyword;
      if (!open.isEmpty() && keyword.equals(CLOSERS.get(open.element().keyword))) {
        open.pop();
        continue;
      }
      if (open.size() > MAX_DEPTH || token.kind() == Token.Kind.EXECUTABLE_COMMENT) {
        throw new UnknownSyntax();
      }
      Term term = new Term(token, keyword, CLOSERS.containsKey(keyword) ? new ArrayList<>() : null);
      (open.isEmpty() ? top : open.element().contents()).add(term);
      if (term.inner != null) {
        open.push(term);
      }
    }
    if (!open.isEmpty()) {
      throw new UnknownSyntax();
    }
    return top;
  }

  /** A token's {@link #keyword}, given that of the token before it. */
  static String keywordOf(Token token, String previous) {
    return switch (token.kind()) {
      case SYMBOL -> token.text();
      case WORD ->
          previous.equals(".") || previous.equals("AS")
              ? ""
              : token.text().toUpperCase(Locale.ROOT);
      default -> "";
    };
  }

  /** The runs of terms between the occurrences of a keyword. */
  static List<List<Term>> split(List<Term> terms, String separator) {
    List<List<Term>> parts = new ArrayList<>();
    int from = 0;
    for (int at = 0; at <= terms.size(); at++) {
      if (at == terms.size() || terms.get(at).is(separator)) {
        parts.add(terms.subList(from, at));
        from = at + 1;
      }
    }
    return parts;
  }

  boolean is(String wanted) {
    return keyword.equals(wanted);
  }

  /** Whether it could be the name of something. */
  boolean isName() {
    return inner == null
        && switch (token.kind()) {
          case WORD, QUOTED_NAME, NAME_OR_STRING -> true;
          default -> false;
        };
  }

  /** What the brackets hold. */
  List<Term> contents() {
    if (inner == null) {
      throw new UnknownSyntax();
    }
    return inner;
  }
}
