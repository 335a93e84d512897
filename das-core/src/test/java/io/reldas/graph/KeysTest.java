package io.reldas.graph;

import static io.reldas.graph.Graphs.check;
import static io.reldas.graph.Graphs.dump;
import static io.reldas.graph.Graphs.empty;
import static io.reldas.graph.Graphs.refused;
import static io.reldas.graph.Graphs.restore;
import static io.reldas.graph.Graphs.save;
import static io.reldas.graph.Graphs.shop;
import static io.reldas.graph.Graphs.stored;
import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.graph.internal.ChangeSet;
import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.value.Values;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Keys, references and the shapes of containment. */
class KeysTest {
  private final Graph graph = shop();
  private final DataObject root = graph.root;

  private Node at(String path) {
    return (Node) root.getDataObject(path);
  }

  @Test
  void aReferenceKeepsItsKeyWithoutItsTarget() {
    DataObject line = at("order.0/line.1");
    assertThat(line.get("kind")).isEqualTo(99);
    assertThat(line.getDataObject("kind")).isNull();
    line.set("kind", 4L);
    assertThat(line.get("kind")).isSameAs(at("category.1"));
    line.set("was", List.of("US", 1));
    assertThat(line.get("was")).isSameAs(at("order.1"));
    assertThat(line.get("was_region")).isEqualTo("US");
    refused(() -> line.set("was", 1), "2 columns");
    refused(() -> line.set("kind", at("order.0")), "type category");
  }

  @Test
  void aChangedKeyReachesChildrenAndReferrers() {
    at("order.0").set("no", 2);
    assertThat(root.get("order.1/line.0/was_no")).isEqualTo(2);
    assertThat(ChangeSet.of(graph).rows).hasSize(4);
    check(graph);
    at("order.0").set("no", 1);
    assertThat(graph.getChangeSummary().isEmpty()).isTrue();
    refused(() -> at("order.0").set("region", "US"), "cannot take the key");
    refused(() -> at("order.0").unset("no"), "cannot be null");
  }

  @Test
  void aGeneratedKeyReachesChildrenAndReferrers() {
    DataObject category = root.createDataObject("category");
    DataObject label = category.createDataObject("label");
    root.set("order.1/favourite", category);
    assertThat(category.isSet("id")).isFalse();
    assertThat(root.get("order.1/favourite")).isSameAs(category);
    save(graph);
    assertThat(root.getInt("order.1/favourite")).isEqualTo(category.getInt("id"));
    assertThat(((Node) label).key()).isEqualTo(category.get("id"));
    assertThat(graph.getChangeSummary().isEmpty()).isTrue();
  }

  @Test
  void aKeyGivenOutsideTheGraphReachesReferrers() {
    DataObject category = root.createDataObject("category");
    root.set("order.1/favourite", category);
    category.delete();
    category.set("id", 50);
    root.getList("category").add(category);
    assertThat(root.getInt("order.1/favourite")).isEqualTo(50);
  }

  @Test
  void aNewObjectDoesNotTakeReferencesFromTheRowWhoseKeyItHas() {
    Graph restored = restore(graph);
    DataObject two = restored.root.getDataObject("category.0/children.0");
    DataObject twin = two.copy(true);
    restored.root.getList("category").add(0, twin);
    Graph again = restore(restored);
    again.root.set("category.0/id", 20);
    assertThat(again.root.getInt("order.0/favourite")).isEqualTo(2);
  }

  @Test
  void aMoveMayNotMakeAReferenceAmbiguous() {
    Graph parts =
        empty(
            """
            tables:
              - {name: kit, columns: [id, a, b], PK: id, FK: {from: [a, b], to: part, as: best}}
              - {name: part, columns: [kit_id, n], PK: [kit_id, n], FK: {from: kit_id, to: kit}}
            containment: [{parent: kit, child: part}]
            """);
    DataObject best = stored(stored(parts.root, "kit", "id", 1), "part", "n", 1);
    DataObject other = stored(parts.root, "kit", "id", 2, "best", best);
    stored(other, "part", "n", 1);
    refused(() -> other.getList("part").add(best), "cannot take the key");
    other.getList("part").set(0, best);
    assertThat(other.get("best")).isSameAs(best);
    assertThat(other.get("a")).isEqualTo(2);
  }

  @Test
  void aForeignKeyThatReturnsIsAsItWasRead() {
    Node two = at("category.0/children.0");
    Node line = at("order.0/line.0");
    two.load(2, 1L);
    line.load(0, "eu");
    line.load(4, 2L);
    root.getList("category").add(two);
    root.getList("category.0/children").add(two);
    root.getList("order.1/line").add(line);
    root.getList("order.0/line").add(line);
    line.set("kind", at("category.1"));
    line.set("kind", two);
    assertThat(graph.getChangeSummary().toString()).isEqualTo("no changes");
  }

  @Test
  void aReferenceToADeletedObjectStopsTheSave() {
    DataObject two = at("category.0/children.0");
    two.delete();
    refused(() -> Graphs.closed(graph), "favourite", "category(id=2)");
    refused(() -> root.set("order.1/favourite", two), "deleted");
    root.set("order.0/favourite", null);
    at("order.0/line.0").delete();
    assertThat(ChangeSet.of(graph).rows).hasSize(4);
  }

  @Test
  void aTreeCannotContainItself() {
    refused(() -> root.getList("category.0/children.0/children").add(at("category.0")), "itself");
    Node three = at("category.0/children.0/children.0");
    root.getList("category").add(three);
    assertThat(three.slot(2)).isSameAs(Values.NULL);
  }

  @Test
  void aSubtreeTakesOnItsNewOuterContainer() {
    Node last = at("category.0/task.0/steps.0/steps.0");
    root.getList("category.1/task.0/steps").add(at("category.0/task.0"));
    assertThat(last.columns()).containsExactly(3, null, 4, 2, 1);
  }

  @Test
  void aSingleContainmentHoldsOne() {
    DataObject label = at("category.0/label");
    refused(() -> at("category.0").createDataObject("label"), "single");
    refused(() -> root.getList("category.0/label"), "getDataObject");
    DataObject replaced = at("category.1").createDataObject("label");
    root.set("category.1/label", label);
    assertThat(replaced.getContainer()).isNull();
    assertThat(root.get("category.0/label")).isNull();
    assertThat(((Node) label).key()).isEqualTo(4);
  }

  @Test
  void aCopyRefersWithinItself() {
    DataObject copy = at("category.0").copy(false);
    assertThat(graph.getChangeSummary().isEmpty()).isTrue();
    root.getList("category").add(copy);
    assertThat(copy.isSet("id")).isFalse();
    assertThat(copy.get("task.0/steps.0/steps.0/after")).isSameAs(copy.get("task.0"));
    assertThat(ChangeSet.of(graph).rows).hasSize(7);
    DataObject order = at("order.0").copy(true);
    assertThat(order.get("line.0/kind")).isSameAs(at("category.0/children.0"));
    assertThat(order.isSet("total")).isFalse();
  }

  @Test
  void nothingRecursesOnDepth() throws Exception {
    DataObject top = at("category.1");
    DataObject bottom = top;
    for (int i = 0; i < 100_000; i++) {
      bottom = bottom.createDataObject("children");
    }
    String document = graph.toJson();
    Graph fresh = shop();
    fresh.update(document);
    assertThat(fresh.toJson().equals(document)).isTrue();
    fresh.undoChanges();
    assertThat(dump(fresh)).isEqualTo(dump(shop()));
    save(graph);
    bottom.set("note", "deep");
    assertThat(top.get("children.0/".repeat(100_000) + "note")).isEqualTo("deep");
    refused(
        () -> graph.update(graph.toJson().replace("\"deep\"", "{}")), "$..children[0]", ".note");
    assertThat(((DataObject) StoredFormTest.throughStream(bottom)).get("note")).isEqualTo("deep");
    assertThat(((Node) top.copy(false)).subtree().size()).isEqualTo(100_002);
    top.delete();
    Graph restored = restore(graph);
    restored.undoChanges();
    assertThat(restored.root.subtree().size()).isEqualTo(shop().root.subtree().size() + 100_000);
  }
}
