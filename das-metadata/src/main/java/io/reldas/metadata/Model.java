package io.reldas.metadata;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Complete metadata whose names have all been matched. */
record Model(List<Table> tables, @Nullable Table root, List<Containment> containments) {

  /** The tables that the root object has a list of. */
  List<Table> topLevel() {
    Set<Table> top = new LinkedHashSet<>(tables);
    for (Containment containment : containments) {
      if (!containment.parent().equals(containment.child())) {
        top.remove(containment.child());
      }
    }
    return Stream.concat(Stream.ofNullable(root), top.stream()).distinct().toList();
  }

  /** The one way to write this model down. */
  ModelSpec spec() {
    return new ModelSpec(
        root == null ? null : root.typeName(),
        tables.stream().map(Table::spec).toList(),
        containments.stream().map(Containment::spec).toList(),
        false);
  }
}
