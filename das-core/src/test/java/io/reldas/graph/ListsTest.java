package io.reldas.graph;

import static io.reldas.graph.Graphs.check;
import static io.reldas.graph.Graphs.company;
import static io.reldas.graph.Graphs.dump;
import static io.reldas.graph.Graphs.names;
import static io.reldas.graph.Graphs.refused;
import static io.reldas.graph.Graphs.restore;
import static io.reldas.graph.Graphs.stored;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.graph.internal.ChangeSet;
import io.reldas.graph.internal.Graph;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class ListsTest {
  private final Graph graph = company();
  private final List<DataObject> shoe = graph.root.getList("company.0/department.0/employee");
  private final List<DataObject> it = graph.root.getList("company.0/department.1/employee");

  private void hire(int count) {
    DataObject department = it.get(0).getContainer();
    graph.unlogged(
        () -> {
          for (int i = 0; i < count; i++) {
            stored(department, "employee", "id", 1000 + i, "name", "e" + i);
          }
        });
  }

  @Test
  void theStandardAlgorithmsOnlyReorder() {
    hire(100_000);
    List<DataObject> loaded = List.copyOf(it);
    List<DataObject> model = new ArrayList<>(it);
    List<Consumer<List<DataObject>>> algorithms =
        List.of(
            Collections::reverse,
            list -> Collections.shuffle(list, new Random(1)),
            list -> Collections.swap(list, 3, 99_000),
            list -> Collections.rotate(list, 777),
            list -> list.subList(500, 2000).sort(Comparator.comparing(o -> o.getInt("id"))),
            list -> Collections.sort(list, Comparator.comparing(o -> o.getString("name"))));
    for (Consumer<List<DataObject>> algorithm : algorithms) {
      algorithm.accept(it);
      algorithm.accept(model);
      assertThat(it.equals(model)).isTrue();
    }
    assertThat(graph.getChangeSummary().isEmpty()).isTrue();
    graph.undoChanges();
    assertThat(it.equals(loaded)).isTrue();
  }

  @Test
  void aLongListBehavesAsAnArrayList() {
    hire(100_000);
    List<DataObject> loaded = List.copyOf(it);
    List<DataObject> model = new ArrayList<>(it);
    Random random = new Random(2);
    for (int i = 0; i < 10_000; i++) {
      int from = random.nextInt(model.size());
      int to = random.nextInt(i % 2 == 0 ? 100 : model.size() - 1);
      DataObject object = model.remove(from);
      assertThat(it.indexOf(object)).isEqualTo(from);
      if (i % 3 == 0) {
        assertThat(it.remove(from)).isSameAs(object);
      } else {
        model.add(to, object);
        it.add(to, object);
      }
    }
    assertThat(it.equals(model)).isTrue();
    it.clear();
    assertThat(ChangeSet.of(graph).rows.size()).isEqualTo(loaded.size());
    Graph restored = restore(graph);
    graph.undoChanges();
    restored.undoChanges();
    assertThat(it.equals(loaded)).isTrue();
    assertThat(restored.toJson().equals(graph.toJson())).isTrue();
  }

  @Test
  void addingMoves() {
    it.addAll(0, shoe);
    assertThat(names(it)).containsExactly("Sue", "Tom", "Billy");
    assertThat(shoe).isEmpty();
    it.addAll(2, List.of(it.get(0), it.get(2)));
    assertThat(names(it)).containsExactly("Tom", "Sue", "Billy");
    check(graph);
  }

  @Test
  void aLoopMayMoveOrDeleteItsCurrentObject() {
    for (DataObject employee : shoe) {
      it.add(employee);
    }
    it.removeIf(employee -> employee.getInt("id") == 101);
    assertThat(names(it)).containsExactly("Billy", "Sue");
    assertThatThrownBy(() -> it.forEach(employee -> it.get(1).delete()))
        .isInstanceOf(ConcurrentModificationException.class);
  }

  @Test
  void aRefusedEditChangesNothing() {
    String before = dump(graph);
    DataObject stranger = company().root.getDataObject("company.0/employee_of_the_month");
    refused(() -> it.add(null), "not null");
    refused(() -> it.add(stranger), "another graph");
    refused(() -> it.addAll(List.of(shoe.get(0), graph.root)), "type employee");
    refused(() -> graph.root.set("company", "Acme"), "is a list");
    refused(graph.root::delete, "root");
    assertThatThrownBy(() -> it.add(2, shoe.get(0))).isInstanceOf(IndexOutOfBoundsException.class);
    assertThat(dump(graph)).isEqualTo(before);
  }
}
