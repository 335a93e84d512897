package io.reldas.graph.internal.json;

import static java.util.Objects.requireNonNull;

import io.reldas.DasException;
import io.reldas.graph.internal.Feature;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.NodeType;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One object of a document, and the object of the graph that it turns out to be. */
final class Item {
  private static final int MAX_PATH_STEPS = 50;

  final NodeType type;
  final @Nullable Item parent;

  /** The parent's containment; null for the root. */
  final @Nullable Feature via;

  /** By property: null if absent, a containment's {@link Children}, or a value in JSON form. */
  final @Nullable Object[] members;

  @Nullable String id;
  @Nullable Object oldKey;
  @Nullable Node node;

  private final int position;

  /** The contents that a document gives a containment. */
  record Children(List<Item> items) {}

  Item(NodeType type, @Nullable Item parent, @Nullable Feature via, int position) {
    this.type = type;
    this.parent = parent;
    this.via = via;
    this.position = position;
    this.members = new Object[type.features.size()];
  }

  Node node() {
    return requireNonNull(node);
  }

  /** The objects given for a containment; null if the document leaves it out. */
  @Nullable List<Item> children(Feature containment) {
    return members[containment.getIndex()] instanceof Children children ? children.items : null;
  }

  /** The JSON path; the upper steps of a very long one become {@code ..}, as in a search. */
  String path() {
    Deque<String> steps = new ArrayDeque<>();
    for (Item at = this; at != null && at.via != null; at = at.parent) {
      if (steps.size() == MAX_PATH_STEPS) {
        return "$." + String.join("", steps);
      }
      String index = at.via.isMany() ? "[" + at.position + "]" : "";
      steps.push(Members.step(Members.nameOf(at.via)) + index);
    }
    return "$" + String.join("", steps);
  }

  /** The error for this object, or for one of its members. */
  DasException fault(@Nullable String member, @Nullable String problem, @Nullable Throwable cause) {
    String at = member == null ? path() : path() + Members.step(member);
    return new DasException("The document is refused at " + at + ": " + problem, cause);
  }

  /** Does some work on one property, and gives its failure that property's path. */
  void at(Feature feature, Runnable work) {
    try {
      work.run();
    } catch (DasException e) {
      throw fault(Members.nameOf(feature), e.getMessage(), e);
    }
  }
}
