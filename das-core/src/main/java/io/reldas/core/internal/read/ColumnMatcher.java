package io.reldas.core.internal.read;

import static java.util.Objects.requireNonNull;

import io.reldas.DasException;
import io.reldas.core.internal.engine.Capability;
import io.reldas.core.internal.engine.Origin;
import io.reldas.core.internal.mapping.Spelling;
import io.reldas.core.internal.sql.Field;
import io.reldas.core.internal.sql.Output;
import io.reldas.core.internal.sql.TableRef;
import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.ValueType;
import io.reldas.metadata.internal.Names;
import io.reldas.metadata.internal.catalog.TableFacts;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Matches the columns of one result to the model. A column goes by the first of these that applies:
 * the specifier, a label such as {@code "company.id"}, what the text proves, where the driver says
 * it came from, and its name. The last two are no proof, and {@link RowCheck} follows them up.
 */
final class ColumnMatcher {
  /** The specifier entry for a column that the graph should not hold. */
  static final String SKIP = "-";

  private final ModelTables tables;
  private final QuerySpec query;
  private final QueryText text;
  private final List<Heading> headings;
  private final List<Output> outputs;
  private final List<ResultColumn> columns = new ArrayList<>();
  private final Map<TableRef, String> roles = new HashMap<>();

  /** The positions, from 0, of the columns that the graph is not to hold. */
  private final BitSet skipped = new BitSet();

  ColumnMatcher(
      ModelTables tables,
      QuerySpec query,
      QueryText text,
      List<Heading> headings,
      List<Output> outputs) {
    this.tables = tables;
    this.query = query;
    this.text = text;
    this.headings = headings;
    this.outputs = outputs;
  }

  /** Matches the result. Those before it have used up so many entries of the specifier. */
  List<ResultColumn> match(int specified) {
    if (!query.specifier().isEmpty()) {
      bySpecifier(specified);
      lendMergedColumns();
      return columns;
    }
    for (int at = 0; at < headings.size(); at++) {
      Target labelled = Target.parse(tables.model(), headings.get(at).label());
      if (labelled != null) {
        stated(at, labelled);
      } else if (outputs.get(at).fields().isEmpty()) {
        byOrigin(at);
      } else if (outputs.get(at).merged().isEmpty()) {
        byField(at, requireNonNull(outputs.get(at).field()));
      }
    }
    byMergedFields();
    lendMergedColumns();
    NameMatcher names = new NameMatcher(tables, text, headings, outputs, List.copyOf(columns));
    for (int at = 0; at < headings.size(); at++) {
      if (!isMatched(at)) {
        byName(at, names);
      }
    }
    new KeyOrigins(tables, text).check(columns, headings, outputs, query.sql());
    return withPlainRoles();
  }

  /** A specifier for some matched columns, with another entry for the column at one position. */
  static String suggestion(List<ResultColumn> matched, int width, int at, String entry) {
    String[] entries = new String[width];
    Arrays.fill(entries, "table.column");
    for (ResultColumn column : matched) {
      if (column.evidence() != Evidence.MERGED) {
        entries[column.index() - 1] = new Target(column.type(), column.slot(), "").entry();
      }
    }
    entries[at] = entry;
    return Arrays.stream(entries).collect(Collectors.joining("\", \"", "\"", "\""));
  }

  private void bySpecifier(int specified) {
    List<String> specifier = query.specifier();
    if (specifier.size() < specified + headings.size()) {
      throw refuse(
          "The column specifier has "
              + specifier.size()
              + " entries, but the query returns "
              + (specified + headings.size())
              + " columns; give one table.column for each, or \"-\" to skip one");
    }
    for (int at = 0; at < headings.size(); at++) {
      String entry = specifier.get(specified + at);
      Target target = Target.parse(tables.model(), entry);
      if (SKIP.equals(entry)) {
        skipped.set(at);
      } else if (target != null) {
        stated(at, target);
      } else {
        throw refuse(
            "The column specifier "
                + Values.describe(entry)
                + " is not a table.column of the metadata"
                + Target.nearest(tables.model(), entry));
      }
    }
  }

  /** Where the text bears the user out, it can also prove the column's joins. */
  private void stated(int at, Target target) {
    Output output = outputs.get(at);
    Field field =
        output.fields().stream()
            .filter(
                own ->
                    !output.doubtful()
                        && tables.typeOf(own.table()) == target.type()
                        && tables.slotOf(target.type(), own) == target.slot())
            .findFirst()
            .orElse(null);
    add(
        at,
        target,
        field == null || field.equals(output.field()) ? Evidence.STATED : Evidence.MERGED,
        field == null ? null : field.table());
  }

  private void byField(int at, Field field) {
    NodeType type = tables.typeOf(field.table());
    int slot = type == null ? -1 : tables.slotOf(type, field);
    Output output = outputs.get(at);
    if (type != null && slot >= 0) {
      boolean doubted =
          output.doubtful()
              ? !headings.get(at).isFrom(field.table().facts.identity())
              : isContradicted(headings.get(at), output);
      add(
          at,
          new Target(type, slot, roleOf(field.table())),
          doubted ? Evidence.NAMED : Evidence.PROVEN,
          doubted ? null : field.table());
    } else if (type != null && output.starred()) {
      skipped.set(at);
    } else if (field.table().facts.view() && type == null) {
      byOrigin(at);
    }
  }

  /** Drivers also name subqueries, and the tables beneath views; neither is a contradiction. */
  private boolean isContradicted(Heading heading, Output output) {
    Origin origin = heading.origin();
    for (Field field : output.fields()) {
      TableFacts table = field.table().facts;
      boolean sameColumn =
          origin.column().isEmpty()
              || origin.column().equalsIgnoreCase(field.column())
              || origin.column().equalsIgnoreCase(heading.label());
      if (table.view() || (heading.isFrom(table.identity()) && sameColumn)) {
        return false;
      }
    }
    return !text.provenance().isSubquery(origin.table())
        && !Spelling.all(tables.model().types, type -> type.table().name(), origin.table())
            .isEmpty();
  }

  /**
   * A column of USING belongs to several tables, and must not bring one into the result that has
   * nothing else there, unless it is the first of them and has its whole key that way.
   */
  private void byMergedFields() {
    Set<TableRef> present = new HashSet<>(roles.keySet());
    Set<Field> merged =
        outputs.stream().flatMap(output -> output.fields().stream()).collect(Collectors.toSet());
    for (int at = 0; at < headings.size(); at++) {
      Field field = outputs.get(at).field();
      if (field == null || outputs.get(at).merged().isEmpty() || isMatched(at)) {
        continue;
      }
      NodeType type = tables.typeOf(field.table());
      boolean keyed =
          type != null
              && Arrays.stream(type.key)
                  .allMatch(
                      slot -> merged.contains(ModelTables.fieldOf(field.table(), type, slot)));
      if (keyed || present.contains(field.table())) {
        byField(at, field);
      }
    }
  }

  /** Gives the column of a USING to the other tables that it stands for. */
  private void lendMergedColumns() {
    for (int at = 0; at < headings.size(); at++) {
      Output output = outputs.get(at);
      for (Field field :
          output.doubtful()
                  || output.merged().isEmpty()
                  || (skipped.get(at) && !query.specifier().isEmpty())
              ? List.<Field>of()
              : output.fields()) {
        lend(at, field);
      }
    }
  }

  private void lend(int at, Field field) {
    List<ResultColumn> own =
        columns.stream().filter(column -> column.source() == field.table()).toList();
    if (own.isEmpty()) {
      return;
    }
    NodeType type = own.get(0).type();
    int slot = tables.slotOf(type, field);
    if (slot < 0) {
      skipped.set(at, skipped.get(at) || outputs.get(at).starred());
      return;
    }
    // Under a lenient collation the other table may spell the text differently. So text is copied
    // only into a key, which the object cannot do without.
    boolean needed =
        type.isKey(slot)
            || type.lists.stream().anyMatch(list -> Link.contains(list.link().targetColumns, slot));
    boolean exact = requireNonNull(tables.facts(type, slot)).type().valueType() != ValueType.STRING;
    if ((needed || exact) && own.stream().noneMatch(column -> column.slot() == slot)) {
      add(
          at,
          new Target(type, slot, own.get(0).role()),
          field.equals(outputs.get(at).field()) ? Evidence.PROVEN : Evidence.MERGED,
          field.table());
    }
  }

  private void byOrigin(int at) {
    Heading heading = headings.get(at);
    Output output = outputs.get(at);
    // For a UNION, some drivers name the first part's table.
    List<NodeType> types =
        heading.isDirect() && !text.statements().hasUnion()
            ? tables.typesOf(heading.origin())
            : List.of();
    if (types.size() != 1) {
      return;
    }
    // Some drivers give the label for the column's name.
    String column = heading.origin().column();
    if (column.isEmpty() || column.equalsIgnoreCase(heading.label())) {
      column =
          output.written().isEmpty()
              ? heading.label()
              : output.written().get(output.written().size() - 1);
    }
    int slot = Target.slotNamed(types.get(0), column);
    boolean unknown =
        text.provenance().hasUnknownSource()
            && !text.provenance().isSubquery(heading.origin().table());
    if (slot >= 0) {
      add(
          at,
          new Target(types.get(0), slot, qualifierOf(output)),
          unknown
                  && (tables.session().engine.has(Capability.NAMES_TRUE_ORIGINS)
                      || !text.statements().isPlainQuery())
              ? Evidence.REPORTED
              : Evidence.NAMED,
          null);
    } else if (unknown
        && Target.slotNamed(types.get(0), heading.label()) < 0
        && !text.statements().mentions(heading.label())) {
      // No name in the text asked for it, so a star did.
      skipped.set(at, column.equalsIgnoreCase(heading.label()));
    }
  }

  private void byName(int at, NameMatcher names) {
    List<Target> candidates = names.candidates(at);
    if (candidates.size() == 1) {
      Target target = candidates.get(0);
      boolean computed = tables.isComputed(target.type(), target.slot());
      add(
          at,
          new Target(target.type(), target.slot(), computed ? "" : qualifierOf(outputs.get(at))),
          computed ? Evidence.STATED : Evidence.NAMED,
          null);
    } else if (candidates.isEmpty()) {
      throw refuse(
          names.describe(at)
              + ", is in no table of the metadata"
              + names.whyNone(at)
              + ". Leave it out, add it to the metadata (as readOnly if it is computed), or pass a"
              + " column specifier such as "
              + suggestion(columns, headings.size(), at, SKIP));
    } else {
      List<String> entries = candidates.stream().map(Target::entry).toList();
      throw refuse(
          names.describe(at)
              + ", is ambiguous: it could be "
              + String.join(" or ", entries)
              + ". Pass a column specifier such as "
              + suggestion(columns, headings.size(), at, entries.get(0)));
    }
  }

  private void add(int at, Target target, Evidence evidence, @Nullable TableRef source) {
    Heading heading = headings.get(at);
    boolean direct = evidence != Evidence.MERGED && (heading.isDirect() || source != null);
    boolean asDeclared =
        evidence == Evidence.MERGED
            || (tables.session().engine.has(Capability.LOOSE_TYPES)
                && (direct || evidence.needsCheck()));
    ColumnFacts declared = asDeclared ? tables.facts(target.type(), target.slot()) : null;
    columns.add(
        new ResultColumn(
            at + 1,
            target.type(),
            target.slot(),
            target.role(),
            declared == null ? heading.type() : declared.type(),
            direct,
            evidence,
            source));
  }

  private boolean isMatched(int at) {
    return skipped.get(at) || columns.stream().anyMatch(column -> column.index() == at + 1);
  }

  /** Subqueries may give two mentions of a table the same alias. */
  private String roleOf(TableRef table) {
    String role = roles.get(table);
    if (role == null) {
      role = Names.unique(Names.fold(table.alias), name -> !roles.containsValue(name));
      roles.put(table, role);
    }
    return role;
  }

  private static String qualifierOf(Output output) {
    List<String> written = output.written();
    return written.size() < 2 ? "" : Names.fold(written.get(written.size() - 2));
  }

  /** A table's aliases are roles only if it has several; unqualified columns go with the first. */
  private List<ResultColumn> withPlainRoles() {
    columns.sort(Comparator.comparingInt(ResultColumn::index));
    Map<NodeType, String> first = new HashMap<>();
    columns.stream()
        .filter(column -> !column.role().isEmpty())
        .forEach(column -> first.putIfAbsent(column.type(), column.role()));
    columns.replaceAll(
        column -> column.role().equals(first.get(column.type())) ? column.withRole("") : column);
    return columns;
  }

  private DasException refuse(String message) {
    return new DasException(message, query.sql(), null);
  }
}
