package io.reldas.core.internal.sql;

import io.reldas.metadata.internal.Names;
import io.reldas.pdo.internal.sql.Token;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What the reading of one query gathers from all of its parts. */
final class Findings {
  /** Each use of a CTE reads its text again, so a short query could take very long. */
  private static final int MAX_STEPS = 2_000;

  /** Words that are functions or constants on some engine, and may be columns on another. */
  private static final Set<String> BARE_FUNCTIONS =
      Set.of(
          "NULL",
          "TRUE",
          "FALSE",
          "UNKNOWN",
          "USER",
          "SESSION_USER",
          "SYSTEM_USER",
          "LOCALTIME",
          "LOCALTIMESTAMP",
          "SYSDATE",
          "ROWNUM",
          "LEVEL");

  final Tables database;
  final List<TableRef> tables = new ArrayList<>();
  final Equalities equalities = new Equalities();

  /** Every name in an ON, USING or WHERE, in lower case. */
  final Set<String> namesInConditions = new HashSet<>();

  /** What the query calls its subqueries, CTEs and functions, in lower case. */
  final Set<String> subqueryNames = new HashSet<>();

  /** Whether rows may also come from something that is not among the tables, such as a function. */
  boolean hasUnknownSource;

  private int steps;

  Findings(Tables database) {
    this.database = database;
  }

  /** Counts one query or table, and gives up past the limit. */
  void step() {
    if (++steps > MAX_STEPS) {
      throw new UnknownSyntax();
    }
  }

  /** Notes a source of rows that cannot be seen into, and returns its columns. */
  Columns unknownSource() {
    hasUnknownSource = true;
    return Columns.UNKNOWN;
  }

  /** A name as the engine reads it. */
  String name(Term term) {
    if (!term.isName()) {
      throw new UnknownSyntax();
    }
    String text = term.token().text();
    return term.token().kind() == Token.Kind.WORD ? database.fold(text) : text;
  }

  List<String> names(List<Term> parts) {
    return parts.stream().map(this::name).toList();
  }

  /** The names in brackets, as in {@code USING (a, b)}. */
  List<String> nameList(Term brackets) {
    return Term.split(brackets.contents(), ",").stream()
        .map(item -> name(item.size() == 1 ? item.get(0) : brackets))
        .toList();
  }

  /** Whether the engine may take this for something other than a column's name. */
  static boolean isDoubtful(List<Term> name) {
    Term only = name.get(0);
    return name.size() == 1
        && (only.token().kind() == Token.Kind.NAME_OR_STRING
            || BARE_FUNCTIONS.contains(only.keyword())
            || only.keyword().startsWith("CURRENT_")
            || only.keyword().startsWith("UTC_"));
  }

  /** Passes on the pairs of fields that a condition makes equal. */
  void readCondition(
      List<Term> condition, Scope scope, Scope outer, BiConsumer<Field, Field> equal) {
    noteNames(condition);
    for (Conditions.Comparison comparison : Conditions.required(condition)) {
      Field left = field(comparison.left(), scope, outer);
      Field right = field(comparison.right(), scope, outer);
      if (left != null && right != null) {
        equal.accept(left, right);
      }
    }
  }

  void noteNames(List<Term> terms) {
    for (Term term : terms) {
      if (term.inner() != null) {
        noteNames(term.contents());
      } else if (term.isName()) {
        namesInConditions.add(Names.fold(term.token().text()));
      }
    }
  }

  private @Nullable Field field(List<Term> parts, Scope scope, Scope outer) {
    List<String> name = names(parts);
    Output column = (scope.lacks(name) ? outer : scope).find(name);
    return column == null || column.doubtful() || isDoubtful(parts) ? null : column.field();
  }
}
