package io.reldas.metadata;

import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.nio.file.Path;
import java.util.List;
import org.eclipse.emf.ecore.EClass;
import org.eclipse.emf.ecore.EStructuralFeature;

/** Metadata that several tests use. */
final class Models {
  static final Path COMPANY = Path.of("..", "config", "company.yaml");

  /** Uses every key that a file may have, and names that EMF would not allow. */
  static final String SHOP =
      """
      root: Order
      tables:
        - name: orders
          schema: sales
          as: Order
          columns:
            - {name: region, type: char(2)}
            - {name: no, type: INTEGER}
            - {name: total, type: numeric(10,2), readOnly: true}
            - {name: placed, type: timestamp(3) with time zone, as: placed at}
            - {name: rev, type: long}
          PK: [region, no]
          check: {version: rev}
        - name: order line
          columns: [region, order_no, 1st, product, was_region, was_no, Order, a_b, ab, größe]
          PK: [region, order_no, 1st]
          FK:
            - {from: [was_region, was_no], to: Order}
            - {from: [region, order_no], to: sales.orders}
            - {from: product, to: category, as: kind}
          check: [product, größe]
        - name: category
          columns: [{name: id, type: uuid}, up, {name: tags, type: "text[]"}, {name: since, type: date}]
          PK: id
          FK: {from: up, to: category}
          check: changed
        - {name: note, columns: [id, text], PK: id, FK: {from: id, to: category}, check: none}
      containment:
        - {parent: category, child: note, single: true}
        - {parent: Order, child: order line, via: order_no, as: lines}
        - {parent: category, child: category, as: children}
      """;

  private Models() {}

  static Table table(Metadata metadata, String typeName) {
    return metadata.table((EClass) metadata.ePackage().getEClassifier(typeName));
  }

  static List<String> features(EClass eClass) {
    return eClass.getEStructuralFeatures().stream().map(EStructuralFeature::getName).toList();
  }

  static List<String> problems(String text) {
    return catchThrowableOfType(MetadataException.class, () -> Metadata.parse(text)).problems();
  }
}
