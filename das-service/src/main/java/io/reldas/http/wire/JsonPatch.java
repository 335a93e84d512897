package io.reldas.http.wire;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;

/**
 * RFC 6902 over a graph's document. A member that is absent from a document counts as untouched, so
 * a patch that removes one leaves null in its place.
 */
public final class JsonPatch {
  private static final int MOST_OPERATIONS = 10_000;

  private static final Comparator<JsonNode> BY_VALUE =
      (a, b) ->
          a.isNumber() && b.isNumber()
              ? a.decimalValue().compareTo(b.decimalValue())
              : a.equals(b) ? 0 : 1;

  private final ArrayNode holder;
  private long copyAllowance;
  private int position;

  private JsonPatch(JsonNode document, long copyAllowance) {
    this.holder = Json.array().add(document);
    this.copyAllowance = copyAllowance;
  }

  /**
   * The patched document.
   *
   * @param copyAllowance the characters that {@code copy} may add in all, as it can double the
   *     document with each operation
   */
  public static String apply(String patch, String document, long copyAllowance) {
    JsonNode operations = Json.parse(patch);
    if (!operations.isArray()) {
      throw new Problem(Problem.Kind.BAD_REQUEST, "A JSON Patch is a list of operations");
    }
    if (operations.size() > MOST_OPERATIONS) {
      throw new Problem(
          Problem.Kind.TOO_LARGE, "A patch may have " + MOST_OPERATIONS + " operations at most");
    }
    JsonPatch run = new JsonPatch(Json.parse(document), copyAllowance);
    for (JsonNode operation : operations) {
      run.perform(operation);
      run.position++;
    }
    return Json.write(run.holder.path(0));
  }

  private void perform(JsonNode operation) {
    String path = pointer(operation, "path");
    switch (operation.path("op").asText()) {
      case "add" -> add(path, value(operation));
      case "remove" -> remove(path);
      case "replace" -> {
        JsonNode value = value(operation);
        remove(path);
        add(path, value);
      }
      case "move" -> {
        String from = pointer(operation, "from");
        if (path.startsWith(from + "/")) {
          throw refusal(Problem.Kind.BAD_REQUEST, "a value cannot move into itself");
        }
        add(path, remove(from));
      }
      case "copy" -> add(path, copy(get(pointer(operation, "from"))));
      case "test" -> {
        if (!value(operation).equals(BY_VALUE, get(path))) {
          throw refusal(Problem.Kind.PATCH_FAILED, "the test of " + Json.quote(path) + " failed");
        }
      }
      default ->
          throw refusal(
              Problem.Kind.BAD_REQUEST, "op must be add, remove, replace, move, copy or test");
    }
  }

  private JsonNode get(String path) {
    JsonNode found = holder.at("/0" + path);
    if (found.isMissingNode()) {
      throw refusal(Problem.Kind.PATCH_FAILED, "there is nothing at " + Json.quote(path));
    }
    return found;
  }

  private void add(String path, JsonNode value) {
    if (path.isEmpty()) {
      holder.removeAll().add(value);
      return;
    }
    JsonNode parent = parent(path);
    JsonPointer step = lastStep(path);
    int index = step.matchesProperty("-") ? parent.size() : step.getMatchingIndex();
    if (parent instanceof ObjectNode object) {
      object.set(step.getMatchingProperty(), value);
    } else if (parent instanceof ArrayNode list && index >= 0 && index <= list.size()) {
      list.insert(index, value);
    } else {
      throw refusal(Problem.Kind.PATCH_FAILED, "nothing can be added at " + Json.quote(path));
    }
  }

  private JsonNode remove(String path) {
    JsonNode removed = get(path);
    if (path.isEmpty()) {
      holder.set(0, NullNode.getInstance());
    } else if (parent(path) instanceof ObjectNode object) {
      String name = lastStep(path).getMatchingProperty();
      if (name.equals("$id") || name.equals("$key")) {
        object.remove(name);
      } else {
        object.putNull(name);
      }
    } else {
      ((ArrayNode) parent(path)).remove(lastStep(path).getMatchingIndex());
    }
    return removed;
  }

  private JsonNode copy(JsonNode value) {
    copyAllowance -= Json.write(value).length();
    if (copyAllowance < 0) {
      throw refusal(Problem.Kind.TOO_LARGE, "the patch copies more than a body may hold");
    }
    return value.deepCopy();
  }

  private JsonNode parent(String path) {
    return get(path.substring(0, path.lastIndexOf('/')));
  }

  private static JsonPointer lastStep(String path) {
    return JsonPointer.compile(path.substring(path.lastIndexOf('/')));
  }

  private String pointer(JsonNode operation, String member) {
    String pointer = operation.path(member).textValue();
    if (pointer == null || (!pointer.isEmpty() && !pointer.startsWith("/"))) {
      throw refusal(
          Problem.Kind.BAD_REQUEST,
          member + " must be a JSON Pointer, such as \"/company/0/name\"");
    }
    if (pointer.chars().filter(c -> c == '/').count() > Json.DEEPEST) {
      throw refusal(Problem.Kind.TOO_LARGE, member + " has more than " + Json.DEEPEST + " steps");
    }
    return pointer;
  }

  private JsonNode value(JsonNode operation) {
    if (!operation.has("value")) {
      throw refusal(Problem.Kind.BAD_REQUEST, "it needs a value");
    }
    return operation.get("value");
  }

  private Problem refusal(Problem.Kind kind, String reason) {
    return new Problem(kind, "Nothing was changed. In operation " + position + ", " + reason);
  }
}
