package io.reldas.graph;

import static io.reldas.graph.Graphs.company;
import static io.reldas.graph.Graphs.dump;
import static io.reldas.graph.Graphs.names;
import static io.reldas.graph.Graphs.refused;
import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.Labels;
import io.reldas.graph.internal.Node;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The change summary and undo. */
class ChangesTest {
  private final Graph graph = company();
  private final ChangeSummary summary = graph.getChangeSummary();
  private final DataObject acme = graph.root.getDataObject("company.0");
  private final DataObject shoe = acme.getDataObject("department.0");
  private final DataObject it = acme.getDataObject("department.1");
  private final DataObject sue = shoe.getDataObject("employee.0");
  private final DataObject tom = shoe.getDataObject("employee.1");

  @Test
  void anEditHasItsOldValue() {
    sue.set("name", "Susan");
    sue.set("name", "Suzy");
    sue.set("SN", 1);
    assertThat(summary.getChangedDataObjects()).containsExactly(sue);
    assertThat(summary.getOldValues(sue))
        .containsExactly(
            new Setting(sue.getType().getProperty("name"), "Sue", true),
            new Setting(sue.getType().getProperty("SN"), null, false));
  }

  @Test
  void aMoveModifiesBothContainers() {
    it.getList("employee").add(sue);
    assertThat(summary.getChangedDataObjects()).containsExactly(sue, shoe, it);
    assertThat(summary.getChangeType(it)).isEqualTo(ChangeType.MODIFICATION);
    assertThat(summary.getChangeType(acme)).isEqualTo(ChangeType.NONE);
    assertThat(summary.getOldContainer(sue)).isSameAs(shoe);
    assertThat(summary.getOldValues(shoe).get(0).value()).isEqualTo(List.of(sue, tom));
  }

  @Test
  void aDeletionCoversWhatIsContained() {
    DataObject ann = shoe.createDataObject("employee");
    assertThat(summary.getChangeType(ann)).isEqualTo(ChangeType.ADDITION);
    assertThat(summary.getOldContainer(ann)).isNull();
    shoe.delete();
    assertThat(summary.getChangedDataObjects()).containsExactly(shoe, sue, tom, acme);
    assertThat(summary.getChangeType(tom)).isEqualTo(ChangeType.DELETION);
    assertThat(summary.getOldValues(tom))
        .extracting(Setting::value)
        .containsExactly(101, "Tom", null, null);
  }

  @Test
  void oppositeEditsCancelOut() {
    shoe.createDataObject("employee").delete();
    sue.set("name", "Susan");
    sue.set("name", "Sue");
    it.getList("employee").add(tom);
    shoe.getList("employee").add(tom);
    it.delete();
    acme.getList("department").add(it);
    assertThat(summary.getChangedDataObjects()).isEmpty();
    assertThat(summary.getChangeType(shoe)).isEqualTo(ChangeType.NONE);
  }

  @Test
  void editsWithLoggingOffDescribeTheDatabase() {
    sue.set("name", "Susan");
    summary.endLogging();
    sue.set("SN", 5);
    tom.delete();
    it.getList("employee").add(sue);
    summary.beginLogging();
    assertThat(summary).hasToString("modified employee(id=100): name 'Sue' -> 'Susan'");
    graph.undoChanges();
    assertThat(names(it.getList("employee"))).containsExactly("Billy", "Sue");
    assertThat(sue.get("SN")).isEqualTo(5);
    assertThat(shoe.getList("employee")).isEmpty();
  }

  @Test
  void undoOfOneObjectLeavesTheOthers() {
    tom.set("name", "Thomas");
    sue.set("id", 5);
    it.getList("employee").add(sue);
    graph.undoChanges(sue);
    assertThat(shoe.getList("employee")).containsExactly(sue, tom);
    assertThat(summary.getChangedDataObjects()).containsExactly(tom);
  }

  @Test
  void undoOfADeletionNeedsTheContainer() {
    shoe.delete();
    refused(() -> graph.undoChanges(tom), "undo that first");
    graph.undoChanges(shoe);
    assertThat(dump(graph)).isEqualTo(dump(company()));
  }

  @Test
  void undoOfACreationSendsRowsHome() {
    DataObject sales = acme.createDataObject("department");
    sales.getList("employee").add(tom);
    graph.undoChanges(sales);
    assertThat(dump(graph)).isEqualTo(dump(company()));
  }

  @Test
  void anUndoneReferenceFollowsItsTargetsNewKey() {
    acme.set("employee_of_the_month", tom);
    sue.set("id", 5);
    graph.undoChanges(acme);
    assertThat(acme.get("employee_of_the_month")).isSameAs(sue);
  }

  @Test
  void aRefusedUndoChangesNothing() {
    sue.set("id", 5);
    tom.set("id", 100);
    it.getList("employee").add(sue);
    String before = dump(graph);
    refused(() -> graph.undoChanges(sue), "cannot take the key");
    assertThat(dump(graph)).isEqualTo(before);
  }

  @Test
  void undoDropsWhatWasPutIntoADeletedObject() {
    it.delete();
    DataObject late = it.createDataObject("employee");
    graph.undoChanges();
    assertThat(late.getContainer()).isNull();
    assertThat(dump(graph)).isEqualTo(dump(company()));
  }

  @Test
  void aGraphPrintsAsATree() {
    assertThat(graph.toString().lines())
        .startsWith(
            "company id=1 name='Acme' employee_of_the_month=employee(id=100)",
            "  department id=10 name='Shoe'",
            "    employee id=100 name='Sue'");
    assertThat(Labels.path((Node) tom))
        .isEqualTo("company[id=1]/department[id=10]/employee[id=101]");
  }
}
