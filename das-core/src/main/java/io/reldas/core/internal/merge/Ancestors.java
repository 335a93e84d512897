package io.reldas.core.internal.merge;

import static java.util.Objects.requireNonNull;

import io.reldas.core.internal.read.RowFetcher;
import io.reldas.core.internal.session.Session;
import io.reldas.graph.internal.ChildList;
import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.Outcome;
import io.reldas.graph.internal.StoredRows;
import io.reldas.graph.internal.value.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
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
    ChildList home = stored.homeOf(type, row);
    if (home != null) {
      return home.owner.live;
    }
    Link outer = requireNonNull(type.outerLink());
    Object key = Values.key(row, outer.columns);
    if (key == null || found.contains(List.of(outer.to, key))) {
      return key != null;
    }
    @Nullable Object[] wanted = outer.targetOf(row);
    BitSet parentKeys = new BitSet();
    IntStream.range(0, outer.to.width).filter(outer.to::isHidden).forEach(parentKeys::set);
    @Nullable Object[] parent =
        new RowFetcher(session, session.map(outer.to))
            .byKey(Collections.singletonList(wanted), parentKeys, session.readsOldSnapshot())
            .get(wanted);
    if (parent == null || !reach(outer.to, parent)) {
      return false;
    }
    missing.add(new Outcome.OtherRow(outer.to, Arrays.copyOf(parent, outer.to.width)));
    return found.add(List.of(outer.to, key));
  }
}
