package io.reldas.http.views;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.reldas.core.Conflict;
import io.reldas.graph.ChangeType;
import io.reldas.graph.DataObject;
import io.reldas.http.wire.Digests;
import io.reldas.http.wire.Json;
import io.reldas.http.wire.Problem;
import java.util.List;
import java.util.Locale;

/** Conflicts as a client sees them. */
public final class ConflictReport {
  private ConflictReport() {}

  /** The problem that carries some entries. */
  public static Problem problem(String detail, List<ObjectNode> entries) {
    return new Problem(Problem.Kind.CONFLICT, detail)
        .with("conflicts", Json.array().addAll(entries));
  }

  /** Whether reporting a conflict would show what the row holds now. */
  public static boolean showsTheirRow(Conflict conflict) {
    return conflict.kind() == Conflict.Kind.CHANGED || conflict.kind() == Conflict.Kind.CHILD_ADDED;
  }

  /** A conflict with its columns three ways. */
  public static ObjectNode of(Conflict conflict) {
    ObjectNode entry =
        entry(
            conflict.object(),
            conflict.kind().name().toLowerCase(Locale.ROOT).replace('_', '-'),
            conflict.ourChange());
    for (Conflict.Column column : conflict.columns()) {
      ObjectNode shown = entry.withArrayProperty("columns").addObject().put("name", column.name());
      shown.set("original", RowKeys.show(column.original()));
      shown.set("mine", RowKeys.show(column.ours()));
      shown.set("theirs", RowKeys.show(column.theirs()));
      shown.put("overlapping", column.overlapping());
    }
    return identified(entry, conflict.object());
  }

  /** An edit that involves a row outside the view. Nothing of that row's present state is shown. */
  public static ObjectNode leftView(DataObject object, ChangeType change) {
    return identified(entry(object, "left-view", change), object);
  }

  /** A kind of change by its name in reports. */
  public static String name(ChangeType change) {
    return switch (change) {
      case ADDITION -> "created";
      case DELETION -> "deleted";
      default -> "modified";
    };
  }

  private static ObjectNode entry(DataObject object, String kind, ChangeType change) {
    ObjectNode entry = Json.object().put("kind", kind).put("type", object.getType().getName());
    entry.set("key", RowKeys.describe(object));
    entry.put("myChange", name(change)).putArray("columns");
    return entry;
  }

  /** The id covers the values, so a choice never applies to a change that its maker did not see. */
  private static ObjectNode identified(ObjectNode entry, DataObject object) {
    return entry.put("id", Digests.of(new RowKeys().identify(object) + entry));
  }
}
