package io.reldas.graph;

import static io.reldas.graph.Graphs.check;
import static io.reldas.graph.Graphs.company;
import static io.reldas.graph.Graphs.empty;
import static io.reldas.graph.Graphs.refused;
import static io.reldas.graph.Graphs.shop;
import static io.reldas.graph.Graphs.stored;
import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.graph.internal.Extent;
import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.value.ColumnTraits;
import io.reldas.metadata.ValueType;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DocumentTest {
  private final Graph graph = company();
  private final DataObject acme = graph.root.getDataObject("company.0");

  /** JSON with apostrophes for quotes. */
  private static String json(String text) {
    return text.replace('\'', '"');
  }

  private static void edit(Graph graph, String from, String to) {
    assertThat(graph.toJson()).contains(json(from));
    graph.update(graph.toJson().replace(json(from), json(to)));
    check(graph);
  }

  private static String summary(Graph graph) {
    return graph.getChangeSummary().toString();
  }

  @Test
  void isThePlainNestedDocument() {
    assertThat(graph.toJson())
        .isEqualTo(
            json(
                "{'company':[{'id':1,'name':'Acme','employee_of_the_month':100,'department':["
                    + "{'id':10,'name':'Shoe','employee':[{'id':100,'name':'Sue'},"
                    + "{'id':101,'name':'Tom'}]},"
                    + "{'id':11,'name':'IT','employee':[{'id':102,'name':'Billy'}]}]},"
                    + "{'id':2,'name':'Mega','employee_of_the_month':null,'department':[]}]}"));
    assertThat(acme.getDataObject("department.1").toJson())
        .isEqualTo(json("{'id':11,'name':'IT','employee':[{'id':102,'name':'Billy'}]}"));
  }

  @Test
  void namesNewObjectsAndReferencesToThem() {
    DataObject ann = stored(acme.getDataObject("department.1"), "employee", "name", "Ann");
    acme.set("employee_of_the_month", ann);
    assertThat(graph.toJson())
        .contains(json("{'$id':'new-1','name':'Ann'}"), json("_month':{'$ref':'new-1'}"));
    edit(graph, "'Ann'", "'Anne'");
    assertThat(ann.get("name")).isEqualTo("Anne");
    assertThat(acme.get("employee_of_the_month")).isSameAs(ann);
  }

  @Test
  void writesEachKindOfValueExactly() {
    assertThat(Samples.graph().toJson())
        .contains(":1.50}", ":-100000}", ":12345678901234567890.123456789012345678900}")
        .contains(json(":'NaN'}"), json(":'-Infinity'}"), json(":'AP8F'}"), json(":'on'}"))
        .contains(json(":'1969-12-31T23:59:00'}"), json(":'2024-05-31T13:45:00.5+05:45:10'}"))
        .contains(json(":[1,null,'a',['AQ==',2.5,1.0]]}"))
        .doesNotContain("unread");
  }

  @Test
  void noKindOfValueChangesOnTheWayBack() {
    Graph cells = Samples.graph();
    byte[] before = cells.toBytes();
    cells.update(cells.toJson());
    edit(cells, ":1.50}", ":1.5}");
    edit(cells, ":-0.0}", ":0}");
    edit(cells, ":7}", ":0.7e1}");
    assertThat(cells.toBytes()).isEqualTo(before);
  }

  @Test
  void everyKindOfValueServesAsAKey() {
    for (Object value : Samples.VALUES) {
      Graph cells = empty("tables: [{name: cell, columns: [id], PK: id}]");
      cells.unlogged(() -> stored(cells.root, "cell").load(0, value));
      cells.update(cells.toJson());
      assertThat(summary(cells)).as("%s", value).isEqualTo("no changes");
    }
  }

  @Test
  void anEditedValueTakesTheKindOfItsColumn() {
    Graph cells = Samples.graph();
    edit(cells, ":1.50}", ":0.1000000000000000000000001}");
    edit(cells, "'2024-02-29'", "'2024-03-01'");
    edit(cells, "'AP8F'", "'AQ=='");
    edit(cells, "'-Infinity'", "'Infinity'");
    assertThat(cells.getChangeSummary().getChangedDataObjects())
        .extracting(cell -> cell.get("v"))
        .containsExactly(
            new BigDecimal("0.1000000000000000000000001"),
            LocalDate.of(2024, 3, 1),
            new byte[] {1},
            Double.POSITIVE_INFINITY);
    edit(cells, ":0.1000000000000000000000001}", ":1.5}");
    assertThat(cells.getChangeSummary().getChangedDataObjects()).hasSize(3);
  }

  @Test
  void whatIsAbsentIsUntouched() {
    graph.update("{}");
    graph.update(json("\uFEFF{'company':[{'id':'1','NAME':'Ajax'},\r\n{'id':2.0}]}"));
    assertThat(summary(graph)).isEqualTo("modified company(id=1): name 'Acme' -> 'Ajax'");
  }

  @Test
  void movesCreatesAndDeletes() {
    DataObject sue = acme.getDataObject("employee_of_the_month");
    graph.update(
        json(
            "{'company':[{'id':2,'employee_of_the_month':{'$ref':'a'},'department':[{'id':11},"
                + "{'name':'New','employee':[{'$id':'a','name':'Ann'},{'id':100}]}]},"
                + "{'id':1,'department':[]}]}"));
    assertThat(summary(graph).lines())
        .containsExactlyInAnyOrder(
            "modified department(id=11): moved to company(id=2)",
            "created  new department(name='New') in company(id=2)",
            "created  new employee(name='Ann') in new department(name='New')",
            "modified employee(id=100): moved to new department(name='New')",
            "deleted  department(id=10)",
            "deleted  employee(id=101)",
            "modified company(id=2): employee_of_the_month null -> new employee(name='Ann')");
    assertThat(graph.root.get("company.0/department.1/employee.1")).isSameAs(sue);
  }

  @Test
  void anObjectPendingDeletionComesBack() {
    String document = graph.toJson();
    DataObject it = acme.getDataObject("department.1");
    it.delete();
    acme.set("id", 7);
    graph.update(document);
    assertThat(acme.get("department.1")).isSameAs(it);
    assertThat(summary(graph)).isEqualTo("no changes");
  }

  @Test
  void keysChangeOnlyThroughTheOldKey() {
    DataObject sue = acme.getDataObject("employee_of_the_month");
    edit(
        graph,
        "{'id':100,'name':'Sue'},{'id':101,",
        "{'$key':100,'id':101,'name':'Sue'},{'id':100,'$key':101,");
    assertThat(sue.get("id")).isEqualTo(101);
    assertThat(acme.get("employee_of_the_month")).isSameAs(sue);
    assertThat(graph.toJson()).contains(json("{'$key':100,'id':101,"));
    graph.undoChanges();
    edit(graph, "'id':102", "'id':103");
    assertThat(summary(graph))
        .contains("created  new employee(id=103)", "deleted  employee(id=102)");
  }

  @Test
  void keysThatHoldTheParentsMatchWithinIt() {
    Graph shop = shop();
    DataObject line = shop.root.getDataObject("order.1/line.0");
    edit(shop, "'pos':1,'note':'c'", "'$key':1,'pos':5,'note':'d'");
    assertThat(summary(shop)).endsWith("pos=1): pos 1 -> 5, note 'c' -> 'd'");
    shop.update(
        json(
            "{'order':[{'region':'EU','no':1,'line':[{'$key':['US',1,1],'was':['US',1]}]},"
                + "{'region':'US','no':1}]}"));
    assertThat(shop.root.getList("order.0/line")).containsExactly(line);
    assertThat(line.get("was")).isSameAs(shop.root.get("order.1"));
  }

  @Test
  void aParentAndItsChildChangePlaces() {
    Graph shop = shop();
    shop.update(
        json(
            "{'category':[{'id':3,'label':{'note':'x'},'children':[{'id':2,'children':"
                + "[{'id':1,'label':null}]}]},{'id':4}]}"));
    check(shop);
    assertThat(shop.root.get("category.0/children.0/children.0/note")).isEqualTo("one");
    assertThat(summary(shop)).contains("created  new label(id=3)", "deleted  label(id=1)");
  }

  @Test
  void aReadOnlyValueMayOnlyBeRepeated() {
    Graph shop = shop();
    edit(shop, "9.50", "9.5");
    refused(() -> edit(shop, "9.50", "9.6"), "$.order[0].total", "read-only");
  }

  @Test
  void aPropertyMayBeNamedLikeAnId() {
    Graph odd = empty("tables: [{name: a b, columns: [id, $id], PK: id}]");
    odd.update(json("{'a b':[{'id':1,'$$id':'x'}]}"));
    assertThat(odd.toJson()).isEqualTo(json("{'a b':[{'$id':'new-1','id':1,'$$id':'x'}]}"));
    refused(() -> odd.update(json("{'a b':[5]}")), "$['a b'][0]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'name':'Tom'    | 'nmae':'Tom'              | employee[1].nmae    | did you mean
          'name':'Tom'    | 'name':{}                 | employee[1].name    | found an object
          'name':'Tom'    | 'name':[1]                | employee[1].name    | not a list
          'name':'Tom'    | 'name':'\\ud83d'          | employee[1].name    | surrogate
          'name':'Tom'    | 'name':'a','name':'b'     | employee[1].name    | twice
          'name':'Tom'    | 'dept_id':11              | employee[1].dept_id | containment
          'name':'Tom'    | 'name':Tom                | employee[1]         | not valid JSON at line 1
          'name':'Tom'    | 'SN':1e999999999          | employee[1].SN      | digits
          'name':'Tom'    | 'SN':1e9999999999999      | employee[1].SN      | out of range
          'id':101        | 'id':'x'                  | employee[1].id      | whole number
          'id':101        | 'id':100                  | employee[1]:        | duplicate key
          'id':101        | '$key':101,'id':102       | employee[1]:        | duplicate key
          'id':101        | '$key':101,'id':null      | employee[1].id      | cannot be null
          'id':101        | '$key':5                  | employee[1].$key    | no employee has
          'id':101        | '$id':'a'},{'$id':'a'     | employee[2].$id     | duplicate id
          'id':101        | 'id':7},{'id':7           | employee[1]:        | duplicate key
          _month':null    | _month':{'$ref':'z'}      | $.company[1].employee_of_the_month | no object has
          _month':null    | _month':{'id':100}        | $.company[1].employee_of_the_month | $ref
          _month':null    | _month':[100]             | $.company[1].employee_of_the_month | not a list
          _month':null    | _month':{'$ref':'m'},'$id':'m' | $.company[1].employee_of_the_month | type employee
          'department':[] | 'department':null         | $.company[1].department    | expected a list
          'department':[] | 'department':[1]          | $.company[1].department[0] | expected an object
          []}]}           | []}]}{}                   | $:                  | follows the end
          []}]}           | [                         | $.company[1].department    | not valid JSON
          """)
  void aBadDocumentChangesNothing(String from, String to, String path, String problem) {
    Extent employees = ((Node) acme.get("employee_of_the_month")).extent;
    employees.learn(0, new ColumnTraits(ValueType.INT, false, false, false));
    employees.learn(1, new ColumnTraits(ValueType.STRING, false, false, false));
    acme.set("name", "Pending");
    stored(acme.getDataObject("department.1"), "employee", "name", "Ann");
    byte[] before = graph.toBytes();
    List<Node> objects = graph.root.subtree();
    String document = graph.toJson().replace(json(from), json(to)).replace("Shoe", "Boot");
    refused(() -> graph.update(document), path, problem);
    assertThat(graph.toBytes()).isEqualTo(before);
    assertThat(graph.root.subtree()).isEqualTo(objects);
    check(graph);
  }

  @Test
  void refusesWhatIsNoDocumentOrTooLarge() {
    refused(() -> graph.update(null), "expected JSON text");
    refused(() -> graph.update(""), "found nothing");
    refused(() -> graph.update("[]"), "found a list");
    String start = json("{'company':[{'name':");
    refused(() -> graph.update(start + "[".repeat(100_000)), "$.company[0].name", "nest");
    refused(() -> graph.update(start + "1".repeat(400_000) + "}]}"), "too long");
    refused(() -> graph.update(start + "[" + "true,".repeat(4_000_001)), "4000000 values");
    refused(() -> graph.update(start + "1}" + ",{}".repeat(2_000_000) + "]}"), "2000000 objects");
    assertThat(summary(graph)).isEqualTo("no changes");
  }
}
