package io.reldas.core.internal.read;

import static java.util.Objects.requireNonNull;

import io.reldas.DasException;
import io.reldas.core.internal.engine.Capability;
import io.reldas.core.internal.engine.Engine;
import io.reldas.core.internal.engine.Origin;
import io.reldas.core.internal.mapping.Spelling;
import io.reldas.core.internal.sql.Field;
import io.reldas.core.internal.sql.Output;
import io.reldas.core.internal.sql.TableRef;
import io.reldas.graph.internal.Model;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A result set matched to a model. It is used again for the same SQL while the driver describes the
 * result alike.
 *
 * @param uses containers first
 * @param provesContext whether the schemas that the driver names show that the connection reads the
 *     expected tables, so that it need not be asked for its context
 */
record ResultLayout(
    Model model,
    List<String> specifier,
    List<Heading> headings,
    List<TableUse> uses,
    boolean provesContext) {
  /** Matches a result set that follows so many columns of earlier ones, or refuses it. */
  static ResultLayout of(
      ModelTables tables,
      QuerySpec query,
      QueryText text,
      List<Heading> headings,
      int columnsBefore) {
    List<Output> outputs = outputs(text, headings);
    try {
      return of(tables, query, text, headings, outputs, columnsBefore);
    } catch (DasException refusal) {
      // A query may rightly give one table's columns the names of another's. Try again by label.
      List<Output> byLabel =
          IntStream.range(0, outputs.size())
              .mapToObj(
                  at ->
                      isForLabel(tables, headings.get(at), outputs.get(at))
                          ? outputs.get(at).withoutFields()
                          : outputs.get(at))
              .toList();
      if (byLabel.equals(outputs) || refusal.getCause() != null) {
        throw refusal;
      }
      List<Heading> labels =
          IntStream.range(0, headings.size())
              .mapToObj(
                  at ->
                      byLabel.get(at).equals(outputs.get(at))
                          ? headings.get(at)
                          : new Heading(
                              headings.get(at).label(),
                              new Origin("", "", ""),
                              headings.get(at).type()))
              .toList();
      try {
        return new ResultLayout(
            tables.model(),
            query.specifier(),
            headings,
            of(tables, query, text, labels, byLabel, columnsBefore).uses,
            false);
      } catch (DasException alsoRefused) {
        throw refusal;
      }
    }
  }

  private static ResultLayout of(
      ModelTables tables,
      QuerySpec query,
      QueryText text,
      List<Heading> headings,
      List<Output> outputs,
      int columnsBefore) {
    List<ResultColumn> matched =
        new ColumnMatcher(tables, query, text, headings, outputs).match(columnsBefore);
    Map<List<Object>, List<ResultColumn>> byUse = new LinkedHashMap<>();
    for (ResultColumn column : matched) {
      byUse
          .computeIfAbsent(List.of(column.type(), column.role()), unused -> new ArrayList<>())
          .add(column);
    }
    List<TableUse> uses = new ArrayList<>();
    byUse.values().forEach(columns -> uses.add(new TableUse(tables, columns, query.sql())));
    uses.sort(Comparator.comparingInt(use -> Staging.depth(use.type)));
    uses.forEach(use -> use.connect(uses, text.provenance(), columnsBefore > 0));
    boolean provesContext =
        matched.stream()
            .allMatch(column -> namesItsSchema(column, headings.get(column.index() - 1)));
    return new ResultLayout(
        tables.model(), query.specifier(), headings, List.copyOf(uses), provesContext);
  }

  /**
   * Whether the cached catalog may be why the text and the driver describe a result differently.
   */
  static boolean suggestsChangedTables(QueryText text, List<Heading> headings, Engine engine) {
    List<Output> outputs = outputs(text, headings);
    for (int at = 0; at < headings.size(); at++) {
      Heading heading = headings.get(at);
      Field field = outputs.get(at).field();
      if (field == null) {
        if (heading.isDirect() && outputs.get(at).merged().isEmpty()) {
          return true;
        }
      } else if (heading.origin().table().equalsIgnoreCase(field.table().facts.name().name())) {
        ColumnFacts declared =
            requireNonNull(
                Spelling.find(field.table().facts.columns(), ColumnFacts::name, field.column()));
        if (!heading.isFrom(field.table().facts.identity())
            || (!engine.has(Capability.LOOSE_TYPES)
                && declared.type().valueType() != heading.type().valueType())) {
          return true;
        }
      }
    }
    return false;
  }

  boolean serves(Model wanted, QuerySpec query, List<Heading> described) {
    return model == wanted && specifier.equals(query.specifier()) && headings.equals(described);
  }

  /** A specifier that skips one of the columns. */
  String specifierWithout(ResultColumn column) {
    List<ResultColumn> all =
        uses.stream()
            .flatMap(use -> Stream.of(use.keys, use.others))
            .flatMap(Arrays::stream)
            .toList();
    return ColumnMatcher.suggestion(all, headings.size(), column.index() - 1, ColumnMatcher.SKIP);
  }

  private static List<Output> outputs(QueryText text, List<Heading> headings) {
    return text.provenance().outputs(headings.stream().map(Heading::label).toList());
  }

  /** Whether a column's label may count for more than the table that it comes from. */
  private static boolean isForLabel(ModelTables tables, Heading heading, Output output) {
    Field field = output.field();
    return field != null
        && (!heading.isFrom(field.table().facts.identity())
            || (!heading.label().equalsIgnoreCase(field.column())
                && tables.model().types.stream()
                    .anyMatch(
                        type -> {
                          int slot = Target.slotNamed(type, heading.label());
                          return slot >= 0 && type.column(slot).readOnly();
                        })));
  }

  /**
   * Whether the driver's schema for a column confirms which table the connection finds. It does not
   * if the query names a schema and the metadata leaves that to the connection.
   */
  private static boolean namesItsSchema(ResultColumn column, Heading heading) {
    TableRef source = column.source();
    if (source == null || column.evidence() == Evidence.MERGED) {
      return !column.evidence().needsCheck();
    }
    return !heading.origin().schema().isEmpty()
        && heading.isFrom(source.facts.identity())
        && (!source.qualified || column.type().table().schema() != null);
  }
}
