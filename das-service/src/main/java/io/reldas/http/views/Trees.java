package io.reldas.http.views;

import io.reldas.graph.ChangeSummary;
import io.reldas.graph.DataGraph;
import io.reldas.graph.DataObject;
import io.reldas.graph.Property;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Walks over the objects of a graph. */
public final class Trees {
  private Trees() {}

  /** Every object beneath the root, containers first. */
  public static List<DataObject> objects(DataGraph graph) {
    List<DataObject> found = new ArrayList<>(List.of(graph.getRootObject()));
    for (int next = 0; next < found.size(); next++) {
      DataObject container = found.get(next);
      for (Property property : container.getType().getProperties()) {
        if (property.isContainment()) {
          found.addAll(children(container, property));
        }
      }
    }
    return found.subList(1, found.size());
  }

  /** The contents of a containment, single or not. */
  public static List<DataObject> children(DataObject container, Property containment) {
    Object held = container.get(containment.getIndex());
    if (held instanceof List<?> many) {
      return many.stream().map(DataObject.class::cast).toList();
    }
    return held == null ? List.of() : List.of((DataObject) held);
  }

  /** An object and its containers, without the root; a deleted one counts as where it was. */
  public static List<DataObject> lineage(@Nullable DataObject start) {
    List<DataObject> lineage = new ArrayList<>();
    for (DataObject at = start; at != null && !isRoot(at); ) {
      lineage.add(at);
      ChangeSummary summary = at.getChangeSummary();
      DataObject container = at.getContainer();
      at = container != null ? container : summary.getOldContainer(at);
    }
    return lineage;
  }

  public static boolean isRoot(DataObject object) {
    return object.equals(object.getDataGraph().getRootObject());
  }

  /** A property's name in a document, where a leading {@code $} is doubled. */
  public static String member(Property property) {
    return property.getName().startsWith("$") ? "$" + property.getName() : property.getName();
  }

  /** Takes objects out of a graph without deleting their rows. */
  public static void forget(DataGraph graph, Predicate<DataObject> unwanted) {
    Set<DataObject> gone = new LinkedHashSet<>();
    List<DataObject> tops = new ArrayList<>();
    for (DataObject object : objects(graph)) {
      if (gone.contains(object.getContainer())) {
        gone.add(object);
      } else if (unwanted.test(object)) {
        gone.add(object);
        tops.add(object);
      }
    }
    graph.getChangeSummary().endLogging();
    tops.forEach(DataObject::delete);
    graph.getChangeSummary().beginLogging();
  }
}
