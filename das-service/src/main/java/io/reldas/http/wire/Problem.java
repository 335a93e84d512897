package io.reldas.http.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A refusal or failure, on its way to the client as an RFC 9457 document. */
public final class Problem extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** What went wrong. Clients rely on the name, which ends the document's {@code type}. */
  public enum Kind {
    BAD_REQUEST(400, "The request cannot be read"),
    UNAUTHENTICATED(401, "A valid bearer token is needed"),
    FORBIDDEN(403, "Not allowed"),
    NOT_FOUND(404, "Not found"),
    METHOD_NOT_ALLOWED(405, "Method not allowed"),
    CONFLICT(409, "Someone else changed these rows"),
    CONSTRAINT(409, "The database refused a row"),
    PATCH_FAILED(409, "The patch does not fit the document"),
    STALE(412, "The document has changed"),
    TOO_LARGE(413, "Past a limit"),
    INVALID_DOCUMENT(422, "The document cannot be used"),
    TOO_MANY_ROWS(422, "The view has too many rows"),
    PRECONDITION_REQUIRED(428, "If-Match is needed"),
    TOO_MANY_GRAPHS(429, "Too many open graphs"),
    INTERNAL(500, "The service failed"),
    COMMIT_UNKNOWN(502, "The save may or may not have happened"),
    UNAVAILABLE(503, "Try again shortly"),
    TIMEOUT(504, "The database took too long");

    private final int status;
    private final String title;

    Kind(int status, String title) {
      this.status = status;
      this.title = title;
    }

    public int status() {
      return status;
    }

    /** The URI that identifies this kind. */
    public String type() {
      return "urn:reldas:problem:" + name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  private final Kind kind;
  private final ObjectNode members = Json.object();

  public Problem(Kind kind, String detail) {
    this(kind, detail, null);
  }

  /** A problem whose cause goes to the log, never to the client. */
  public Problem(Kind kind, String detail, @Nullable Throwable cause) {
    super(detail, cause, true, cause != null);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }

  /** Adds a member to the document. */
  public Problem with(String name, JsonNode value) {
    members.set(name, value);
    return this;
  }

  /** The problem document. */
  public ObjectNode toJson() {
    return Json.object()
        .put("type", kind.type())
        .put("title", kind.title)
        .put("status", kind.status)
        .put("detail", getMessage())
        .setAll(members);
  }
}
