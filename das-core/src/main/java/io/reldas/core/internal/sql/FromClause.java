package io.reldas.core.internal.sql;

import io.reldas.metadata.internal.Names;
import io.reldas.metadata.internal.catalog.TableFacts;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Reads the tables, subqueries and joins of one FROM clause. */
final class FromClause {
  private static final Set<String> JOIN_WORDS =
      Set.of("JOIN", "INNER", "LEFT", "RIGHT", "FULL", "CROSS", "NATURAL", "STRAIGHT_JOIN");

  /** The other words that can follow a table, and so are not its alias. */
  private static final Set<String> AFTER_TABLE =
      Set.of(
          "ON",
          "USING",
          "USE",
          "FORCE",
          "IGNORE",
          "INDEXED",
          "NOT",
          "TABLESAMPLE",
          "OUTER",
          "PARTITION");

  private final Findings findings;
  private final QueryReader reader;
  private final Cursor cursor;
  private final Scope outer;

  FromClause(Findings findings, QueryReader reader, Cursor cursor, Scope outer) {
    this.findings = findings;
    this.reader = reader;
    this.cursor = cursor;
    this.outer = outer;
  }

  /** Reads up to the next clause. If that fails, it reads to the end and nothing is known. */
  Scope read() {
    try {
      Scope scope = joins(Scope.EMPTY);
      while (cursor.accept(",")) {
        scope = scope.with(joins(scope));
      }
      // FOR SYSTEM_TIME reads rows that the table no longer has.
      if (!cursor.atEnd()
          && (!QueryReader.CLAUSES.contains(cursor.peek(0))
              || cursor.peek(1).equals("SYSTEM_TIME"))) {
        throw new UnknownSyntax();
      }
      return scope;
    } catch (UnknownSyntax e) {
      findings.unknownSource();
      findings.noteNames(cursor.takeUntil(at -> false));
      return Scope.UNKNOWN;
    }
  }

  /** Reads a table and those joined to it; a LATERAL one among them also sees {@code earlier}. */
  private Scope joins(Scope earlier) {
    Scope scope = table(earlier);
    while (JOIN_WORDS.contains(cursor.peek(0))) {
      boolean natural = cursor.accept("NATURAL");
      Join.Kind kind =
          cursor.accept("LEFT")
              ? Join.Kind.LEFT
              : cursor.accept("RIGHT")
                  ? Join.Kind.RIGHT
                  : cursor.accept("FULL") ? Join.Kind.FULL : Join.Kind.INNER;
      boolean cross = cursor.accept("CROSS");
      cursor.accept("INNER", "OUTER");
      if (!cursor.accept("STRAIGHT_JOIN")) {
        cursor.expect("JOIN");
      }
      Join join = new Join(findings, kind, scope, table(earlier.with(scope)));
      if (natural) {
        scope = join.natural();
      } else if (cursor.accept("USING")) {
        scope = join.using(findings.nameList(cursor.next()));
      } else if (cursor.accept("ON")) {
        scope = join.on(cursor.takeUntil(FromClause::endsCondition), outer);
      } else if (cross || kind == Join.Kind.INNER) {
        scope = join.on(List.of(), outer);
      } else {
        throw new UnknownSyntax();
      }
    }
    return scope;
  }

  private static boolean endsCondition(Cursor at) {
    String word = at.peek(0);
    boolean function = (word.equals("LEFT") || word.equals("RIGHT")) && at.peek(1).equals("(");
    return !at.expectsOperand()
        && (word.equals(",")
            || word.equals("ON")
            || word.equals("USING")
            || QueryReader.CLAUSES.contains(word)
            || (JOIN_WORDS.contains(word) && !function));
  }

  private Scope table(Scope earlier) {
    findings.step();
    boolean lateral = cursor.accept("LATERAL");
    boolean only = cursor.accept("ONLY");
    if (!only && cursor.peek(0).equals("(")) {
      List<Term> inner = cursor.next().contents();
      if (QueryReader.startsQuery(inner)) {
        return aliased("", reader.subquery(inner, lateral ? earlier : Scope.EMPTY));
      }
      Scope nested = new FromClause(findings, reader, new Cursor(inner), outer).read();
      return atAlias() ? aliased("", nested.columns()) : nested;
    }
    Cursor named =
        only && cursor.peek(0).equals("(") ? new Cursor(cursor.next().contents()) : cursor;
    List<String> name = findings.names(named.takeDottedName());
    if (name.isEmpty()) {
      throw new UnknownSyntax();
    }
    String last = name.get(name.size() - 1);
    if (cursor.accept("(")) {
      return aliased(last, findings.unknownSource());
    }
    Columns cte = name.size() == 1 ? reader.cte(last) : null;
    if (cte != null) {
      return aliased(last, cte);
    }
    TableFacts facts =
        name.size() > 2
            ? null
            : findings.database.describe(name.size() == 2 ? name.get(0) : null, last).orElse(null);
    if (facts == null) {
      return aliased(last, findings.unknownSource());
    }
    cursor.accept("*");
    String alias = alias(last);
    TableRef table = new TableRef(facts, alias, name.size() == 2, only);
    findings.tables.add(table);
    Columns columns = renamed(Columns.of(table));
    skipHints();
    return Scope.of(Objects.toString(facts.identity().schema(), ""), alias, columns);
  }

  private Scope aliased(String name, Columns columns) {
    String alias = alias(name);
    findings.subqueryNames.add(Names.fold(alias));
    return Scope.of("", alias, renamed(columns));
  }

  private String alias(String name) {
    if (!atAlias()) {
      return name;
    }
    cursor.accept("AS");
    return findings.name(cursor.next());
  }

  private boolean atAlias() {
    String word = cursor.peek(0);
    return cursor.atName()
        && !JOIN_WORDS.contains(word)
        && !AFTER_TABLE.contains(word)
        && !QueryReader.CLAUSES.contains(word);
  }

  private Columns renamed(Columns columns) {
    if (!cursor.peek(0).equals("(")) {
      return columns;
    }
    // A function's columns may have types beside their names.
    Term names = cursor.next();
    return columns.isPositional() ? columns.renamed(findings.nameList(names)) : Columns.UNKNOWN;
  }

  /** Index and locking hints, and samples, choose rows or plans and leave values as they are. */
  private void skipHints() {
    while (true) {
      if (cursor.accept("USE", "FORCE", "IGNORE", "TABLESAMPLE")
          || (cursor.peek(1).equals("(") && cursor.accept("WITH"))) {
        cursor.takeUntil(at -> at.peek(0).equals("("));
      } else if (cursor.accept("INDEXED")) {
        cursor.expect("BY");
      } else if (!cursor.accept("NOT")) {
        return;
      }
      cursor.next();
    }
  }
}
