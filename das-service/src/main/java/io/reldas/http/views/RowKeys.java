package io.reldas.http.views;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.reldas.graph.ChangeSummary;
import io.reldas.graph.DataObject;
import io.reldas.graph.Property;
import io.reldas.graph.Setting;
import io.reldas.graph.Type;
import io.reldas.http.wire.Json;
import io.reldas.metadata.Column;
import io.reldas.metadata.ForeignKey;
import io.reldas.metadata.Metadata;
import io.reldas.metadata.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The keys that the database has for objects, in a form that can be compared between graphs. */
public final class RowKeys {
  /** Keys can refer to each other in a ring. */
  private static final int LONGEST_CHAIN = 8;

  private final Map<DataObject, List<JsonNode>> known = new HashMap<>();

  /** Whether the primary key of a type includes the key of its container. */
  public static boolean inheritsKey(Metadata metadata, Type type) {
    Table table = metadata.table(type.getEClass());
    return table.foreignKeys().stream()
        .filter(ForeignKey::backsContainment)
        .anyMatch(key -> !Collections.disjoint(key.columns(), table.primaryKey()));
  }

  /** A property's value for a report, where an object is shown by its key. */
  public static JsonNode show(@Nullable Object value) {
    if (!(value instanceof DataObject target)) {
      return Json.value(value);
    }
    List<JsonNode> key = new RowKeys().parts(target, 0);
    return key.isEmpty() || key.stream().anyMatch(JsonNode::isNull)
        ? Json.value(target.toString())
        : key.size() == 1 ? key.get(0) : Json.array().addAll(key);
  }

  /** As {@link #show(Object)}, but a reference to a unique column is shown by that column. */
  public static JsonNode show(Property property, @Nullable Object value) {
    Column unique =
        value instanceof DataObject target
            ? ModelTypes.uniqueTarget(target.getDataGraph().getMetadata(), property)
            : null;
    Object held =
        unique != null && value instanceof DataObject target
            ? valueOf(target, unique, false, 0)
            : null;
    return show(held != null ? held : value);
  }

  /** An object's key properties by name. */
  public static ObjectNode describe(DataObject object) {
    ObjectNode key = Json.object();
    for (Property property : object.getType().getKeyProperties()) {
      key.set(Trees.member(property), show(property, object.get(property.getIndex())));
    }
    return key;
  }

  /** Equal for two objects exactly if they stand for the same row. */
  String identify(DataObject object) {
    return object.getType().getName() + parts(object, 0);
  }

  private List<JsonNode> parts(DataObject object, int chain) {
    List<JsonNode> parts = known.get(object);
    if (parts != null) {
      return parts;
    }
    parts = new ArrayList<>();
    ChangeSummary summary = object.getChangeSummary();
    DataObject old = summary.getOldContainer(object);
    DataObject container = old != null ? old : object.getContainer();
    if (container != null
        && !Trees.isRoot(container)
        && inheritsKey(object.getDataGraph().getMetadata(), object.getType())) {
      parts.addAll(parts(container, chain));
    }
    List<Setting> changed = summary.getOldValues(object);
    for (Property property : object.getType().getKeyProperties()) {
      Object value = valueIn(object, property, changed);
      Column unique = ModelTypes.uniqueTarget(object.getDataGraph().getMetadata(), property);
      if (unique != null && value instanceof DataObject target) {
        // An unchanged reference holds its target's present value, and a changed one held the old.
        boolean moved = changed.stream().anyMatch(setting -> setting.property().equals(property));
        parts.add(Json.value(valueOf(target, unique, moved, chain)));
      } else if (value instanceof DataObject target && chain < LONGEST_CHAIN) {
        parts.addAll(parts(target, chain + 1));
      } else {
        parts.add(
            Json.value(value instanceof DataObject ? object.getString(property.getName()) : value));
      }
    }
    known.put(object, parts);
    return parts;
  }

  /** A column's plain value, present or as it was read, wherever the graph keeps it. */
  private static @Nullable Object valueOf(
      DataObject object, Column column, boolean old, int chain) {
    Metadata metadata = object.getDataGraph().getMetadata();
    ChangeSummary summary = object.getChangeSummary();
    Property property = ModelTypes.propertyOf(metadata, object.getType(), column).orElse(null);
    DataObject container = old ? summary.getOldContainer(object) : object.getContainer();
    Object value =
        property == null
            ? container
            : valueIn(object, property, old ? summary.getOldValues(object) : List.of());
    if (!(value instanceof DataObject target)) {
      return value;
    }
    for (ForeignKey key : metadata.table(object.getType().getEClass()).foreignKeys()) {
      int place = key.columns().indexOf(column);
      if (place >= 0
          && key.target().eClass().equals(target.getType().getEClass())
          && chain < LONGEST_CHAIN) {
        return valueOf(target, key.targetColumns().get(place), old, chain + 1);
      }
    }
    return null;
  }

  /** A property's value in some old settings, or else its present one. */
  private static @Nullable Object valueIn(DataObject object, Property property, List<Setting> old) {
    for (Setting setting : old) {
      if (setting.property().equals(property)) {
        return setting.value();
      }
    }
    return object.get(property.getIndex());
  }
}
