package io.reldas.metadata;

import io.reldas.metadata.internal.KeyFacts;
import io.reldas.metadata.internal.Names;
import io.reldas.metadata.internal.catalog.TableFacts;
import io.reldas.metadata.internal.catalog.TableFacts.ForeignKeyFacts;
import io.reldas.metadata.internal.catalog.TableName;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds what a database does not bear out. Columns, tables and constraints that only one side has
 * to have are no difference: metadata may cover part of a schema, and declare keys that it lacks.
 */
final class Differences {
  private final Survey survey;
  private final List<String> found = new ArrayList<>();

  private Differences(Survey survey) {
    this.survey = survey;
  }

  static List<String> between(List<Table> tables, Survey survey) throws SQLException {
    Differences differences = new Differences(survey);
    for (Table table : tables) {
      differences.compare(table);
    }
    return List.copyOf(differences.found);
  }

  private void compare(Table table) throws SQLException {
    TableFacts facts = describe(table);
    if (facts == null) {
      missing(table.place(), table.name(), survey.tableNames(table.schema()));
      return;
    }
    List<String> names = Survey.columnNames(facts);
    List<String> exact = exact(table.columns(), facts);
    for (Column column : table.columns()) {
      if (!column.readOnly() && !names.contains(exact.get(column.index()))) {
        missing(table.place() + ", column " + Problems.quote(column.name()), column.name(), names);
      }
    }
    comparePrimaryKey(table, facts);
    for (ForeignKey key : table.foreignKeys()) {
      compareForeignKey(table, facts, key);
    }
  }

  private void comparePrimaryKey(Table table, TableFacts facts) {
    Set<String> key = Set.copyOf(exact(table.primaryKey(), facts));
    boolean unique =
        key.equals(Set.copyOf(facts.primaryKey()))
            || facts.uniqueKeys().stream()
                .anyMatch(other -> other.plain() && key.equals(Set.copyOf(other.columns())));
    if (!unique && !facts.view()) {
      String actual =
          facts.primaryKey().isEmpty()
              ? "has no key that keeps it unique"
              : "has the primary key " + facts.primaryKey();
      found.add(
          table.place() + ", PK: it is " + table.primaryKey() + ", but the database " + actual);
    }
  }

  private void compareForeignKey(Table table, TableFacts facts, ForeignKey key)
      throws SQLException {
    TableFacts target = describe(key.target());
    if (target == null) {
      return;
    }
    List<String> from = exact(key.columns(), facts);
    List<String> to = exact(key.targetColumns(), target);
    if (!key.targetColumns().equals(key.target().primaryKey())
        && !target.view()
        && !KeyFacts.isUnique(target, to)) {
      found.add(table.place() + ", FK " + key + ": no key in the database keeps " + to + " unique");
    }
    List<ForeignKeyFacts> onSameColumns = KeyFacts.on(facts, from);
    boolean agrees =
        onSameColumns.stream()
            .anyMatch(
                other -> other.target().equals(target.name()) && KeyFacts.pairs(other, from, to));
    if (!agrees && !onSameColumns.isEmpty()) {
      ForeignKeyFacts other = onSameColumns.get(0);
      found.add(
          table.place()
              + ", FK "
              + key
              + ": in the database, "
              + other.columns()
              + " points to "
              + other.target()
              + " "
              + other.targetColumns());
    }
  }

  private void missing(String place, String name, List<String> known) {
    found.add(
        place
            + ": not in the database"
            + Names.nearest(name, known)
                .map(nearest -> "; did you mean " + Problems.quote(nearest) + "?")
                .orElse(""));
  }

  private @Nullable TableFacts describe(Table table) throws SQLException {
    return survey.describe(new TableName(table.schema(), table.name())).orElse(null);
  }

  private List<String> exact(List<Column> columns, TableFacts facts) {
    return survey.exact(Column.names(columns), facts);
  }
}
