package io.reldas.metadata;

import static io.reldas.metadata.Models.features;
import static io.reldas.metadata.Models.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.EClass;
import org.eclipse.emf.ecore.EDataType;
import org.eclipse.emf.ecore.EPackage;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.eclipse.emf.ecore.resource.impl.ResourceSetImpl;
import org.eclipse.emf.ecore.util.Diagnostician;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.eclipse.emf.ecore.xmi.impl.EcoreResourceFactoryImpl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EcoreTest {
  private final Metadata shop = Metadata.parse(Models.SHOP);

  @Test
  void featuresFollowColumnsThenCompositeKeysThenContainments() {
    assertThat(features(table(shop, "Order").eClass()))
        .containsExactly("region", "no", "total", "placed at", "rev", "lines");
    assertThat(features(table(shop, "order line").eClass()))
        .containsExactly(
            "1st", "kind", "was_region", "was_no", "Order", "a_b", "ab", "größe", "Order_2");
    assertThat(features(table(shop, "category").eClass()))
        .containsExactly("id", "tags", "since", "note", "children");
    assertThat(features(shop.rootClass())).containsExactly("Order", "category");
  }

  @Test
  void featuresLeadBackToTheirRelationalFacts() {
    Table line = table(shop, "order line");
    EStructuralFeature kind = line.eClass().getEStructuralFeature("kind");
    assertThat(line.foreignKey(kind).columns()).extracting(Column::name).containsExactly("product");
    assertThat(line.column(kind)).isNull();
    assertThat(shop.containment(kind)).isNull();
    assertThat(line.column(line.eClass().getEStructuralFeature("1st")).index()).isEqualTo(2);

    EStructuralFeature note = table(shop, "category").eClass().getEStructuralFeature("note");
    assertThat(note.isMany()).isFalse();
    assertThat(shop.containment(note).key().backsContainment()).isTrue();
    assertThat(shop.containment(shop.rootClass().getEStructuralFeature(0))).isNull();
    assertThat(table(shop, "Order").eClass().getEStructuralFeature("total").isChangeable())
        .isFalse();
    assertThat(line.eClass().getEStructuralFeatures()).allMatch(EStructuralFeature::isUnsettable);
    assertThatThrownBy(() -> shop.table(shop.rootClass())).hasMessageContaining("not a table");
  }

  @Test
  void aContainedRootTypeComesFirstInTheRootClass() throws IOException {
    String text = Files.readString(Models.COMPANY).replace("root: company", "root: employee");
    assertThat(features(Metadata.parse(text).rootClass())).containsExactly("employee", "company");
  }

  @Test
  void thePackageAndItsFileGiveBackEqualMetadata() {
    for (Metadata metadata : List.of(shop, Metadata.read(Models.COMPANY))) {
      assertThat(Metadata.fromEPackage(metadata.ePackage())).isEqualTo(metadata);
      assertThat(Metadata.parse(metadata.toEcore())).isEqualTo(metadata);
    }
  }

  @Test
  void stockEmfLoadsAndValidatesTheFile(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("shop.ecore"), shop.toEcore());
    var resources = new ResourceSetImpl();
    resources
        .getResourceFactoryRegistry()
        .getExtensionToFactoryMap()
        .put("ecore", new EcoreResourceFactoryImpl());
    var loaded =
        (EPackage)
            resources.getResource(URI.createFileURI(file.toString()), true).getContents().get(0);

    assertThat(Diagnostician.INSTANCE.validate(loaded).getChildren()).isEmpty();
    var date = (EDataType) loaded.getEClassifier("LocalDateValue");
    assertThat(EcoreUtil.createFromString(date, "2024-02-29")).isEqualTo("2024-02-29");
    assertThat(Metadata.read(file)).isEqualTo(shop);
  }

  @Test
  void aPackageWithEveryTypeIsValidAsItStands() {
    MetadataBuilder builder = Metadata.builder();
    builder.table(
        "DataGraphRoot",
        table -> {
          Stream.of(ValueType.values()).forEach(type -> table.column("c" + type, type));
          table.primaryKey("cINT");
        });
    Metadata metadata = builder.build();
    assertThat(Diagnostician.INSTANCE.validate(metadata.ePackage()).getChildren()).isEmpty();
    assertThat(Metadata.parse(metadata.toEcore())).isEqualTo(metadata);
  }

  @Test
  void renamingInAModellingToolRenamesTheProperty() {
    EPackage edited = EcoreUtil.copy(Metadata.read(Models.COMPANY).ePackage());
    EClass company = (EClass) edited.getEClassifier("company");
    company.setName("Firm");
    company.getEStructuralFeature("name").setName("title");
    company.getEStructuralFeature("employee_of_the_month").setName("star");

    Table firm = Metadata.fromEPackage(edited).root().orElseThrow();
    assertThat(firm.name()).isEqualTo("company");
    assertThat(features(firm.eClass())).containsExactly("id", "title", "star", "department");
    assertThat(firm.columns())
        .extracting(Column::name)
        .containsExactly("id", "name", "employee_of_the_month");
  }

  @Test
  void nothingOutsideTheFileIsLoaded(@TempDir Path folder) throws IOException {
    String text = shop.toEcore();
    String other = Files.writeString(folder.resolve("other.ecore"), text).toUri().toString();

    String entity =
        text.replace(
            "<ecore:EPackage", "<!DOCTYPE p [<!ENTITY e SYSTEM '" + other + "'>]><ecore:EPackage");
    assertThat(Models.problems(entity)).singleElement().asString().contains("DOCTYPE");
    assertThat(
            Models.problems(
                text.replace(
                    "\"#//LocalDateValue", "\"ecore:EDataType " + other + "#//LocalDateValue")))
        .singleElement()
        .asString()
        .contains("since", "other files are not read");
    assertThat(Models.problems("<a:b xmlns:a='" + other + "'/>"))
        .singleElement()
        .asString()
        .contains("not Ecore's");
  }
}
