package io.reldas.core.internal.sql;

import io.reldas.core.internal.mapping.Spelling;
import io.reldas.pdo.internal.sql.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads a query or subquery: its WITH clause, its SELECTs and the set operations between them.
 * Expressions are not parsed. An item of a select list is a column, a {@code *}, or computed.
 */
final class QueryReader {
  /** The words that end a FROM clause or a WHERE condition. */
  static final Set<String> CLAUSES =
      Set.of(
          "WHERE", "GROUP", "HAVING", "WINDOW", "QUALIFY", "ORDER", "LIMIT", "OFFSET", "FETCH",
          "FOR", "LOCK", "ROWS", "WITH", "OPTION");

  private static final Set<String> SET_OPERATORS = Set.of("UNION", "INTERSECT", "EXCEPT", "MINUS");

  /** These add rows in which columns are NULL that are not so in the table. */
  private static final Set<String> SUBTOTALS = Set.of("ROLLUP", "CUBE", "GROUPING");

  private static final int MAX_DEPTH = 50;

  private final Findings findings;
  private final Scope outer;
  private final int depth;
  private final List<Cte> ctes;

  /** A query of a WITH clause, with the reader that met it. */
  private static final class Cte {
    final String name;
    final List<String> columns;
    final List<Term> body;
    final QueryReader owner;
    boolean beingRead;

    Cte(String name, List<String> columns, List<Term> body, QueryReader owner) {
      this.name = name;
      this.columns = columns;
      this.body = body;
      this.owner = owner;
    }
  }

  /** A reader of a whole statement. */
  QueryReader(Findings findings) {
    this(findings, Scope.EMPTY, 0, List.of());
  }

  private QueryReader(Findings findings, Scope outer, int depth, List<Cte> ctes) {
    this.findings = findings;
    this.outer = outer;
    this.depth = depth;
    this.ctes = new ArrayList<>(ctes);
  }

  /** Whether these terms, which stood in brackets, are a query rather than a join or a value. */
  static boolean startsQuery(List<Term> terms) {
    Cursor cursor = new Cursor(terms);
    return cursor.accept("SELECT", "WITH", "VALUES", "TABLE")
        || terms.stream().anyMatch(term -> SET_OPERATORS.contains(term.keyword()))
        || (terms.size() == 1 && cursor.accept("(") && startsQuery(terms.get(0).contents()));
  }

  /** The columns of a query, as one group for each item of its select list. */
  List<Columns> read(List<Term> query) {
    try {
      findings.step();
      if (depth > MAX_DEPTH) {
        throw new UnknownSyntax();
      }
      Cursor cursor = new Cursor(query);
      if (cursor.accept("WITH")) {
        readCtes(cursor);
      }
      List<Columns> items = operand(cursor);
      while (!cursor.atEnd()) {
        boolean union = cursor.next().is("UNION");
        cursor.accept("ALL", "DISTINCT");
        // INTERSECT and EXCEPT only take rows away.
        List<Columns> other = operand(cursor);
        items = union ? List.of(Union.of(joined(items), joined(other))) : items;
      }
      return items;
    } catch (UnknownSyntax e) {
      return List.of(findings.unknownSource());
    }
  }

  /** The columns of a subquery, which can also see the names of {@code lateral}. */
  Columns subquery(List<Term> query, Scope lateral) {
    return joined(new QueryReader(findings, lateral, depth + 1, ctes).read(query));
  }

  /** The columns of the CTE of this name, or null if there is none. */
  @Nullable Columns cte(String name) {
    List<Cte> named = Spelling.all(ctes, cte -> cte.name, name);
    if (named.isEmpty()) {
      return null;
    }
    // Engines differ in which of two things of one name they take.
    if (named.size() > 1 || findings.database.describe(null, name).isPresent()) {
      return findings.unknownSource();
    }
    Cte cte = named.get(0);
    if (cte.beingRead) {
      return Columns.UNKNOWN;
    }
    cte.beingRead = true;
    Columns columns =
        joined(new QueryReader(findings, Scope.EMPTY, depth + 1, cte.owner.ctes).read(cte.body));
    cte.beingRead = false;
    return cte.columns.isEmpty() ? columns : columns.renamed(cte.columns);
  }

  private void readCtes(Cursor cursor) {
    cursor.accept("RECURSIVE");
    do {
      String name = findings.name(cursor.next());
      List<String> columns =
          cursor.peek(0).equals("(") ? findings.nameList(cursor.next()) : List.of();
      cursor.expect("AS");
      cursor.takeUntil(at -> at.peek(0).equals("("));
      ctes.add(new Cte(name, columns, cursor.next().contents(), this));
    } while (cursor.accept(","));
  }

  private List<Columns> operand(Cursor cursor) {
    List<Term> terms = cursor.takeUntil(at -> SET_OPERATORS.contains(at.peek(0)));
    Cursor operand = new Cursor(terms);
    if (operand.accept("(")) {
      return new QueryReader(findings, outer, depth + 1, ctes).read(terms.get(0).contents());
    }
    if (operand.accept("TABLE")) {
      return List.of(new FromClause(findings, this, operand, outer).read().columns());
    }
    operand.expect("SELECT");
    return select(operand);
  }

  private List<Columns> select(Cursor cursor) {
    skipModifiers(cursor);
    List<Term> list = cursor.takeUntil(QueryReader::endsSelectList);
    Scope scope =
        cursor.accept("FROM") ? new FromClause(findings, this, cursor, outer).read() : Scope.EMPTY;
    if (cursor.accept("WHERE")) {
      Set<TableRef> own = scope.columns().tables();
      findings.readCondition(
          cursor.takeUntil(at -> CLAUSES.contains(at.peek(0)) && !at.expectsOperand()),
          scope,
          outer,
          (a, b) -> findings.equalities.add(a, b, own));
    }
    if (cursor.rest().stream().anyMatch(term -> SUBTOTALS.contains(term.keyword()))) {
      throw new UnknownSyntax();
    }
    return Term.split(list, ",").stream().map(item -> item(item, scope)).toList();
  }

  private static boolean endsSelectList(Cursor at) {
    boolean comparison =
        at.peek(-1).equals("DISTINCT") && Set.of("IS", "NOT").contains(at.peek(-2));
    return at.peek(0).equals("FROM") && !comparison;
  }

  private static void skipModifiers(Cursor cursor) {
    while (true) {
      boolean counted =
          Set.of("TOP", "FIRST", "SKIP").contains(cursor.peek(0))
              && cursor.rest().size() > 1
              && (cursor.peek(1).equals("(")
                  || cursor.rest().get(1).token().kind() == Token.Kind.VALUE);
      if (counted || cursor.peek(0).equals("ON")) {
        cursor.next();
        cursor.next();
      } else if (!cursor.accept(
          "ALL",
          "DISTINCT",
          "DISTINCTROW",
          "STRAIGHT_JOIN",
          "HIGH_PRIORITY",
          "SQL_CALC_FOUND_ROWS",
          "SQL_NO_CACHE",
          "SQL_CACHE")) {
        return;
      }
    }
  }

  private Columns item(List<Term> item, Scope scope) {
    Cursor cursor = new Cursor(item);
    List<Term> name = cursor.takeDottedName();
    if ((name.isEmpty() || cursor.accept(".")) && cursor.accept("*")) {
      // H2 and others can follow a star with EXCEPT or REPLACE.
      Columns all = cursor.atEnd() ? scope.columnsOf(findings.names(name)) : Columns.UNKNOWN;
      return new Columns(
          all.known().stream().map(column -> column.writtenAs(List.of(), true, false)).toList(),
          all.complete(),
          all.ordered());
    }
    int size = item.size();
    boolean hasAs = size > 2 && item.get(size - 2).is("AS");
    Term last = item.isEmpty() ? null : item.get(size - 1);
    boolean aliased =
        last != null
            && size > 2 * name.size() - 1
            && size > 1
            && (hasAs || (last.isName() && !last.is("ISNULL") && !last.is("NOTNULL")));
    String label = last != null && aliased ? label(last) : "";
    boolean plain =
        !name.isEmpty()
            && cursor.rest().size() == (hasAs ? 2 : aliased ? 1 : 0)
            && !item.get(size - 1).is(".");
    Output output = Output.computed(hasAs ? label : "");
    if (plain) {
      List<String> parts = findings.names(name);
      output =
          Objects.requireNonNullElse(scope.find(parts), Output.UNKNOWN)
              .writtenAs(parts, false, Findings.isDoubtful(name))
              .named(aliased ? label : parts.get(parts.size() - 1));
    } else if (aliased && item.get(size - 2).inner() != null) {
      output = Output.computed(label);
    }
    return new Columns(List.of(output), true, true);
  }

  /** MySQL and SQLite also take a string as a label. */
  private String label(Term term) {
    return term.isName() ? findings.name(term) : term.token().text().replaceAll("^'|'$", "");
  }

  private static Columns joined(List<Columns> items) {
    return new Columns(
        items.stream().flatMap(item -> item.known().stream()).toList(),
        items.stream().allMatch(Columns::complete),
        items.stream().allMatch(Columns::ordered));
  }
}
