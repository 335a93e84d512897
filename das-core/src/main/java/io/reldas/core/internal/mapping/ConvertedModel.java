package io.reldas.core.internal.mapping;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import io.reldas.DasException;
import io.reldas.core.internal.DasSettings;
import io.reldas.graph.internal.Model;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.store.ModelFormats;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.Column;
import io.reldas.metadata.ForeignKey;
import io.reldas.metadata.Metadata;
import io.reldas.metadata.Table;
import io.reldas.metadata.internal.Names;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Fits a model to a service's converters. */
final class ConvertedModel {
  private ConvertedModel() {}

  /**
   * The model of complete metadata, or an error if a converter has no column that it may convert.
   */
  static Model of(Metadata metadata, DasSettings settings) {
    Model model = ModelFormats.newModel(metadata);
    if (!settings.converters().isEmpty()) {
      model = withoutConvertedReferences(model, settings);
      requireConvertible(model, settings);
    }
    return model;
  }

  /**
   * A reference finds its target by equal values, which a converter at either end would change. So
   * a reference to a unique column is then a plain column. The catalog still orders its saves.
   */
  private static Model withoutConvertedReferences(Model model, DasSettings settings) {
    Set<Column> converted = new HashSet<>();
    for (NodeType type : model.types) {
      type.table().columns().stream()
          .filter(column -> settings.converter(type, column.index()) != null)
          .forEach(converted::add);
    }
    Predicate<ForeignKey> becomesPlain =
        key ->
            !key.backsContainment()
                && !key.targetColumns().equals(key.target().primaryKey())
                && Stream.concat(key.columns().stream(), key.targetColumns().stream())
                    .anyMatch(converted::contains);
    List<Table> tables = model.metadata.tables();
    if (tables.stream().flatMap(table -> table.foreignKeys().stream()).noneMatch(becomesPlain)) {
      return model;
    }
    JsonNode document = parse(model.metadata.toJson());
    for (int table = 0; table < tables.size(); table++) {
      List<ForeignKey> keys = tables.get(table).foreignKeys();
      for (int place = keys.size() - 1; place >= 0; place--) {
        if (becomesPlain.test(keys.get(place))) {
          ((ArrayNode) document.get("tables").get(table).get("FK")).remove(place);
        }
      }
    }
    return ModelFormats.newModel(Metadata.parse(document.toString()));
  }

  private static JsonNode parse(String json) {
    try {
      return new ObjectMapper().readTree(json);
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("Metadata writes valid JSON", e);
    }
  }

  private static void requireConvertible(Model model, DasSettings settings) {
    List<String> convertible = new ArrayList<>();
    List<String> matched = new ArrayList<>();
    for (NodeType type : model.types) {
      for (Column column : type.table().columns()) {
        if (!type.isInAnyKey(column.index())
            && type.links.stream().noneMatch(link -> link.covers(column.index()))) {
          String property = type.getName() + "." + column.propertyName();
          List<String> names = settings.converterNames(type, column.index());
          if (names.size() > 1) {
            throw new DasException(property + " already has a converter");
          }
          convertible.add(property);
          matched.addAll(names);
        }
      }
    }
    for (String property : settings.converters().keySet()) {
      if (!matched.contains(property)) {
        throw new DasException(
            "A converter needs a type.property that is no part of a primary or foreign key, not "
                + Values.describe(property)
                + Names.nearest(property, convertible)
                    .map(nearest -> "; did you mean '" + nearest + "'?")
                    .orElse(""));
      }
    }
  }
}
