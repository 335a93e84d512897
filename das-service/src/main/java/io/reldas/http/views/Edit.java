package io.reldas.http.views;

import io.reldas.graph.ChangeSummary;
import io.reldas.graph.ChangeType;
import io.reldas.graph.DataGraph;
import io.reldas.graph.DataObject;
import io.reldas.graph.Property;
import io.reldas.graph.Setting;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A pending change to one row. A container that only gained or lost children has none.
 *
 * @param old the earlier values of the changed properties; of all of them, after a deletion
 */
public record Edit(DataObject object, ChangeType type, List<Setting> old, boolean moved) {
  /** A graph's edits, in the order they began. */
  public static List<Edit> in(DataGraph graph) {
    ChangeSummary summary = graph.getChangeSummary();
    List<Edit> edits = new ArrayList<>();
    for (DataObject object : summary.getChangedDataObjects()) {
      ChangeType type = summary.getChangeType(object);
      List<Setting> old =
          summary.getOldValues(object).stream()
              .filter(setting -> !setting.property().isContainment())
              .toList();
      boolean modified = type == ChangeType.MODIFICATION;
      boolean moved =
          modified && !Objects.equals(summary.getOldContainer(object), object.getContainer());
      if (!modified || moved || !old.isEmpty()) {
        edits.add(new Edit(object, type, old, moved));
      }
    }
    return edits;
  }

  /** The columns and references that saving this edit writes. */
  public List<Property> written() {
    return switch (type) {
      case ADDITION ->
          object.getType().getProperties().stream()
              .filter(property -> !property.isContainment() && isSet(object, property))
              .toList();
      case MODIFICATION -> old.stream().map(Setting::property).toList();
      default -> List.of();
    };
  }

  /** Where the database has the row; null for a new one. */
  public @Nullable DataObject oldContainer() {
    return object.getChangeSummary().getOldContainer(object);
  }

  /** Takes this edit back, after the deletion of any container that the row has to return to. */
  public void revert() {
    ChangeSummary summary = object.getChangeSummary();
    Deque<DataObject> outermostFirst = new ArrayDeque<>(List.of(object));
    for (DataObject at = oldContainer();
        at != null && summary.getChangeType(at) == ChangeType.DELETION;
        at = summary.getOldContainer(at)) {
      outermostFirst.push(at);
    }
    outermostFirst.forEach(object.getDataGraph()::undoChanges);
  }

  static boolean isSet(DataObject object, Property property) {
    return object.get(property.getIndex()) != null || object.isSet(property.getName());
  }
}
