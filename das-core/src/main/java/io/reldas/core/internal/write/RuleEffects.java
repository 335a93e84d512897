package io.reldas.core.internal.write;

import static java.util.Objects.requireNonNull;

import io.reldas.core.internal.engine.WriteKind;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.core.internal.plan.Row;
import io.reldas.core.internal.plan.WritePlan;
import io.reldas.core.internal.read.FetchedRows;
import io.reldas.core.internal.read.RowFetcher;
import io.reldas.core.internal.session.Session;
import io.reldas.graph.internal.ChangeSet.Dangling;
import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.Outcome;
import io.reldas.graph.internal.value.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads what the ON DELETE rules did to the rows that referred to deleted ones. The catalog that
 * promised a rule may be stale, so none is taken on trust.
 *
 * <p>It needs no lock beforehand, as it takes over only a missing row and a NULL, which are what
 * the save was to bring about. Other values come through {@link SideEffects}.
 */
final class RuleEffects {
  private final Session session;
  private final WritePlan plan;
  private final Outcome outcome;
  private final Map<Node, Row> written = new HashMap<>();

  private RuleEffects(Session session, WritePlan plan, Outcome outcome) {
    this.session = session;
    this.plan = plan;
    this.outcome = outcome;
    plan.rows().forEach(row -> written.put(row.node, row));
  }

  /**
   * Adds the effects to the outcome of a plan that has run.
   *
   * @param followed the objects whose changes the outcome has already
   */
  static void add(Session session, WritePlan plan, Set<Node> followed, Outcome outcome) {
    if (plan.rules().references.isEmpty()) {
      return;
    }
    Map<NodeType, Map<Node, List<Dangling>>> byType = new LinkedHashMap<>();
    for (Dangling reference : plan.rules().references) {
      byType
          .computeIfAbsent(reference.link().from, unused -> new LinkedHashMap<>())
          .computeIfAbsent(reference.referrer(), unused -> new ArrayList<>())
          .add(reference);
    }
    RuleEffects effects = new RuleEffects(session, plan, outcome);
    byType.forEach((type, referrers) -> effects.read(session.map(type), referrers, followed));
  }

  /** The keys of a type's rows that a plan leaves. Another object with one has lost its row. */
  static Set<Object> keysWritten(WritePlan plan, NodeType type) {
    Set<Object> keys = new HashSet<>();
    for (Row row : plan.rows()) {
      if (row.table.type == type && row.kind != WriteKind.DELETE) {
        keys.add(Values.key(row.now, type.key));
      }
    }
    return keys;
  }

  private void read(TableMapping table, Map<Node, List<Dangling>> referrers, Set<Node> followed) {
    BitSet columns = new BitSet();
    referrers.values().stream()
        .flatMap(List::stream)
        .forEach(reference -> Arrays.stream(reference.link().columns).forEach(columns::set));
    FetchedRows stored =
        new RowFetcher(session, table)
            .byKey(
                referrers.keySet().stream().<@Nullable Object[]>map(this::key).toList(),
                columns,
                session.readsOldSnapshot());
    Set<Object> taken = keysWritten(plan, table.type);
    referrers.forEach(
        (node, references) -> {
          @Nullable Object[] row = stored.get(key(node));
          boolean ours = written.containsKey(node);
          boolean gone = row == null || (!ours && taken.contains(node.key()));
          if (!gone) {
            references.forEach(reference -> requireReleased(reference, requireNonNull(row)));
          }
          if (ours || followed.contains(node)) {
            return;
          }
          if (!gone) {
            addNulls(node, references, requireNonNull(row));
          } else if (plan.rules().cascaded.containsKey(node)) {
            outcome.gone.add(Outcome.OtherRow.keyOf(node));
          }
        });
  }

  private @Nullable Object[] key(Node node) {
    Row row = written.get(node);
    return row == null ? node.columns() : row.now;
  }

  /** A row under a cascaded one stays with it if someone has pointed that one elsewhere. */
  private void requireReleased(Dangling reference, @Nullable Object[] row) {
    Link link = reference.link();
    if (written.containsKey(reference.target())
        && Objects.equals(Values.key(row, link.columns), reference.referrer().key(link.columns))) {
      throw new Mismatch(
          plan.batches().get(plan.batches().size() - 1).shape().sql(), Mismatch.Reason.ROWS);
    }
  }

  private void addNulls(Node node, List<Dangling> references, @Nullable Object[] row) {
    Outcome.OtherRow other = Outcome.OtherRow.keyOf(node);
    int[] cleared =
        references.stream()
            .flatMapToInt(reference -> Arrays.stream(reference.link().columns))
            .filter(column -> row[column] == Values.NULL)
            .toArray();
    if (cleared.length > 0) {
      Arrays.stream(cleared).forEach(column -> other.slots()[column] = Values.NULL);
      outcome.others.add(other);
    }
  }
}
