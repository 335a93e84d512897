package io.reldas.core.internal.write;

import io.reldas.DasException;
import io.reldas.core.internal.mapping.Spelling;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.core.internal.session.Session;
import io.reldas.graph.internal.Extent;
import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.NodeType;
import io.reldas.metadata.internal.KeyFacts;
import io.reldas.metadata.internal.catalog.TableFacts;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import io.reldas.metadata.internal.catalog.TableFacts.ForeignKeyFacts;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Refuses to save through a foreign key that the catalog contradicts. The graph follows the
 * metadata's key, so it would show, move and delete other rows than those the database links.
 *
 * <p>A key that the database lacks contradicts nothing. Nor does one to a view, whose columns the
 * catalog does not trace to their tables.
 */
final class LinkCheck {
  private LinkCheck() {}

  /** Checks the keys of the tables to be written, and of those that were read and point at them. */
  static void run(Session session, Graph graph, Set<NodeType> written) {
    for (Extent extent : graph.extents()) {
      TableMapping table =
          written.contains(extent.type) || pointsAt(extent, written)
              ? session.mapIfPossible(extent.type)
              : null;
      if (table != null && !table.linksChecked) {
        extent.type.links.forEach(link -> check(session, table.facts, link));
        table.linksChecked = true;
      }
    }
  }

  private static boolean pointsAt(Extent extent, Set<NodeType> types) {
    for (Link link : extent.type.links) {
      if (types.contains(link.to)) {
        return extent.wasRead();
      }
    }
    return false;
  }

  private static void check(Session session, TableFacts source, Link link) {
    List<String> from = exact(source, link.from, link.columns);
    List<ForeignKeyFacts> constraints = KeyFacts.on(source, from);
    if (constraints.isEmpty() && link.isToPrimaryKey()) {
      return;
    }
    TableFacts target =
        session.describe(link.to.table().schema(), link.to.table().name()).orElse(null);
    if (target == null || target.view()) {
      return;
    }
    List<String> to = exact(target, link.to, link.targetColumns);
    ForeignKeyFacts contrary = null;
    for (ForeignKeyFacts key : constraints) {
      TableFacts actual = session.describe(key.target().schema(), key.target().name()).orElse(null);
      if (actual == null) {
        continue;
      }
      if (actual.identity().equals(target.identity()) && KeyFacts.pairs(key, from, to)) {
        contrary = null;
        break;
      }
      contrary = key;
    }
    String claim = "The metadata has " + source.name() + " " + from + " refer to " + target.name();
    if (contrary != null) {
      throw new DasException(
          claim
              + " "
              + to
              + ", but in the database "
              + contrary.columns()
              + " refers to "
              + contrary.target()
              + " "
              + contrary.targetColumns()
              + ", so nothing was saved. Correct the FK's \"to\" or \"references\", and read the"
              + " graph again");
    }
    if (!link.isToPrimaryKey() && !KeyFacts.isUnique(target, to)) {
      throw new DasException(
          claim
              + " "
              + to
              + ", which no key in the database keeps unique, so nothing was saved. Add a unique"
              + " constraint, or correct the FK's \"references\"");
    }
  }

  /** The catalog's names for some slots; a column that it lacks keeps the metadata's. */
  private static List<String> exact(TableFacts table, NodeType type, int[] slots) {
    return Arrays.stream(slots)
        .mapToObj(slot -> type.column(slot).name())
        .map(name -> nameOr(Spelling.find(table.columns(), ColumnFacts::name, name), name))
        .toList();
  }

  private static String nameOr(@Nullable ColumnFacts column, String written) {
    return column == null ? written : column.name();
  }
}
