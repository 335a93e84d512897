package io.reldas.http.graphs;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.reldas.core.ApplyResult;
import io.reldas.core.Plan;
import io.reldas.graph.ChangeType;
import io.reldas.graph.DataGraph;
import io.reldas.graph.DataObject;
import io.reldas.graph.Property;
import io.reldas.graph.Setting;
import io.reldas.http.views.ConflictReport;
import io.reldas.http.views.Edit;
import io.reldas.http.views.RowKeys;
import io.reldas.http.views.Trees;
import io.reldas.http.wire.Json;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A graph's pending work, as JSON. */
final class Reports {
  private Reports() {}

  /** One entry per changed row, placed by JSON Pointers into the graph's document. */
  static ObjectNode changes(DataGraph graph) {
    List<Edit> edits = Edit.in(graph);
    Map<DataObject, String> pointers = edits.isEmpty() ? Map.of() : pointers(graph);
    ObjectNode report = Json.object();
    ArrayNode entries = report.putArray("changes");
    for (Edit edit : edits) {
      DataObject object = edit.object();
      ObjectNode entry = entries.addObject().put("change", ConflictReport.name(edit.type()));
      entry.put("type", object.getType().getName()).set("key", RowKeys.describe(object));
      entry.put("path", pointers.get(object)).put("moved", edit.moved());
      DataObject from = edit.oldContainer();
      if (from != null && (edit.moved() || edit.type() == ChangeType.DELETION)) {
        entry.put("from", pointers.get(from));
      }
      ObjectNode old = entry.putObject("old");
      edit.old().stream()
          .filter(Setting::isSet)
          .forEach(
              setting ->
                  old.set(
                      Trees.member(setting.property()),
                      RowKeys.show(setting.property(), setting.value())));
      ObjectNode now = entry.putObject("new");
      edit.written()
          .forEach(
              property ->
                  now.set(
                      Trees.member(property),
                      RowKeys.show(property, object.get(property.getIndex()))));
    }
    return report;
  }

  static ObjectNode plan(List<Plan.Statement> statements) {
    ObjectNode report = Json.object();
    ArrayNode entries = report.putArray("statements");
    for (Plan.Statement statement : statements) {
      entries.addObject().put("sql", statement.sql()).set("values", Json.value(statement.values()));
    }
    return report;
  }

  /** What a save did, and the document after it. */
  static String saved(@Nullable ApplyResult result, DataGraph graph) {
    return Json.write(
        Json.object()
            .put("inserted", result == null ? 0 : result.inserted())
            .put("updated", result == null ? 0 : result.updated())
            .put("deleted", result == null ? 0 : result.deleted())
            .put("replayed", result != null && result.replayed())
            .putRawValue("data", new RawValue(graph.toJson())));
  }

  private static Map<DataObject, String> pointers(DataGraph graph) {
    Map<DataObject, String> pointers = new HashMap<>(Map.of(graph.getRootObject(), ""));
    Deque<DataObject> open = new ArrayDeque<>(List.of(graph.getRootObject()));
    while (!open.isEmpty()) {
      DataObject container = open.pop();
      for (Property property : container.getType().getProperties()) {
        if (property.isContainment()) {
          String list =
              pointers.get(container)
                  + "/"
                  + Trees.member(property).replace("~", "~0").replace("/", "~1");
          int index = 0;
          for (DataObject child : Trees.children(container, property)) {
            pointers.put(child, property.isMany() ? list + "/" + index++ : list);
            open.push(child);
          }
        }
      }
    }
    return pointers;
  }
}
