package io.reldas.core.internal.read;

import io.reldas.DasException;
import io.reldas.core.internal.dialect.Origin;
import io.reldas.core.internal.mapping.Spelling;
import io.reldas.core.internal.session.Session;
import io.reldas.graph.internal.Model;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.Table;
import io.reldas.metadata.internal.catalog.SqlType;
import io.reldas.metadata.internal.catalog.TableFacts;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import io.reldas.metadata.internal.catalog.TableName;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Matches result columns to the model: by the specifier, else by where the driver says they came
 * from, else by a name that only one table has.
 */
final class ColumnMatcher {
  /** The specifier entry for a column that the graph should not hold. */
  private static final String SKIP = "-";

  private final Session session;
  private final Model model;
  private final String sql;
  private final List<String> specifier;

  ColumnMatcher(Session session, Model model, String sql, List<String> specifier) {
    this.session = session;
    this.model = model;
    this.sql = sql;
    this.specifier = specifier;
  }

  /** Matches one result set. Those before it have used up so many entries of the specifier. */
  List<ResultColumn> match(List<Heading> headings, int specified) {
    List<@Nullable Target> targets =
        specifier.isEmpty() ? byMetadata(headings) : bySpecifier(specified, headings.size());
    List<ResultColumn> columns = new ArrayList<>();
    for (int index = 1; index <= headings.size(); index++) {
      Target target = targets.get(index - 1);
      Heading heading = headings.get(index - 1);
      if (target != null) {
        columns.add(
            new ResultColumn(
                index,
                target.type(),
                target.slot(),
                target.role(),
                typeOf(heading, target),
                heading.isDirect()));
      }
    }
    return columns;
  }

  private SqlType typeOf(Heading heading, Target target) {
    Table table = target.type().table();
    Optional<TableFacts> facts =
        heading.isDirect() && session.dialect.isLooselyTyped()
            ? session.describe(table.schema(), table.name())
            : Optional.empty();
    ColumnFacts declared =
        facts.isEmpty()
            ? null
            : Spelling.find(
                facts.get().columns(),
                ColumnFacts::name,
                target.type().column(target.slot()).name());
    return declared != null ? declared.type() : heading.type();
  }

  private List<@Nullable Target> bySpecifier(int specified, int count) {
    if (specifier.size() < specified + count) {
      throw refuse(
          "The column specifier has "
              + specifier.size()
              + " entries, but the query returns "
              + (specified + count)
              + " columns; give one table.column for each, or \"-\" to skip one");
    }
    List<@Nullable Target> targets = new ArrayList<>();
    for (String entry : specifier.subList(specified, specified + count)) {
      Target target = SKIP.equals(entry) ? null : Target.parse(model, entry);
      if (target == null && !SKIP.equals(entry)) {
        throw refuse(
            "The column specifier "
                + Values.describe(entry)
                + " is not a table.column of the metadata"
                + Target.nearest(model, entry));
      }
      targets.add(target);
    }
    return targets;
  }

  private List<@Nullable Target> byMetadata(List<Heading> headings) {
    SelectList select = new SelectList(sql);
    int count = headings.size();
    List<@Nullable Target> targets = new ArrayList<>();
    List<Origin> origins = new ArrayList<>();
    for (int index = 1; index <= count; index++) {
      String label = headings.get(index - 1).label();
      origins.add(originOf(headings.get(index - 1), select));
      Target labelled = Target.parse(model, label);
      targets.add(
          labelled != null
              ? labelled
              : byOrigin(origins.get(index - 1), label, select.item(index, count, label), select));
    }
    Set<NodeType> located =
        targets.stream().filter(Objects::nonNull).map(Target::type).collect(Collectors.toSet());
    for (int index = 1; index <= count; index++) {
      if (targets.get(index - 1) == null) {
        targets.set(
            index - 1,
            byUniqueName(
                headings.get(index - 1).label(), origins.get(index - 1), located, targets, index));
      }
    }
    return withRoles(targets);
  }

  private @Nullable Target byOrigin(
      Origin origin, String label, SelectList.@Nullable Item item, SelectList select) {
    if (origin.table().isEmpty()) {
      return null;
    }
    NodeType type = typeFrom(origin, select);
    String column = origin.column();
    // Some drivers name the tables beneath a view.
    NodeType named =
        Spelling.find(
            model.types.stream().filter(t -> t.table().schema() == null).toList(),
            t -> t.table().name(),
            select.onlyTable());
    if (named != null && !named.table().name().equalsIgnoreCase(origin.table())) {
      type = named;
      column = "";
    }
    if (type == null) {
      return null;
    }
    // Some drivers give the label for the column's name.
    boolean unsure = column.isEmpty() || column.equalsIgnoreCase(label);
    boolean renamed = item != null && !item.column().equalsIgnoreCase(label);
    int slot =
        item != null && unsure && renamed
            ? Target.slotNamed(type, item.column())
            : Target.slotNamed(type, unsure ? label : column);
    return slot < 0 ? null : new Target(type, slot, item == null ? "" : item.qualifier());
  }

  private @Nullable NodeType typeFrom(Origin origin, SelectList select) {
    List<NodeType> named = Spelling.all(model.types, type -> type.table().name(), origin.table());
    if (origin.schema().isEmpty()) {
      return named.size() == 1 ? named.get(0) : null;
    }
    List<NodeType> inSchema =
        named.stream()
            .filter(type -> origin.schema().equalsIgnoreCase(type.table().schema()))
            .toList();
    if (inSchema.isEmpty()
        && !(select.qualifiersOf(origin.table()).stream()
                .anyMatch(origin.schema()::equalsIgnoreCase)
            && needsItsSchema(origin))) {
      inSchema = named.stream().filter(type -> type.table().schema() == null).toList();
    }
    return inSchema.size() == 1 ? inSchema.get(0) : null;
  }

  private boolean needsItsSchema(Origin origin) {
    return session
        .describe(origin.schema(), origin.table())
        .map(facts -> facts.name().schema() != null)
        .orElse(false);
  }

  private Target byUniqueName(
      String label,
      Origin origin,
      Set<NodeType> located,
      List<@Nullable Target> others,
      int index) {
    List<Target> candidates = new ArrayList<>();
    for (NodeType type : model.types) {
      int slot = Target.slotNamed(type, label);
      // Another table's column is not this table's, unless it was declared as merely computed.
      boolean foreign =
          !origin.table().isEmpty()
              && (located.contains(type)
                  || type.table().name().equalsIgnoreCase(origin.table())
                  || (slot >= 0 && isBaseTable(origin) && !isView(type)));
      if (slot >= 0 && (!foreign || type.column(slot).readOnly() || isUndecided(origin))) {
        candidates.add(new Target(type, slot, ""));
      }
    }
    List<Target> computed =
        candidates.stream()
            .filter(t -> located.contains(t.type()) && t.type().column(t.slot()).readOnly())
            .toList();
    if (candidates.size() == 1 || computed.size() == 1) {
      return candidates.size() == 1 ? candidates.get(0) : computed.get(0);
    }
    String subject =
        "Result column "
            + index
            + ", "
            + Values.describe(label)
            + (origin.table().isEmpty()
                ? ""
                : " of "
                    + new TableName(
                        origin.schema().isEmpty() ? null : origin.schema(), origin.table()));
    if (candidates.isEmpty()) {
      throw refuse(
          subject
              + ", is in no table of the metadata. Leave it out, add it to the metadata (as"
              + " readOnly if it is computed), or pass a column specifier such as "
              + suggestion(others, index, SKIP));
    }
    List<String> names = candidates.stream().map(Target::entry).toList();
    throw refuse(
        subject
            + ", is ambiguous: it could be "
            + String.join(" or ", names)
            + ". Pass a column specifier such as "
            + suggestion(others, index, names.get(0)));
  }

  private boolean isBaseTable(Origin origin) {
    return session
        .describe(origin.schema().isEmpty() ? null : origin.schema(), origin.table())
        .filter(facts -> !facts.view())
        .isPresent();
  }

  private boolean isView(NodeType type) {
    return session
        .describe(type.table().schema(), type.table().name())
        .filter(TableFacts::view)
        .isPresent();
  }

  /**
   * SQLite names no attached database, and gives a UNION's first table for the rows of all parts.
   */
  private Origin originOf(Heading heading, SelectList select) {
    Origin origin = select.isCompound() ? new Origin("", "", "") : heading.origin();
    for (String schema :
        origin.schema().isEmpty() ? select.qualifiersOf(origin.table()) : List.<String>of()) {
      if (session.describe(schema, origin.table()).isPresent()) {
        return new Origin(schema, origin.table(), origin.column());
      }
    }
    return origin;
  }

  /** Whether the driver's word fits several of the model's tables, for want of a schema. */
  private boolean isUndecided(Origin origin) {
    return origin.schema().isEmpty()
        && Spelling.all(model.types, type -> type.table().name(), origin.table()).size() > 1;
  }

  /** A table's aliases are roles only if it has several; unqualified columns go with the first. */
  private static List<@Nullable Target> withRoles(List<@Nullable Target> targets) {
    Map<NodeType, String> first = new HashMap<>();
    targets.stream()
        .filter(target -> target != null && !target.role().isEmpty())
        .forEach(target -> first.putIfAbsent(target.type(), target.role()));
    targets.replaceAll(
        target ->
            target != null && target.role().equals(first.get(target.type()))
                ? new Target(target.type(), target.slot(), "")
                : target);
    return targets;
  }

  private static String suggestion(List<@Nullable Target> targets, int index, String entry) {
    StringJoiner entries = new StringJoiner("\", \"", "\"", "\"");
    for (int i = 0; i < targets.size(); i++) {
      Target target = targets.get(i);
      entries.add(i == index - 1 ? entry : target == null ? "table.column" : target.entry());
    }
    return entries.toString();
  }

  private DasException refuse(String message) {
    return new DasException(message, sql, null);
  }
}
