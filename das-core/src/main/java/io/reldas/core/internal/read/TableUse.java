package io.reldas.core.internal.read;

import io.reldas.DasException;
import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.NodeType;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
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

  private final String sql;

  TableUse(List<ResultColumn> columns, String sql) {
    this.type = columns.get(0).type();
    this.role = columns.get(0).role();
    this.sql = sql;
    this.keys =
        columns.stream().filter(column -> type.isKey(column.slot())).toArray(ResultColumn[]::new);
    this.others =
        columns.stream().filter(column -> !type.isKey(column.slot())).toArray(ResultColumn[]::new);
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
  void connect(List<TableUse> all, boolean laterResult) {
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
      List<TableUse> parents = all.stream().filter(other -> other.type == outer.to).toList();
      parent =
          parents.stream()
              .filter(other -> parents.size() == 1 || other.role.equals(role))
              .findFirst()
              .orElse(null);
      // In a self-join, only the unnamed use is known to be the one joined to the container.
      if (alike.size() > 1 && parent != null && !parent.role.equals(role)) {
        parent = null;
      }
      Link other = parent == null ? null : JoinKeys.joinedInstead(outer, sql);
      if (other != null) {
        throw refuse(
            "The query seems to join "
                + type.getName()
                + " and "
                + outer.to.getName()
                + " by "
                + other.feature()
                + " instead of their containment; select "
                + names(outer.columns)
                + " as well");
      }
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
              + " to the query");
    }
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
