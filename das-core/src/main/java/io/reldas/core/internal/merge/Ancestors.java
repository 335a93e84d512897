package io.reldas.core.internal.merge;

import static java.util.Objects.requireNonNull;

import io.reldas.core.internal.read.RowFetcher;
import io.reldas.core.internal.session.Session;
import io.reldas.graph.internal.ChildList;
import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.Outcome;
import io.reldas.graph.internal.StoredRows;
import io.reldas.graph.internal.value.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the keys of parents that other writers moved rows to, so that the graph has a place for
 * them.
 */
public final class Ancestors {
  /** The rows that the graph lacks, containers first. */
  public final List<Outcome.OtherRow> missing = new ArrayList<>();

  /** The graph's own rows. */
  public final StoredRows stored;

  private final Session session;
  private final Set<List<Object>> found = new HashSet<>();
  private final Map<List<Object>, List<@Nullable Object[]>> parents = new HashMap<>();

  /** Looks for parents beyond those of a graph. */
  public Ancestors(Session session, Graph graph) {
    this.session = session;
    this.stored = new StoredRows(graph);
  }

  /**
   * Reads what is needed to place a row.
   *
   * @return false if it has no parent and needs one, or would end up in an object that we deleted
   */
  public boolean reach(NodeType type, @Nullable Object[] row) {
    if (!isKnownByCurrentValues(type, row)) {
      return false;
    }
    ChildList home = stored.homeOf(type, row);
    if (home != null) {
      return home.owner.isLive();
    }
    Link outer = requireNonNull(type.outerLink());
    Object key = Values.key(row, outer.columns);
    @Nullable Object[] parent = key == null ? null : parent(outer, row);
    if (parent == null) {
      return false;
    }
    List<Object> identity = List.of(outer.to, requireNonNull(Values.key(parent, outer.to.key)));
    if (found.contains(identity)) {
      return true;
    }
    if (!reach(outer.to, parent)) {
      return false;
    }
    missing.add(new Outcome.OtherRow(outer.to, Arrays.copyOf(parent, outer.to.width)));
    return found.add(identity);
  }

  /**
   * Whether the graph finds a row's parents where the database does. It may not if they are pointed
   * at by unique columns, which others can change.
   */
  public boolean isKnownByCurrentValues(NodeType type, @Nullable Object[] row) {
    for (Link link : type.links) {
      Object key = Values.key(row, link.columns);
      if (link.containment && !link.isToPrimaryKey() && key != null) {
        @Nullable Object[] parent = parent(link, row);
        Node actual = parent == null ? null : stored.find(link.to, Values.key(parent, link.to.key));
        if (actual != stored.target(link, key)) {
          return false;
        }
      }
    }
    return true;
  }

  /** The keys of the row that a link, which is not NULL, points at; null if there is none. */
  private @Nullable Object @Nullable [] parent(Link link, @Nullable Object[] row) {
    List<@Nullable Object[]> rows =
        parents.computeIfAbsent(
            List.of(link, requireNonNull(Values.key(row, link.columns))),
            unused -> {
              BitSet keys = new BitSet();
              IntStream.range(0, link.to.width)
                  .filter(slot -> link.to.isHidden(slot) || Link.contains(link.targetColumns, slot))
                  .forEach(keys::set);
              return new RowFetcher(session, session.map(link.to))
                  .where(
                      link.targetColumns,
                      Collections.singletonList(link.targetOf(row)),
                      keys,
                      session.readsOldSnapshot());
            });
    return rows.size() == 1 ? rows.get(0) : null;
  }
}
