package io.reldas.http.views;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.reldas.DasException;
import io.reldas.core.RelationalDas;
import io.reldas.graph.Property;
import io.reldas.graph.Type;
import io.reldas.http.wire.Json;
import io.reldas.metadata.Column;
import io.reldas.metadata.ForeignKey;
import io.reldas.metadata.Metadata;
import io.reldas.metadata.Table;
import io.reldas.metadata.TextInput;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The types of a model, by name. */
public final class ModelTypes {
  private final Metadata metadata;
  private final Type root;
  private final Map<String, Type> types = new LinkedHashMap<>();

  ModelTypes(RelationalDas das) {
    metadata = das.metadata();
    root = das.createRootDataObject().getType();
    Deque<Type> open = new ArrayDeque<>(List.of(root));
    while (!open.isEmpty()) {
      for (Property property : open.pop().getProperties()) {
        Type target = property.getTargetType();
        if (target != null && types.putIfAbsent(target.getName(), target) == null) {
          open.add(target);
        }
      }
    }
  }

  /** The type of this name, or else the only one that differs from it in letter case alone. */
  Type named(String name) {
    List<String> alike = types.keySet().stream().filter(name::equalsIgnoreCase).toList();
    Type type = types.get(alike.size() == 1 ? alike.get(0) : name);
    if (type == null) {
      throw new DasException(
          "the model has no table "
              + Json.quote(name)
              + TextInput.nearest(name, types.keySet())
                  .map(near -> "; did you mean " + Json.quote(near) + "?")
                  .orElse(""));
    }
    return type;
  }

  /** Whether a property is a reference of several columns, each of which is a property too. */
  static boolean isComposite(Metadata metadata, Property property) {
    ForeignKey key =
        metadata.table(property.getContainingType().getEClass()).foreignKey(property.getEFeature());
    return key != null && key.columns().size() > 1;
  }

  /** The column that a reference of one column points at; null if that is the primary key. */
  static @Nullable Column uniqueTarget(Metadata metadata, Property property) {
    ForeignKey key =
        metadata.table(property.getContainingType().getEClass()).foreignKey(property.getEFeature());
    return key == null
            || key.columns().size() > 1
            || key.targetColumns().equals(key.target().primaryKey())
        ? null
        : key.targetColumns().get(0);
  }

  /** The property that holds a column's value; empty if a containment hides the column. */
  static Optional<Property> propertyOf(Metadata metadata, Type type, Column column) {
    Table table = metadata.table(type.getEClass());
    return type.getProperties().stream()
        .filter(
            property -> {
              ForeignKey key = table.foreignKey(property.getEFeature());
              return key == null
                  ? column.equals(table.column(property.getEFeature()))
                  : key.columns().equals(List.of(column));
            })
        .findFirst();
  }

  /** The model as {@code GET /model} gives it. */
  public ObjectNode toJson() {
    ObjectNode model = Json.object();
    ArrayNode lists = model.putArray("root");
    root.getProperties().forEach(list -> lists.add(describe(list)));
    ArrayNode described = model.putArray("types");
    for (Type type : types.values()) {
      ObjectNode entry = described.addObject().put("name", type.getName());
      entry.put("inheritsKey", RowKeys.inheritsKey(metadata, type));
      ArrayNode properties = entry.putArray("properties");
      type.getProperties().forEach(property -> properties.add(describe(property)));
    }
    return model;
  }

  private ObjectNode describe(Property property) {
    ObjectNode entry = Json.object().put("name", Trees.member(property));
    Type target = property.getTargetType();
    if (target != null) {
      entry.put("target", target.getName());
    }
    if (property.isContainment()) {
      return entry.put("kind", property.isMany() ? "list" : "single");
    }
    Column unique = uniqueTarget(metadata, property);
    if (unique != null) {
      entry.put(
          "references",
          propertyOf(metadata, requireNonNull(target), unique).map(Trees::member).orElse(""));
    }
    String reference = isComposite(metadata, property) ? "composite" : "reference";
    return entry
        .put("kind", target == null ? "column" : reference)
        .put("type", property.getValueType().name().toLowerCase(Locale.ROOT))
        .put("key", property.getContainingType().getKeyProperties().contains(property));
  }
}
