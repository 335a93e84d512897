package io.reldas.core.internal.sql;

import io.reldas.core.internal.mapping.Spelling;
import io.reldas.metadata.internal.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Where the columns of a query's result come from, as far as its text and the catalog prove it.
 * Immutable.
 *
 * <p>Text that is not understood gives unknown columns, never wrong ones.
 */
public final class Provenance {
  /** That of a result whose query is hidden, as inside a procedure. */
  public static final Provenance UNKNOWN =
      new Provenance(
          List.of(Columns.UNKNOWN), List.of(), new Equalities(), Set.of(), Set.of(), true);

  private final List<Columns> items;
  private final List<TableRef> tables;
  private final Equalities equalities;
  private final Set<String> namesInConditions;
  private final Set<String> subqueryNames;
  private final boolean hasUnknownSource;

  private Provenance(
      List<Columns> items,
      List<TableRef> tables,
      Equalities equalities,
      Set<String> namesInConditions,
      Set<String> subqueryNames,
      boolean hasUnknownSource) {
    this.subqueryNames = subqueryNames;
    this.items = items;
    this.tables = tables;
    this.equalities = equalities;
    this.namesInConditions = namesInConditions;
    this.hasUnknownSource = hasUnknownSource;
  }

  /** Reads a text against a database's tables. */
  public static Provenance of(Statements sql, Tables database) {
    if (!sql.isOneQuery()) {
      return UNKNOWN;
    }
    Findings findings = new Findings(database);
    try {
      List<Columns> items = new QueryReader(findings).read(Term.of(sql.tokens));
      return new Provenance(
          items,
          List.copyOf(findings.tables),
          findings.equalities,
          findings.namesInConditions,
          findings.subqueryNames,
          findings.hasUnknownSource);
    } catch (UnknownSyntax e) {
      return UNKNOWN;
    }
  }

  /** The tables and views that rows are taken from. Those inside expressions are not among them. */
  public List<TableRef> tables() {
    return tables;
  }

  /** Whether rows may come from something else too, such as a function or what a view hides. */
  public boolean hasUnknownSource() {
    return hasUnknownSource || tables.stream().anyMatch(table -> table.facts.view());
  }

  /** Whether every source of rows is among the {@link #tables}. */
  public boolean listsAllSources() {
    return !hasUnknownSource;
  }

  /** Whether two columns are equal in every row of the result that has both their tables. */
  public boolean areEqual(Field a, Field b) {
    return equalities.holds(a, b);
  }

  /** Whether a subquery goes by this name, which some drivers then give as if it were a table's. */
  public boolean isSubquery(String name) {
    return subqueryNames.contains(Names.fold(name));
  }

  /** Whether an ON, USING or WHERE has this name anywhere in it. */
  public boolean isInCondition(String column) {
    return namesInConditions.contains(Names.fold(column));
  }

  /**
   * What the text says of each column of a result with these labels. A {@code *} is matched by
   * labels, since engines differ in its order and leave out invisible columns.
   */
  public List<Output> outputs(List<String> result) {
    Output[] outputs = new Output[result.size()];
    Arrays.fill(outputs, Output.UNKNOWN);
    Set<String> labels = result.stream().map(Names::fold).collect(Collectors.toSet());
    List<Columns> visible = items;
    if (width(visible) != result.size()) {
      visible = items.stream().map(item -> withoutInvisible(item, labels)).toList();
    }
    boolean whole = width(visible) == result.size();
    // Where the widths do not add up, only the single columns at either end have a sure position.
    int first = 0;
    int at = 0;
    for (;
        first < visible.size() && (whole || isSingle(items.get(first))) && at < outputs.length;
        first++) {
      at += place(visible.get(first), result, at, outputs);
    }
    int end = outputs.length;
    for (int last = visible.size() - 1;
        last > first && isSingle(items.get(last)) && end > at;
        last--) {
      place(visible.get(last), result, --end, outputs);
    }
    return List.of(outputs);
  }

  /** The number of columns, or -1 if that is not known. */
  private static int width(List<Columns> items) {
    return items.stream().allMatch(Columns::complete)
        ? items.stream().mapToInt(item -> item.known().size()).sum()
        : -1;
  }

  private static boolean isSingle(Columns item) {
    return item.complete() && item.known().size() == 1 && !item.known().get(0).starred();
  }

  private static Columns withoutInvisible(Columns item, Set<String> labels) {
    return new Columns(
        item.known().stream()
            .filter(output -> !output.starred() || labels.contains(Names.fold(output.name())))
            .toList(),
        item.complete(),
        item.ordered());
  }

  /** Gives an item's columns their places from {@code start} on, and returns how many they are. */
  private static int place(Columns item, List<String> result, int start, Output[] outputs) {
    List<Output> left = new ArrayList<>(item.known());
    for (int i = 0; i < item.known().size(); i++) {
      String label = result.get(start + i);
      Output output = item.ordered() ? item.known().get(i) : take(left, label);
      if (isLabelled(output, label)) {
        outputs[start + i] = output;
      }
    }
    return item.known().size();
  }

  /** Engines agree on the order of namesakes. */
  private static Output take(List<Output> left, String label) {
    Output chosen =
        Spelling.all(left, Output::name, label).stream().findFirst().orElse(Output.UNKNOWN);
    left.remove(chosen);
    return chosen;
  }

  /** SQLite numbers the namesakes in a subquery, as in {@code id:1}. */
  private static boolean isLabelled(Output output, String label) {
    String name = output.name();
    return label.equalsIgnoreCase(name)
        || label.regionMatches(true, 0, name + ":", 0, name.length() + 1);
  }
}
