package io.reldas.core.internal.read;

import io.reldas.core.internal.engine.Origin;
import io.reldas.core.internal.mapping.Spelling;
import io.reldas.core.internal.sql.Field;
import io.reldas.core.internal.sql.Output;
import io.reldas.core.internal.sql.Provenance;
import io.reldas.core.internal.sql.TableRef;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.internal.catalog.TableFacts;
import io.reldas.metadata.internal.catalog.TableName;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds the columns of the model that a result column could be, when only its label is known. */
final class NameMatcher {
  private final ModelTables tables;
  private final QueryText text;
  private final List<Heading> headings;
  private final List<Output> outputs;

  /** The types that other columns of the result are already matched to. */
  private final Set<NodeType> located;

  NameMatcher(
      ModelTables tables,
      QueryText text,
      List<Heading> headings,
      List<Output> outputs,
      List<ResultColumn> matched) {
    this.tables = tables;
    this.text = text;
    this.headings = headings;
    this.outputs = outputs;
    this.located = matched.stream().map(ResultColumn::type).collect(Collectors.toSet());
  }

  /** The candidates for the column at a position, counted from 0. */
  List<Target> candidates(int at) {
    List<Target> candidates = new ArrayList<>();
    for (NodeType type : tables.model().types) {
      int slot = Target.slotNamed(type, headings.get(at).label());
      if (slot >= 0
          && mayBeRead(type)
          && (type.column(slot).readOnly() || mayBeStoredIn(type, at))) {
        candidates.add(new Target(type, slot, ""));
      }
    }
    List<Target> computed =
        candidates.stream()
            .filter(t -> located.contains(t.type()) && t.type().column(t.slot()).readOnly())
            .toList();
    return computed.size() == 1 ? computed : candidates;
  }

  /** Whether the query can have read rows of a type. */
  private boolean mayBeRead(NodeType type) {
    Provenance provenance = text.provenance();
    List<TableRef> namesakes =
        Spelling.all(provenance.tables(), table -> table.facts.name().name(), type.table().name());
    if (located.contains(type)
        || namesakes.stream().anyMatch(table -> tables.typeOf(table) == type)) {
      return true;
    }
    if (!namesakes.isEmpty()) {
      return false;
    }
    // A table that the query does not name may hide behind a view or routine. It counts only if the
    // result has its key.
    boolean possible =
        provenance.hasUnknownSource() || provenance.tables().isEmpty() || isView(type);
    return text.statements().mentions(type.table().name())
        || (possible
            && Arrays.stream(type.key)
                .allMatch(
                    slot ->
                        type.isHidden(slot)
                            || headings.stream()
                                .anyMatch(
                                    heading -> Target.slotNamed(type, heading.label()) == slot)));
  }

  /** Another table's column is not this type's, unless the type is a view that may show it. */
  private boolean mayBeStoredIn(NodeType type, int at) {
    List<Field> fields = outputs.get(at).fields();
    if (!fields.isEmpty()) {
      return fields.stream()
              .anyMatch(field -> field.table().facts.view() || tables.typeOf(field.table()) == type)
          || isView(type);
    }
    Origin origin = headings.get(at).origin();
    return origin.table().isEmpty()
        || text.statements().hasUnion()
        || tables.typesOf(origin).contains(type)
        || isView(type)
        || tables
            .session()
            .describeForQuery(
                new TableName(origin.schema().isEmpty() ? null : origin.schema(), origin.table()))
            .map(TableFacts::view)
            .orElse(true);
  }

  private boolean isView(NodeType type) {
    TableFacts facts = tables.facts(type);
    return facts != null && facts.view();
  }

  /** The start of a message about a column. */
  String describe(int at) {
    Field field = outputs.get(at).field();
    Origin origin = headings.get(at).origin();
    String table =
        field != null
            ? field.table().facts.identity().toString()
            : origin.schema().isEmpty() ? origin.table() : origin.schema() + "." + origin.table();
    return "Result column "
        + (at + 1)
        + ", "
        + Values.describe(headings.get(at).label())
        + (table.isEmpty() ? "" : " of " + table);
  }

  /** What to add to "is in no table of the metadata", where a table does have a column so named. */
  String whyNone(int at) {
    boolean computed = outputs.get(at).fields().isEmpty() && !headings.get(at).isDirect();
    return computed
        ? " that the query reads rows of; it is an expression, or its table is not known"
        : "";
  }
}
