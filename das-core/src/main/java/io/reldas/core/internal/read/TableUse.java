package io.reldas.core.internal.read;

import static java.util.Objects.requireNonNull;

import io.reldas.DasException;
import io.reldas.core.internal.sql.Field;
import io.reldas.core.internal.sql.Provenance;
import io.reldas.core.internal.sql.TableRef;
import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.NodeType;
import io.reldas.metadata.internal.KeyFacts;
import io.reldas.metadata.internal.catalog.TableFacts;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns that one use of a table has in a result. Immutable once it is connected. */
final class TableUse {
  final NodeType type;
  final String role;
  final ResultColumn[] keys;
  final ResultColumn[] others;

  /** Supplies the parent key where the query does not select it. */
  @Nullable TableUse parent;

  /** Likely to have the container of this use's object in the same row. */
  @Nullable TableUse neighbour;

  /** Whether an object that was met before may lack some of these columns. */
  boolean fillsGaps;

  /** The mention of the table that the text proves the key to come from, or null. */
  final @Nullable TableRef source;

  /** Whether rows may come from tables that inherit from this one. */
  final boolean mayHaveHeirs;

  /** False if nothing in the catalog keeps the model's key unique, as in a view. */
  final boolean keyIsUnique;

  /** Whether the key is all USING's, and so has a value on an outer join's empty side as well. */
  final boolean keyOutlivesRow;

  /** Whether a row of the table has a value in some selected column besides its key. */
  final boolean showsPresence;

  /** Says why the join is no proof of the parent key that it supplies; null if it is one. */
  @Nullable String parentDoubt;

  private final String sql;

  TableUse(ModelTables tables, List<ResultColumn> columns, String sql) {
    this.type = columns.get(0).type();
    this.role = columns.get(0).role();
    this.sql = sql;
    this.keys =
        columns.stream().filter(column -> type.isKey(column.slot())).toArray(ResultColumn[]::new);
    this.others =
        columns.stream().filter(column -> !type.isKey(column.slot())).toArray(ResultColumn[]::new);
    TableRef first = keys.length == 0 ? null : keys[0].source();
    this.source = Arrays.stream(keys).allMatch(key -> key.source() == first) ? first : null;
    TableFacts facts = source != null ? source.facts : tables.facts(type);
    this.mayHaveHeirs = facts != null && facts.inherited() && (source == null || !source.only);
    this.keyIsUnique =
        facts == null
            || (!facts.view()
                && KeyFacts.isUnique(
                    facts,
                    Arrays.stream(type.key)
                        .mapToObj(slot -> tables.facts(type, slot))
                        .filter(Objects::nonNull)
                        .map(ColumnFacts::name)
                        .toList()));
    this.keyOutlivesRow =
        source != null
            && source.isOptional()
            && Arrays.stream(keys).allMatch(key -> key.evidence() == Evidence.MERGED);
    this.showsPresence =
        keyOutlivesRow
            && Arrays.stream(others)
                .filter(ResultColumn::direct)
                .map(column -> tables.facts(type, column.slot()))
                .anyMatch(column -> column != null && !column.nullable());
    for (ResultColumn column : columns) {
      if (columns.stream().filter(other -> other.slot() == column.slot()).count() > 1) {
        throw refuse(
            "The result has "
                + column.name()
                + " more than once. For a self-join, pass a column specifier that gives each use of"
                + " the table a role, as in \""
                + type.getName()
                + ".id\", \""
                + type.getName()
                + "#other.id\"; otherwise select it once");
      }
    }
  }

  /**
   * Finds this table's container among the result's tables, and checks that its key will be known.
   */
  void connect(List<TableUse> all, Provenance provenance, boolean laterResult) {
    List<TableUse> alike = all.stream().filter(other -> other.type == type).toList();
    fillsGaps = laterResult || alike.size() > 1;
    Link self = type.selfLink();
    if (self != null
        && alike.size() > 1
        && alike.stream().noneMatch(use -> use.selects(self.columns))) {
      throw refuse(
          "A self-join of "
              + type.getName()
              + " has to select "
              + names(self.columns)
              + ", which says which row contains which");
    }
    Link outer = type.outerLink();
    if (outer != null && !selects(outer.columns)) {
      findParent(
          all.stream().filter(other -> other.type == outer.to).toList(),
          alike.size() > 1,
          provenance);
      if (parent == null && type.rootList() == null && alike.size() == 1) {
        throw refuse(
            type.getName()
                + " is contained in "
                + outer.to.getName()
                + ", which the result lacks. Join "
                + outer.to.getName()
                + " and select its key; or select "
                + names(outer.columns)
                + " and load into a graph that has it");
      }
    }
    if (outer != null) {
      neighbour =
          parent != null
              ? parent
              : all.stream().filter(other -> other.type == outer.to).findFirst().orElse(null);
    }
    int[] missing =
        Arrays.stream(type.key)
            .filter(
                slot ->
                    !selects(slot)
                        && (parent == null
                            || keys.length == 0
                            || outer == null
                            || !outer.covers(slot)))
            .toArray();
    if (missing.length > 0) {
      throw refuse(
          "The result has columns of "
              + type.getName()
              + (role.isEmpty() ? "" : " (as " + role + ")")
              + " but not its primary key; add "
              + names(missing)
              + " to the query, or skip those columns with \"-\" in a column specifier");
    }
  }

  /** Chooses the use that supplies the parent key: the one that the text joins by it, if any. */
  private void findParent(List<TableUse> parents, boolean selfJoin, Provenance provenance) {
    Link outer = requireNonNull(type.outerLink());
    parent =
        parents.stream()
            .filter(other -> isJoined(outer, other, provenance))
            .findFirst()
            .orElse(null);
    if (parent != null) {
      return;
    }
    TableUse likely =
        parents.stream()
            .filter(other -> (parents.size() == 1 && !selfJoin) || other.role.equals(role))
            .findFirst()
            .orElse(null);
    if (likely == null) {
      return;
    }
    parent = likely;
    Link instead =
        Stream.concat(
                type.links.stream()
                    .filter(link -> link.to == outer.to && isJoined(link, likely, provenance)),
                outer.to.links.stream()
                    .filter(link -> link.to == type && likely.isJoined(link, this, provenance)))
            .filter(Link::hasFeature)
            .findFirst()
            .orElse(null);
    parentDoubt =
        (instead == null
                ? "The query does not join "
                    + type.getName()
                    + " and "
                    + outer.to.getName()
                    + " by their containment"
                : "The query joins "
                    + type.getName()
                    + " and "
                    + outer.to.getName()
                    + " by "
                    + instead.feature()
                    + " instead of their containment")
            + "; select "
            + names(outer.columns)
            + " as well";
    if (instead != null
        && Arrays.stream(outer.columns)
            .anyMatch(
                slot -> !selects(slot) && !provenance.isInCondition(type.column(slot).name()))) {
      throw refuse(parentDoubt);
    }
  }

  /** Whether the text proves that this use's row points at the other's by a link. */
  private boolean isJoined(Link link, TableUse target, Provenance provenance) {
    for (int i = 0; i < link.columns.length; i++) {
      Field from = source == null ? null : ModelTables.fieldOf(source, type, link.columns[i]);
      Field to =
          target.source == null
              ? null
              : ModelTables.fieldOf(target.source, target.type, link.targetColumns[i]);
      if (from == null || to == null || !provenance.areEqual(from, to)) {
        return false;
      }
    }
    return true;
  }

  /** Whether two different rows may come with one key, so that a repeat has to be compared. */
  boolean mayRepeatKeys() {
    return mayHaveHeirs
        || !keyIsUnique
        || Arrays.stream(keys).anyMatch(key -> key.evidence() == Evidence.NAMED);
  }

  boolean selects(int... slots) {
    for (int slot : slots) {
      if (!has(keys, slot) && !has(others, slot)) {
        return false;
      }
    }
    return true;
  }

  String names(int[] slots) {
    return Arrays.stream(slots)
        .mapToObj(slot -> type.getName() + "." + type.column(slot).name())
        .collect(Collectors.joining(", "));
  }

  DasException refuse(String message) {
    return new DasException(message, sql, null);
  }

  private static boolean has(ResultColumn[] columns, int slot) {
    for (ResultColumn column : columns) {
      if (column.slot() == slot) {
        return true;
      }
    }
    return false;
  }
}
