package io.reldas.graph;

import static io.reldas.graph.Graphs.check;
import static io.reldas.graph.Graphs.dump;
import static io.reldas.graph.Graphs.restore;
import static io.reldas.graph.Graphs.save;
import static io.reldas.graph.Graphs.shop;
import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.DasException;
import io.reldas.graph.internal.Acceptance;
import io.reldas.graph.internal.ChangeSet;
import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.store.Receipts;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;

/** Properties of random edit sequences; {@code -Ddas.graph.seeds=N} runs more of them. */
class RandomEditsTest {
  private static final int SEEDS = Integer.getInteger("das.graph.seeds", 150);

  private static void forEachEdited(BiConsumer<Graph, Integer> property) {
    for (int seed = 0; seed < SEEDS; seed++) {
      try {
        Graph graph = shop();
        new RandomEdits(graph, seed).run(1 + seed % 30);
        property.accept(graph, seed);
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("Seed " + seed + ": " + e, e);
      }
    }
  }

  /** The order in which several referrers follow a key is not kept. */
  private static List<String> lines(Graph graph) {
    return dump(graph).lines().sorted().toList();
  }

  @Test
  void aRestoredGraphEqualsTheOriginalAndThenBehavesAlike() {
    forEachEdited(
        (graph, seed) -> {
          Graph restored = restore(graph);
          assertThat(dump(restored)).isEqualTo(dump(graph));
          assertThat(restored.toBytes()).isEqualTo(graph.toBytes());
          new RandomEdits(graph, -seed).run(10);
          new RandomEdits(restored, -seed).run(10);
          assertThat(lines(restored)).isEqualTo(lines(graph));
          restored.undoChanges();
          assertThat(dump(restored)).isEqualTo(dump(shop()));
        });
  }

  @Test
  void undoGivesTheLoadedGraph() {
    forEachEdited(
        (graph, seed) -> {
          graph.undoChanges();
          check(graph);
          assertThat(graph.toBytes()).hasSizeLessThan(shop().toBytes().length + 2);
          assertThat(dump(graph)).isEqualTo(dump(shop()));
        });
  }

  @Test
  void undoAfterASaveGivesTheSavedGraph() {
    List<Integer> saved = new ArrayList<>();
    forEachEdited(
        (graph, seed) -> {
          try {
            save(graph);
          } catch (DasException dangling) {
            assertThat(dangling).hasMessageContaining("refers through");
            return;
          }
          saved.add(seed);
          check(graph);
          String before = dump(graph);
          assertThat(before).doesNotContain("pending", "#");
          new RandomEdits(graph, -seed).run(10);
          graph.undoChanges();
          assertThat(dump(graph)).isEqualTo(before);
        });
    assertThat(saved).hasSizeGreaterThan(SEEDS / 4);
  }

  @Test
  void aSaveThatIsRolledBackIsPendingAgain() {
    forEachEdited(
        (graph, seed) -> {
          String before = dump(graph).replaceAll("#\\d+", "#");
          ChangeSet changes;
          try {
            changes = Graphs.closed(graph);
          } catch (DasException dangling) {
            assertThat(dangling).hasMessageContaining("refers through");
            return;
          }
          Acceptance.provisional(changes, Graphs.outcome(changes), Receipts.id(changes)).revert();
          assertThat(dump(graph).replaceAll("#\\d+", "#").lines())
              .containsExactlyInAnyOrderElementsOf(before.lines().toList());
          graph.undoChanges();
          assertThat(dump(graph)).isEqualTo(dump(shop()));
        });
  }

  @Test
  void itsOwnDocumentChangesNothing() {
    forEachEdited(
        (graph, seed) -> {
          byte[] before = graph.toBytes();
          graph.update(graph.toJson());
          assertThat(graph.toBytes()).isEqualTo(before);
        });
  }

  @Test
  void anotherGraphsDocumentIsTakenWholeOrNotAtAll() {
    List<Integer> taken = new ArrayList<>();
    forEachEdited(
        (graph, seed) -> {
          Graph other = restore(graph);
          new RandomEdits(other, -seed).run(6);
          byte[] before = graph.toBytes();
          List<Node> objects = graph.root.subtree();
          try {
            graph.update(other.toJson());
            assertThat(outline(graph)).isEqualTo(outline(other));
            taken.add(seed);
          } catch (DasException refusal) {
            assertThat(refusal).hasMessageContaining("refused at $");
            assertThat(graph.toBytes()).isEqualTo(before);
            assertThat(graph.root.subtree()).isEqualTo(objects);
          }
          check(graph);
          graph.undoChanges();
          assertThat(dump(graph)).isEqualTo(dump(shop()));
        });
    assertThat(taken).hasSizeBetween(SEEDS / 3, SEEDS - 1);
  }

  @Test
  void editsWithLoggingOffLeaveAGraphThatCanBeStoredAndUndone() {
    forEachEdited(
        (graph, seed) -> {
          graph.unlogged(() -> new RandomEdits(graph, -seed).run(5));
          assertThat(dump(restore(graph))).isEqualTo(dump(graph));
          graph.undoChanges();
          assertThat(graph.getChangeSummary().isEmpty()).isTrue();
          List<Node> nodes = graph.root.subtree();
          assertThat(nodes).allMatch(node -> node.isLive());
          for (Node node : nodes.subList(1, nodes.size())) {
            assertThat(node.list().contains(node)).isTrue();
            assertThat(node.extent.holders(node.type().key, node.key())).isSubsetOf(nodes);
          }
        });
  }

  private static List<String> outline(Graph graph) {
    return graph.root.subtree().stream()
        .map(
            node ->
                node.getContainmentProperty()
                    + " "
                    + (node.list() == null ? 0 : node.list().indexOf(node)))
        .toList();
  }
}
