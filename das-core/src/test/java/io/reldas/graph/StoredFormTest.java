package io.reldas.graph;

import static io.reldas.graph.Graphs.check;
import static io.reldas.graph.Graphs.company;
import static io.reldas.graph.Graphs.dump;
import static io.reldas.graph.Graphs.refused;
import static io.reldas.graph.Graphs.restore;
import static io.reldas.graph.Graphs.stored;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.graph.internal.ChangeSet;
import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.Outcome;
import io.reldas.graph.internal.Restoration;
import io.reldas.graph.internal.store.Receipts;
import io.reldas.graph.internal.value.ColumnTraits;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.ValueType;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class StoredFormTest {
  /** Has an edit, a move, a deletion, a reference to a new object and a changed order. */
  static Graph edited() {
    Graph graph = company();
    DataObject acme = graph.root.getDataObject("company.0");
    acme.set("name", "Acme Ltd");
    DataObject sales = stored(acme, "department", "name", "Sales");
    acme.set("employee_of_the_month", stored(sales, "employee", "name", "Ann"));
    sales.getList("employee").add(acme.getDataObject("department.0/employee.1"));
    acme.unset("department.0");
    Collections.reverse(graph.root.getList("company"));
    return graph;
  }

  @Test
  void everyKindOfValueKeepsItsClass() {
    Graph graph = Samples.graph();
    assertThat(dump(restore(graph))).isEqualTo(dump(graph));
  }

  @Test
  void pendingChangesSurviveAndCanBeUndone() {
    Graph graph = edited();
    Graph restored = restore(graph);
    assertThat(dump(restored)).isEqualTo(dump(graph));
    assertThat(restored.lineage()).isEqualTo(graph.lineage());
    assertThat(restored.toBytes()).isEqualTo(graph.toBytes());
    restored.undoChanges();
    assertThat(dump(restored)).isEqualTo(dump(company()));
  }

  @Test
  void traitsAndFlagsSurvive() {
    Graph graph = company();
    Node acme = (Node) graph.root.getDataObject("company.0");
    Restoration.revived(acme);
    graph.getChangeSummary().endLogging();
    for (ValueType type : ValueType.values()) {
      acme.extent.learn(0, new ColumnTraits(type, true, false, true));
      acme.extent.learn(2, new ColumnTraits(type, false, true, false));
      Node restored = (Node) restore(graph).root.getDataObject("company.0");
      assertThat(Graphs.traits(restored.extent)).isEqualTo(Graphs.traits(acme.extent));
      assertThat(restored.isRevived()).isTrue();
      assertThat(restored.getChangeSummary().isLogging()).isFalse();
    }
  }

  @Test
  void anUnansweredSaveKeepsObjectsThatWereUndoneSince() {
    Graph graph = edited();
    ChangeSet sent = ChangeSet.of(graph);
    graph.saveWentUnanswered(Receipts.id(sent), sent);
    graph.undoChanges();
    Graph restored = restore(graph);
    assertThat(restored.unansweredSave().receipt()).isEqualTo(graph.unansweredSave().receipt());
    assertThat(Receipts.id(new ChangeSet(restored, restored.unansweredSave().rows())))
        .isEqualTo(Receipts.id(sent));
  }

  @Test
  void aDiscardedObjectIsStoredOnlyWhileItCanBeReferredTo() {
    Graph graph = company();
    DataObject shoe = graph.root.getDataObject("company.0/department.0");
    stored(shoe, "employee", "name", "Forgotten").delete();
    DataObject wanted = stored(shoe, "employee", "name", "Wanted");
    graph.root.set("company.0/employee_of_the_month", wanted);
    wanted.delete();
    assertThat(new String(graph.toBytes(), UTF_8)).doesNotContain("Forgotten");
    refused(() -> Graphs.closed(restore(graph)), "Wanted", "deleted");
  }

  @Test
  void aCopyIsIndependentAndOfAnotherLineage() {
    Graph graph = edited();
    Graph copy = (Graph) graph.copy();
    assertThat(dump(copy)).isEqualTo(dump(graph));
    assertThat(copy.model).isSameAs(graph.model);
    assertThat(Receipts.id(ChangeSet.of(copy))).isNotEqualTo(Receipts.id(ChangeSet.of(graph)));
    copy.undoChanges();
    assertThat(dump(graph)).isEqualTo(dump(edited()));
  }

  @Test
  void copiesEditedAlikeShareAReceiptId() {
    Graph graph = edited();
    List<UUID> ids = new ArrayList<>();
    for (String target : List.of("Ann", "Ann", "Bob")) {
      Graph copy = restore(graph);
      DataObject sales = copy.root.getDataObject("company[id=1]/department[name=Sales]");
      stored(sales, "employee", "name", "Bob");
      sales.set("../employee_of_the_month", sales.get("employee[name=" + target + "]"));
      ids.add(Receipts.id(ChangeSet.of(copy)));
    }
    assertThat(ids.get(0)).isEqualTo(ids.get(1)).isNotEqualTo(ids.get(2));
  }

  @Test
  void anOutcomeSurvivesEncoding() {
    Outcome outcome = new Outcome(3);
    outcome.stored[0] = new Object[] {5, null, Values.NULL};
    outcome.stored[2] = new Object[] {"x", new BigDecimal("1.50")};
    NodeType type = Graphs.COMPANY.types.get(0);
    outcome.others.add(new Outcome.OtherRow(type, new Object[] {1L, "Acme", null}));
    byte[] bytes = Receipts.encode(outcome);
    Outcome decoded = Receipts.decode(Graphs.COMPANY, bytes);
    assertThat(decoded.stored).isDeepEqualTo(outcome.stored);
    assertThat(decoded.others.get(0).type()).isSameAs(type);
    assertThat(decoded.others.get(0).slots()).containsExactly(1L, "Acme", null);
    bytes[3] = 2;
    refused(() -> Receipts.decode(Graphs.COMPANY, bytes), "receipt", "version 2");
  }

  @Test
  void objectsInOneStreamComeBackInOneGraph() throws Exception {
    Graph graph = company();
    DataObject shoe = graph.root.getDataObject("company.0/department.0");
    DataObject it = graph.root.getDataObject("company.0/department.1");
    DataObject loose = shoe.getContainer().copy(false);
    loose.set("employee_of_the_month", stored(shoe, "employee", "name", "Ann"));
    it.delete();
    List<?> back =
        (List<?>)
            throughStream(
                List.of(shoe, graph, it.get("employee.0"), it, loose, loose.get("department.1")));
    Graph restored = (Graph) back.get(1);
    assertThat(dump(restored)).isEqualTo(dump(graph));
    assertThat(back.get(0)).isSameAs(restored.root.get("company.0/department.0"));
    assertThat(((Node) back.get(2)).getContainer()).isSameAs(back.get(3));
    assertThat(restored.getChangeSummary().getChangeType((Node) back.get(3)))
        .isEqualTo(ChangeType.DELETION);
    restored.root.getList("company").add((Node) back.get(4));
    assertThat(restored.root.get("company.2/department.1")).isSameAs(back.get(5));
    assertThat(restored.root.get("company.2/employee_of_the_month"))
        .isSameAs(restored.root.get("company.0/department.0/employee[name=Ann]"));
    check(restored);
  }

  static Object throughStream(Object object) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(object);
    }
    return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }
}
