package io.reldas.core.internal.read;

import io.reldas.DasException;
import io.reldas.core.internal.sql.Field;
import io.reldas.core.internal.sql.Output;
import io.reldas.core.internal.sql.Provenance;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.internal.catalog.TableFacts;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import io.reldas.metadata.internal.catalog.TableFacts.ForeignKeyFacts;
import io.reldas.metadata.internal.catalog.TableName;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a key that is known to be some other table's. Reading a row again by key proves that it has
 * the values read, but not that it is the row that was meant: two tables may both have a row 1 that
 * is "active". So where only its name or the driver speaks for a key column, it is followed through
 * unions and the definitions of views to the stored columns behind it.
 */
final class KeyOrigins {
  private static final int MAX_VIEW_DEPTH = 32;

  private final ModelTables tables;
  private final QueryText text;

  private record Stored(TableFacts table, String column) {
    boolean is(TableName otherTable, String otherColumn) {
      return column.equalsIgnoreCase(otherColumn)
          && (table.name().equals(otherTable) || table.identity().equals(otherTable));
    }
  }

  KeyOrigins(ModelTables tables, QueryText text) {
    this.tables = tables;
    this.text = text;
  }

  /** Refuses the query if one of the matched columns is such a key. */
  void check(List<ResultColumn> matched, List<Heading> headings, List<Output> outputs, String sql) {
    for (ResultColumn column : matched) {
      int at = column.index() - 1;
      String origin =
          column.evidence().needsCheck() && column.type().isKey(column.slot())
              ? foreignOrigin(outputs.get(at), column.type(), column.slot())
              : null;
      if (origin != null) {
        throw new DasException(
            "Result column "
                + column.index()
                + ", "
                + Values.describe(headings.get(at).label())
                + ", is named like the key "
                + column.name()
                + ", but comes from "
                + origin
                + ". Add that table or view to the metadata, or if these are rows of "
                + column.type().getName()
                + ", say so with a column specifier",
            sql,
            null);
      }
    }
  }

  /** Where a result column comes from, if that rules it out as this key column; else null. */
  private @Nullable String foreignOrigin(Output output, NodeType type, int slot) {
    TableFacts facts = tables.facts(type);
    // What a view in the model stands for is the user's word.
    if (facts == null || facts.view()) {
      return null;
    }
    Stored key = new Stored(facts, type.column(slot).name());
    List<List<Stored>> origins = storedColumns(output, 0);
    for (List<Stored> equal : origins) {
      if (equal.stream()
          .noneMatch(
              column ->
                  column.is(facts.identity(), key.column)
                      || refersTo(column, key)
                      || refersTo(key, column))) {
        return equal.get(0).table.identity() + "." + equal.get(0).column;
      }
    }
    boolean readsOthers =
        origins.isEmpty()
            && !text.provenance().tables().isEmpty()
            && !text.statements().mentions(type.table().name())
            && !mayRead(text.provenance(), facts.identity(), 0);
    return readsOthers ? "a view that does not read " + facts.identity() : null;
  }

  /**
   * For each part of the query that is known to fill the column from tables, the stored columns
   * that are equal to it.
   */
  private List<List<Stored>> storedColumns(Output output, int depth) {
    List<List<Stored>> origins = new ArrayList<>();
    for (List<Field> equal : output.sources()) {
      if (equal.stream().noneMatch(field -> field.table().facts.view())) {
        origins.add(
            equal.stream().map(field -> new Stored(field.table().facts, field.column())).toList());
      } else if (equal.size() == 1 && depth < MAX_VIEW_DEPTH) {
        origins.addAll(storedColumns(inView(equal.get(0)), depth + 1));
      }
    }
    return origins;
  }

  private Output inView(Field field) {
    TableFacts view = field.table().facts;
    List<String> names = view.columns().stream().map(ColumnFacts::name).toList();
    return text.views()
        .getOrDefault(view.identity(), Provenance.UNKNOWN)
        .outputs(names)
        .get(names.indexOf(field.column()));
  }

  private boolean mayRead(Provenance query, TableName table, int depth) {
    return depth > MAX_VIEW_DEPTH
        || !query.listsAllSources()
        || query.tables().stream()
            .map(source -> source.facts)
            .anyMatch(
                source ->
                    source.view()
                        ? mayRead(
                            text.views().getOrDefault(source.identity(), Provenance.UNKNOWN),
                            table,
                            depth + 1)
                        : source.identity().equals(table));
  }

  /** Whether a foreign key, of the database or of the model, leads from one column to the other. */
  private boolean refersTo(Stored from, Stored to) {
    for (ForeignKeyFacts key : from.table.foreignKeys()) {
      for (int i = 0; i < key.targetColumns().size(); i++) {
        if (from.column.equalsIgnoreCase(key.columns().get(i))
            && to.is(key.target(), key.targetColumns().get(i))) {
          return true;
        }
      }
    }
    return tables.typesOf(from.table.identity()).stream()
        .flatMap(type -> type.links.stream())
        .filter(link -> tables.typesOf(to.table.identity()).contains(link.to))
        .anyMatch(
            link ->
                IntStream.range(0, link.columns.length)
                    .anyMatch(
                        i ->
                            from.column.equalsIgnoreCase(link.from.column(link.columns[i]).name())
                                && to.column.equalsIgnoreCase(
                                    link.to.column(link.targetColumns[i]).name())));
  }
}
