package io.reldas.core.internal.sql;

import io.reldas.metadata.internal.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** One join: the columns that it gives, and the equalities that its condition proves. */
final class Join {
  /** Which side keeps its rows that have no match. */
  enum Kind {
    INNER,
    LEFT,
    RIGHT,
    FULL
  }

  private final Findings findings;
  private final Kind kind;
  private final Scope left;
  private final Scope right;
  private final Set<TableRef> leftTables;
  private final Set<TableRef> rightTables;

  Join(Findings findings, Kind kind, Scope left, Scope right) {
    this.findings = findings;
    this.kind = kind;
    this.left = left;
    this.right = right;
    this.leftTables = left.columns().tables();
    this.rightTables = right.columns().tables();
    if (kind == Kind.LEFT || kind == Kind.FULL) {
      rightTables.forEach(TableRef::makeOptional);
    }
    if (kind == Kind.RIGHT || kind == Kind.FULL) {
      leftTables.forEach(TableRef::makeOptional);
    }
  }

  Scope on(List<Term> condition, Scope outer) {
    Scope both = left.with(right);
    findings.readCondition(condition, both, outer, this::equate);
    return both;
  }

  Scope natural() {
    if (!left.columns().complete() || !right.columns().complete()) {
      return left.with(right, Columns.UNKNOWN);
    }
    return using(
        left.columns().known().stream()
            .map(Output::name)
            .filter(name -> right.columns().find(name) != null)
            .toList());
  }

  Scope using(List<String> names) {
    names.forEach(name -> findings.namesInConditions.add(Names.fold(name)));
    List<Output> merged = new ArrayList<>();
    List<Output> fromLeft = new ArrayList<>(left.columns().known());
    List<Output> fromRight = new ArrayList<>(right.columns().known());
    for (String name : names) {
      Output a = left.columns().find(name);
      Output b = right.columns().find(name);
      if (a == null || b == null) {
        return left.with(right, Columns.UNKNOWN);
      }
      if (a.field() != null && b.field() != null && !a.doubtful() && !b.doubtful()) {
        equate(a.field(), b.field());
      }
      fromLeft.remove(a);
      fromRight.remove(b);
      merged.add(kind == Kind.RIGHT ? merge(b, a) : merge(a, b));
    }
    boolean swapped = kind == Kind.RIGHT && findings.database.listsRightSideFirst();
    return left.with(
        right,
        new Columns(
            Stream.of(merged, swapped ? fromRight : fromLeft, swapped ? fromLeft : fromRight)
                .flatMap(List::stream)
                .toList(),
            left.columns().complete() && right.columns().complete(),
            false));
  }

  /** The column of USING has the value of the side that is kept; in a FULL join, of either. */
  private Output merge(Output kept, Output other) {
    List<Field> rest = new ArrayList<>(kind == Kind.FULL ? kept.fields() : kept.merged());
    rest.addAll(other.fields());
    return new Output(
        kept.name(),
        kind == Kind.FULL ? null : kept.field(),
        rest,
        List.of(),
        kept.starred(),
        kept.doubtful() || other.doubtful(),
        List.of());
  }

  private void equate(Field a, Field b) {
    if (kind == Kind.INNER || kind == Kind.LEFT) {
      findings.equalities.add(a, b, rightTables);
    }
    if (kind == Kind.INNER || kind == Kind.RIGHT) {
      findings.equalities.add(a, b, leftTables);
    }
    if (kind == Kind.FULL
        && ((leftTables.contains(a.table()) && rightTables.contains(b.table()))
            || (leftTables.contains(b.table()) && rightTables.contains(a.table())))) {
      findings.equalities.addWhereBothMatch(a, b);
    }
  }
}
