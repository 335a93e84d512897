package io.reldas.emf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.DasException;
import io.reldas.core.RelationalDas;
import io.reldas.graph.DataGraph;
import io.reldas.graph.DataObject;
import io.reldas.metadata.Metadata;
import io.reldas.metadata.ValueType;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.eclipse.emf.common.util.Diagnostic;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EPackage;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.emf.ecore.resource.ResourceSet;
import org.eclipse.emf.ecore.resource.impl.ResourceSetImpl;
import org.eclipse.emf.ecore.util.Diagnostician;
import org.eclipse.emf.ecore.xmi.XMLResource;
import org.eclipse.emf.ecore.xmi.impl.XMIResourceFactoryImpl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EmfGraphsTest {
  private static final String MODEL =
      """
      tables:
        - name: part
          columns: [{name: id, type: int}, up, twin, maker, {name: aisle, type: int}, {name: bay, type: string},
                    {name: part name, type: string}]
          PK: id
          FK: [{from: up, to: part}, {from: twin, to: part}, {from: maker, to: maker}, {from: [aisle, bay], to: shelf}]
        - {name: maker, columns: [{name: id, type: string}, name], PK: id}
        - {name: shelf, columns: [{name: aisle, type: int}, {name: bay, type: string}], PK: [aisle, bay]}
        - {name: label, columns: [id, part_id], PK: id, FK: {from: part_id, to: part}}
      containment:
        - {parent: part, child: part, via: up}
        - {parent: part, child: label, single: true}
      """;

  @TempDir Path folder;
  private final DataObject root = new RelationalDas(Metadata.parse(MODEL)).createRootDataObject();

  @ParameterizedTest
  @EnumSource
  void everyKindOfValueNullAndUnsetArrive(ValueType kind) throws IOException {
    List<?> values =
        switch (kind) {
          case ANY -> List.of(7, "text", java.time.LocalDate.of(2024, 5, 31), List.of(1, 2));
          case STRING -> List.of("", " <a & \"b\">\t\r\n\u0085\u2028é😀 ");
          case BOOLEAN -> List.of(true, false);
          case INT, LONG -> List.of(0, -5);
          case BIG_INTEGER -> List.of("9".repeat(40));
          case DECIMAL -> List.of("1.50", "0.000000000000000000001");
          case FLOAT, DOUBLE -> List.of("0.1", "NaN", "-Infinity");
          case BYTES -> List.of(new byte[] {0, -1}, new byte[0]);
          case DATE -> List.of("2024-05-31");
          case TIME -> List.of("13:45:00.123456");
          case TIME_TZ -> List.of("13:45:00+02:00");
          case TIMESTAMP -> List.of("2024-05-31 13:45:00");
          case TIMESTAMP_TZ -> List.of("2024-05-31 13:45:00+02:00");
          case UUID -> List.of("123e4567-e89b-12d3-a456-426614174000");
          case ARRAY -> List.of(List.of("a", "b"), List.of());
        };
    Metadata metadata =
        Metadata.builder()
            .table("t", t -> t.columns("id").column("v", kind).primaryKey("id"))
            .build();
    DataObject top = new RelationalDas(metadata).createRootDataObject();
    top.createDataObject("t");
    top.createDataObject("t").set("v", null);
    values.forEach(value -> top.createDataObject("t").set("v", value));

    List<EObject> direct = list(valid(EmfGraphs.toResource(top.getDataGraph())), "t");
    List<EObject> loaded = list(throughFiles(top.getDataGraph()), "t");
    assertThat(direct.get(0).eClass().getEPackage()).isSameAs(metadata.ePackage());
    boolean asText = kind.compareTo(ValueType.DATE) >= 0;
    for (int i = 0; i < values.size() + 2; i++) {
      DataObject object = top.getList("t").get(i);
      assertThat(get(direct.get(i), "v")).isEqualTo(object.get("v"));
      assertThat(get(loaded.get(i), "v"))
          .isEqualTo(asText ? object.getString("v") : object.get("v"));
      for (EObject copy : List.of(direct.get(i), loaded.get(i))) {
        assertThat(copy.eIsSet(copy.eClass().getEStructuralFeature("v"))).isEqualTo(i > 0);
      }
    }
  }

  @Test
  void referencesLeadToObjectsOrToStandIns() throws IOException {
    DataObject first = root.createDataObject("part");
    DataObject second = first.createDataObject("part");
    first.createDataObject("label").set("id", 3);
    first.set("twin", second);
    first.set("shelf", List.of(4, "b"));
    first.set("maker", "a b:#/c");
    second.set("maker", "a b:#/c");
    second.set("twin", null);

    for (EObject top :
        List.of(
            valid(EmfGraphs.toResource(root.getDataGraph())), throughFiles(root.getDataGraph()))) {
      EObject part = list(top, "part").get(0);
      EObject inner = list(part, "part").get(0);
      assertThat(get(part, "twin")).isSameAs(inner);
      assertThat(get(inner, "twin")).isNull();
      assertThat(inner.eIsSet(inner.eClass().getEStructuralFeature("twin"))).isTrue();
      assertThat(inner.eIsSet(inner.eClass().getEStructuralFeature("shelf"))).isFalse();
      assertThat(get((EObject) get(part, "label"), "id")).isEqualTo(3);
      assertThat(get((EObject) get(part, "maker"), "id")).isEqualTo("a b:#/c");
      assertThat(get(inner, "maker")).isSameAs(get(part, "maker"));
      assertThat(get((EObject) get(part, "shelf"), "bay")).isEqualTo("b");
      assertThat(list(top, "maker")).isEmpty();
      assertThat(top.eResource().getContents()).hasSize(3);
    }
    second.delete();
    assertThatThrownBy(() -> EmfGraphs.toXmi(root.getDataGraph()))
        .isInstanceOf(DasException.class)
        .hasMessageContaining("deleted");
  }

  @Test
  void controlCharactersSurviveUnlessXmlHasNoWayToWriteThem() throws IOException {
    String text = "bell\u0007\u007f\u0085\u2028\n😀";
    List<String> texts =
        IntStream.range(0, 3000).mapToObj(i -> "x".repeat(i % 97) + text + i).toList();
    texts.forEach(each -> root.createDataObject("part").set("part name", each));
    assertThat(list(throughFiles(root.getDataGraph()), "part"))
        .extracting(part -> get(part, "part_name"))
        .isEqualTo(texts);
    root.set("part.0/part name", "a\0");
    assertThatThrownBy(() -> EmfGraphs.toXmi(root.getDataGraph()))
        .isInstanceOf(DasException.class)
        .hasMessageContainingAll("part.part name", "U+0000");
  }

  @DatabaseTest(Engine.SQLITE)
  void readOnlyAndIllTypedValues(TestDatabase db) throws IOException {
    db.execute("CREATE TABLE t (id {AUTO}, n INT)", "INSERT INTO t VALUES (1, 5), (2, 'five')");
    RelationalDas das =
        new RelationalDas(
            Metadata.parse(
                "tables: [{name: t, columns: [id, {name: n, type: int, readOnly: true}], PK:"
                    + " id}]"));
    DataGraph graph =
        das.executeQuery(db.connection(), "SELECT * FROM t WHERE id = 1").getDataGraph();
    assertThat(get(list(valid(EmfGraphs.toResource(graph)), "t").get(0), "n")).isEqualTo(5);
    assertThat(get(list(throughFiles(graph), "t").get(0), "n")).isEqualTo(5);
    assertThat(Metadata.read(folder.resolve("model.ecore"))).isEqualTo(das.metadata());
    DataGraph illTyped = das.executeQuery(db.connection(), "SELECT * FROM t").getDataGraph();
    assertThatThrownBy(() -> EmfGraphs.toResource(illTyped))
        .isInstanceOf(DasException.class)
        .hasMessageContainingAll("t.n", "five");
  }

  @Test
  void xmiNestsAThousandDeepAndObjectsAnyDepth() throws IOException {
    DataObject leaf = deepen(root, 1000);
    assertThat(throughFiles(root.getDataGraph()).eAllContents()).toIterable().hasSize(1000);
    leaf = deepen(leaf, 1);
    assertThatThrownBy(() -> EmfGraphs.toXmi(root.getDataGraph()))
        .isInstanceOf(DasException.class)
        .hasMessageContaining("1001 levels");
    deepen(leaf, 18_999);
    assertThat(EmfGraphs.toResource(root.getDataGraph()).getAllContents())
        .toIterable()
        .hasSize(20_001);
  }

  private static DataObject deepen(DataObject top, int levels) {
    DataObject at = top;
    for (int i = 0; i < levels; i++) {
      at = at.createDataObject("part");
    }
    return at;
  }

  /** Loads with nothing but EMF, as a modelling tool would. */
  private EObject throughFiles(DataGraph graph) throws IOException {
    Files.writeString(folder.resolve("model.ecore"), graph.getMetadata().toEcore());
    Files.writeString(folder.resolve("graph.xmi"), EmfGraphs.toXmi(graph));

    ResourceSet files = new ResourceSetImpl();
    files
        .getResourceFactoryRegistry()
        .getExtensionToFactoryMap()
        .put("*", new XMIResourceFactoryImpl());
    // From Java 24 the parser's own default is 100 levels.
    files
        .getLoadOptions()
        .put(XMLResource.OPTION_PARSER_PROPERTIES, Map.of("jdk.xml.maxElementDepth", 0));
    EPackage model = (EPackage) valid(files.getResource(uri("model.ecore"), true));
    files.getPackageRegistry().put(model.getNsURI(), model);
    return valid(files.getResource(uri("graph.xmi"), true));
  }

  private URI uri(String file) {
    return URI.createFileURI(folder.resolve(file).toString());
  }

  private static EObject valid(Resource resource) {
    assertThat(resource.getErrors()).isEmpty();
    for (EObject top : resource.getContents()) {
      Diagnostic verdict = Diagnostician.INSTANCE.validate(top);
      assertThat(verdict.getChildren()).isEmpty();
    }
    return resource.getContents().get(0);
  }

  private static Object get(EObject object, String feature) {
    return object.eGet(object.eClass().getEStructuralFeature(feature));
  }

  @SuppressWarnings("unchecked")
  private static List<EObject> list(EObject object, String feature) {
    return (List<EObject>) get(object, feature);
  }
}
