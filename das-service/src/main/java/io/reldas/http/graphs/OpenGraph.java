package io.reldas.http.graphs;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.reldas.graph.DataGraph;
import io.reldas.http.security.Caller;
import io.reldas.http.store.GraphStore;
import io.reldas.http.views.View;
import io.reldas.http.views.Views;
import io.reldas.http.wire.Digests;
import io.reldas.http.wire.Json;
import io.reldas.http.wire.Problem;
import io.reldas.http.wire.Tagged;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** One graph as a request found it in the store. The graph is that request's own copy. */
final class OpenGraph {
  final View view;
  final DataGraph graph;

  /** Whether the graph has been stored again since it was loaded. */
  final boolean revised;

  private final GraphStore store;
  private final String owner;
  private final String id;
  private final ObjectNode header;
  private GraphStore.Entry entry;

  private OpenGraph(
      GraphStore store,
      String owner,
      String id,
      GraphStore.Entry entry,
      ObjectNode header,
      View view) {
    this.store = store;
    this.owner = owner;
    this.id = id;
    this.entry = entry;
    this.header = header;
    this.view = view;
    this.revised = header.path("revised").asBoolean();
    byte[] content = entry.content();
    this.graph =
        DataGraph.fromBytes(Arrays.copyOfRange(content, headerEnd(content), content.length));
  }

  /** What the store is to hold for a graph that was just read. */
  static GraphStore.Entry first(
      String viewName, Map<String, String> parameters, View view, DataGraph graph) {
    ObjectNode header = Json.object().put("view", viewName).put("claims", view.claimsDigest());
    parameters.forEach(header.putObject("params")::put);
    return GraphStore.Entry.of(false, pack(header, graph));
  }

  /** The caller's graph. Another's, or one loaded under other claims, does not exist for them. */
  static OpenGraph load(GraphStore store, Views views, Caller caller, String id) {
    GraphStore.Entry entry = store.read(caller.identity(), id);
    if (entry != null) {
      byte[] content = entry.content();
      ObjectNode header =
          (ObjectNode)
              Json.parse(
                  new String(content, Integer.BYTES, headerEnd(content) - Integer.BYTES, UTF_8));
      Map<String, String> parameters = new HashMap<>();
      header
          .path("params")
          .properties()
          .forEach(given -> parameters.put(given.getKey(), given.getValue().asText()));
      View view = views.open(header.path("view").asText(), caller, parameters);
      if (view.claimsDigest().equals(header.path("claims").asText())) {
        return new OpenGraph(store, caller.identity(), id, entry, header, view);
      }
    }
    throw new Problem(
        Problem.Kind.NOT_FOUND,
        "You have no graph of this id. It may have been deleted, or left idle for too long");
  }

  String tag() {
    return Digests.of(entry.content());
  }

  Tagged document() {
    return new Tagged(graph.toJson(), tag());
  }

  boolean isCommitting() {
    return entry.committing();
  }

  /** Whether the store still has the state that this request last read or wrote. */
  boolean isCurrent() {
    GraphStore.Entry stored = store.read(owner, id);
    return stored != null && stored.version().equals(entry.version());
  }

  /** Stores the graph as it is now; false if another request got there first. */
  boolean store() {
    return advance(GraphStore.Entry.of(false, pack(header.put("revised", true), graph)));
  }

  /** Marks or unmarks the stored graph; false if another request got there first. */
  boolean markCommitting(boolean committing) {
    return advance(GraphStore.Entry.of(committing, entry.content()));
  }

  private boolean advance(GraphStore.Entry next) {
    boolean stored = store.replace(owner, id, entry, next);
    entry = stored ? next : entry;
    return stored;
  }

  private static byte[] pack(ObjectNode header, DataGraph graph) {
    byte[] head = Json.write(header).getBytes(UTF_8);
    byte[] body = graph.toBytes();
    return ByteBuffer.allocate(Integer.BYTES + head.length + body.length)
        .putInt(head.length)
        .put(head)
        .put(body)
        .array();
  }

  private static int headerEnd(byte[] content) {
    return Integer.BYTES + ByteBuffer.wrap(content).getInt();
  }
}
