package io.reldas.core.internal.mapping;

import io.reldas.DasException;
import io.reldas.core.internal.DasSettings;
import io.reldas.core.internal.engine.Engine;
import io.reldas.core.internal.engine.Guard;
import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.TextInBytes;
import io.reldas.graph.internal.value.ShownAndStored;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.internal.Names;
import io.reldas.metadata.internal.catalog.TableFacts;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import io.reldas.metadata.internal.catalog.TableFacts.ForeignKeyFacts;
import io.reldas.metadata.internal.catalog.TableFacts.Generation;
import io.reldas.metadata.internal.catalog.TableFacts.UniqueFacts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * One type of a graph against one real table. Columns are numbered by the type's slots, and the
 * table's other columns follow, since constraints on those affect the order of statements too.
 */
public final class TableMapping {
  /** The order in which every save locks tables. */
  public static final Comparator<TableMapping> LOCK_ORDER =
      Comparator.<TableMapping, String>comparing(table -> table.facts.identity().name())
          .thenComparing(table -> String.valueOf(table.facts.identity().schema()))
          .thenComparingInt(table -> table.type.index);

  public final NodeType type;
  public final TableFacts facts;
  public final Engine engine;

  /** The table's name for an INSERT. It has a schema if, and only if, the metadata names one. */
  public final String name;

  /** The same for the statements that find rows, which leave out those of inheriting tables. */
  public final String quoted;

  /** Whether statements reach the rows of inheriting tables as well. */
  public final boolean withHeirs;

  public final List<UniqueKey> uniqueKeys = new ArrayList<>();

  /** The service's rules for this table, by the graph's slots. */
  public final TableRules rules;

  /** Whether the catalog confirms that the model's key matches one row at most. */
  public final boolean keyIsUnique;

  /** Whether this user may select the key, without which no row can be read back or found. */
  public final boolean keyIsSelectable;

  /** Whether there is a column that this user may not select. */
  public final boolean hasUnselectable;

  /** The links whose values the database takes even if they have no target. */
  public final List<Link> unenforcedLinks;

  /** Whether an UPDATE may change columns that it does not name, triggers aside. */
  public final boolean recomputes;

  /** Set once the catalog is known not to contradict any of the type's links. */
  public volatile boolean linksChecked;

  /** What other packages keep about this table, such as the shapes of its statements. */
  public final Caches caches = new Caches();

  /** Null for a slot whose column the table does not have. */
  private final @Nullable MappedColumn[] columns;

  /** Filled on first use; threads that race store the same immutable value. */
  private final @Nullable Guard[] usualGuards;

  private final Map<String, Integer> positions = new HashMap<>();
  private final Map<TableMapping, List<Relation>> relations = new ConcurrentHashMap<>();

  TableMapping(
      NodeType type,
      TableRules rules,
      TableFacts facts,
      Engine engine,
      DasSettings settings,
      boolean withHeirs) {
    this.type = type;
    this.rules = rules;
    this.facts = facts;
    this.engine = engine;
    this.withHeirs = withHeirs && facts.inherited();
    this.name = engine.quote(rules.table.schema() == null ? facts.name() : facts.identity());
    this.quoted = facts.inherited() && !withHeirs ? engine.withoutHeirs(name) : name;
    List<@Nullable MappedColumn> all = new ArrayList<>();
    for (int slot = 0; slot < type.width; slot++) {
      ColumnFacts column =
          rules.knows(slot)
              ? Spelling.find(facts.columns(), ColumnFacts::name, type.column(slot).name())
              : null;
      all.add(
          column == null
              ? null
              : new MappedColumn(
                  engine,
                  facts.name(),
                  column,
                  Conversion.of(settings, type, slot),
                  identifies(type, slot),
                  TextInBytes.isDeclared(type, slot)));
      if (column != null) {
        positions.put(column.name(), slot);
      }
    }
    for (ColumnFacts column : facts.columns()) {
      if (positions.putIfAbsent(column.name(), all.size()) == null) {
        all.add(new MappedColumn(engine, facts.name(), column, null, false, false));
      }
    }
    if (this.withHeirs) {
      all.add(new MappedColumn(engine, facts.name(), engine.holderColumn(), null, false, false));
    }
    columns = all.toArray(new MappedColumn[0]);
    usualGuards = new Guard[columns.length];
    int[] primary = facts.primaryKey().isEmpty() ? type.key : positions(facts.primaryKey());
    uniqueKeys.add(new UniqueKey(primary, null));
    for (UniqueFacts unique : facts.uniqueKeys()) {
      int[] covered = positions(unique.columns());
      if (covered.length > 0) {
        uniqueKeys.add(new UniqueKey(covered, unique));
      }
    }
    keyIsUnique =
        !this.withHeirs
            && uniqueKeys.stream()
                .filter(
                    key ->
                        key.facts() == null ? !facts.primaryKey().isEmpty() : key.facts().plain())
                .anyMatch(key -> Arrays.stream(key.columns()).allMatch(type::isKey));
    keyIsSelectable =
        Arrays.stream(type.key).allMatch(slot -> !has(slot) || column(slot).facts.selectable());
    hasUnselectable = !facts.columns().stream().allMatch(ColumnFacts::selectable);
    unenforcedLinks = type.links.stream().filter(link -> !enforces(link)).toList();
    recomputes =
        facts.view()
            || facts.columns().stream()
                .map(ColumnFacts::generation)
                .anyMatch(made -> made == Generation.COMPUTED || made == Generation.ON_UPDATE);
  }

  /** The number of columns, the model's and the others. */
  public int width() {
    return columns.length;
  }

  /** The column that says which table holds a row; only there {@link #withHeirs}. */
  public int holder() {
    return columns.length - 1;
  }

  /** Whether the table has the column in this slot. */
  public boolean has(int index) {
    return columns[index] != null;
  }

  /** Whether the table has this column, and this user may read it by key. */
  public boolean canRead(int index) {
    return keyIsSelectable && has(index) && column(index).facts.selectable();
  }

  /** Whether a row can exist without this user seeing it here. */
  public boolean mayHideRows() {
    return facts.view() || facts.access().rowSecurity();
  }

  private static boolean identifies(NodeType type, int slot) {
    return type.keys.stream().anyMatch(key -> Link.contains(key, slot))
        || type.links.stream().anyMatch(link -> link.covers(slot));
  }

  /** A column; it is an error if the table does not have it. */
  public MappedColumn column(int index) {
    MappedColumn column = columns[index];
    if (column != null) {
      return column;
    }
    String name = type.column(index).name();
    if (!rules.knows(index)) {
      throw TableRules.incompatible(type, "has no column " + name);
    }
    throw new DasException(
        "The table "
            + facts.name()
            + " has no column "
            + name
            + Names.nearest(name, positions.keySet())
                .map(nearest -> "; did you mean '" + nearest + "'?")
                .orElse(".")
            + " Correct the metadata, or mark the column readOnly if a query computes it");
  }

  /** The guard of a column for its original value. */
  public Guard guard(int index, Object original) {
    boolean usual =
        original != Values.NULL
            && !(original instanceof ShownAndStored)
            && !engine.needsOwnGuard(column(index).facts, original);
    Guard guard = usual ? usualGuards[index] : null;
    if (guard == null) {
      guard =
          type.isHidden(index)
              ? engine.parentGuard(original)
              : engine.guard(column(index).facts, original);
      if (usual) {
        usualGuards[index] = guard;
      }
    }
    return guard;
  }

  /** The foreign keys from this table to another, or to itself. */
  public List<Relation> relationsTo(TableMapping target) {
    return relations.computeIfAbsent(target, this::findRelations);
  }

  private boolean enforces(Link link) {
    return facts.foreignKeys().stream()
        .anyMatch(key -> key.enforced() && sameColumns(positions(key.columns()), link.columns));
  }

  /** The model's link for one of the catalog's foreign keys, or null. */
  public @Nullable Link linkOf(ForeignKeyFacts key) {
    int[] covered = positions(key.columns());
    return type.links.stream()
        .filter(link -> sameColumns(covered, link.columns))
        .findFirst()
        .orElse(null);
  }

  private List<Relation> findRelations(TableMapping target) {
    List<Relation> found = new ArrayList<>();
    for (ForeignKeyFacts key : facts.foreignKeys()) {
      if (key.enforced() && key.target().equals(target.facts.name())) {
        int[] from = positions(key.columns());
        int[] to = target.positions(key.targetColumns());
        if (from.length == to.length && from.length > 0) {
          found.add(new Relation(from, to, key));
        }
      }
    }
    for (Link link : type.links) {
      if (link.to == target.type
          && found.stream().noneMatch(relation -> sameColumns(relation.columns(), link.columns))) {
        found.add(new Relation(link.columns, link.targetColumns, null));
      }
    }
    return List.copyOf(found);
  }

  /** Columns that the user may not see are left out. */
  private int[] positions(List<String> names) {
    return names.stream()
        .map(positions::get)
        .filter(Objects::nonNull)
        .mapToInt(Integer::intValue)
        .toArray();
  }

  private static boolean sameColumns(int[] a, int[] b) {
    return a.length == b.length && Arrays.stream(a).allMatch(column -> Link.contains(b, column));
  }
}
