package io.reldas.pdo.vectors;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.reldas.pdo.Attribute;
import io.reldas.pdo.CopyFormat;
import io.reldas.pdo.ErrorInfo;
import io.reldas.pdo.Options;
import io.reldas.pdo.Pdo;
import io.reldas.pdo.PdoException;
import io.reldas.pdo.PdoStatement;
import io.reldas.pdo.Pgsql;
import io.reldas.testing.TestDatabase;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Runs the steps of one case on one database, and gives each result in the recorded form. */
final class Interpreter implements AutoCloseable {
  private final TestDatabase database;
  private final ObjectNode defaultOptions;
  private final Map<String, Pdo> connections = new HashMap<>();
  private final Map<String, StatementCalls> statements = new HashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private String lastState = "";

  Interpreter(TestDatabase database, ObjectNode defaultOptions) {
    this.database = database;
    this.defaultOptions = defaultOptions;
    connect("a", PhpValues.JSON.arrayNode());
  }

  /** The SQLSTATE that the last step left behind, whatever the error mode. */
  String lastState() {
    return lastState;
  }

  JsonNode run(JsonNode step) {
    warnings.clear();
    lastState = "";
    try {
      JsonNode value =
          PhpValues.encode(
              call(
                  step.get("op").asText(),
                  step.path("db").asText("a"),
                  step.path("st").asText("s"),
                  step.path("args")));
      return warnings.isEmpty()
          ? value
          : PhpValues.JSON.objectNode().put("warns", warnings.get(0)).set("value", value);
    } catch (PdoException e) {
      lastState = e.sqlState();
      return PhpValues.JSON.objectNode().put("throws", e.sqlState());
    } catch (IllegalArgumentException e) {
      return PhpValues.JSON.objectNode().putNull("throws").put("argument", true);
    }
  }

  private Object call(String op, String db, String st, JsonNode args) {
    Pdo pdo = connections.get(db);
    if (pdo == null && !op.matches("connect|close")) {
      return onStatement(statements.get(st), op, args);
    }
    String first = args.path(0).asText();
    return switch (op) {
      case "connect" -> connect(db, args);
      case "close" -> close(db);
      case "exec" -> {
        long count = pdo.exec(first);
        yield count < 0 ? (Object) false : count;
      }
      case "query", "prepare" -> open(pdo, st, op.equals("query"), args);
      case "run" -> runWhole(pdo, args);
      case "begin" -> done(pdo::beginTransaction);
      case "commit" -> done(pdo::commit);
      case "rollBack" -> done(pdo::rollBack);
      case "inTransaction" -> pdo.inTransaction();
      case "lastInsertId" -> orFalse(pdo, pdo.lastInsertId(args.path(0).textValue()));
      case "quote" ->
          orFalse(
              pdo,
              args.get(0).has("bytes")
                  ? pdo.quote((byte[]) PhpValues.decode(args.get(0)))
                  : pdo.quote(
                      Objects.toString(PhpValues.decodeAsString(args.get(0)), ""),
                      PhpConstants.type(args.path(1).asText("PARAM_STR"))));
      case "setAttribute" -> PhpConstants.attribute(first).set(pdo, args.get(1));
      case "getAttribute" -> PhpConstants.attribute(first).get(pdo);
      case "errorCode" -> pdo.errorCode();
      case "errorInfo" -> Arrays.asList(pdo.errorInfo().sqlState(), pdo.errorInfo().nativeCode());
      case "copyFromArray" ->
          Pgsql.of(pdo)
              .copyFromArray(
                  first, args.get(1).valueStream().map(JsonNode::asText).toList(), format(args, 2));
      case "copyToArray" -> orFalse(pdo, Pgsql.of(pdo).copyToArray(first, format(args, 1)));
      default -> onStatement(statements.get(st), op, args);
    };
  }

  private Object onStatement(StatementCalls calls, String op, JsonNode args) {
    if (calls == null) {
      return PhpValues.SKIPPED;
    }
    Object result = calls.call(op, args);
    lastState = calls.statement().errorInfo().sqlState();
    return result;
  }

  private Object connect(String db, JsonNode args) {
    close(db);
    ObjectNode given = defaultOptions.deepCopy();
    if (args.path(0).isObject()) {
      given.setAll((ObjectNode) args.get(0));
    }
    Options options =
        PhpConstants.options(given)
            .with(Attribute.WARNING_HANDLER, failure -> warnings.add(failure.sqlState()));
    connections.put(
        db,
        Pdo.connect(
            args.path(1).asText(database.dsn()), database.user(), database.password(), options));
    return handle("connection");
  }

  private Object close(String db) {
    Pdo pdo = connections.remove(db);
    if (pdo != null) {
      statements.values().removeIf(calls -> calls.statement().pdo() == pdo);
      pdo.close();
    }
    return null;
  }

  private Object open(Pdo pdo, String st, boolean query, JsonNode args) {
    StatementCalls earlier = statements.remove(st);
    if (earlier != null) {
      earlier.statement().close();
    }
    String sql = args.get(0).asText();
    StatementCalls calls =
        new StatementCalls(
            query ? pdo.query(sql) : pdo.prepare(sql, PhpConstants.options(args.path(1))));
    lastState = pdo.errorInfo().sqlState();
    if (calls.statement().isInert()) {
      return false;
    }
    if (query && args.hasNonNull(1)) {
      calls.setFetchMode(args.get(1).asText(), args.path(2));
    }
    statements.put(st, calls);
    return handle("statement");
  }

  private Object runWhole(Pdo pdo, JsonNode args) {
    try (PdoStatement statement = pdo.prepare(args.get(0).asText())) {
      StatementCalls calls = new StatementCalls(statement);
      if (statement.isInert() || !calls.execute(args.path(1))) {
        lastState = statement.errorInfo().sqlState();
        return false;
      }
      String mode = args.path(2).asText("FETCH_NUM");
      return mode.equals("NONE") ? true : calls.fetchAll(mode, PhpValues.JSON.missingNode());
    }
  }

  /** PHP pastes the delimiter and the marker into E'...' strings, where a backslash is doubled. */
  private static CopyFormat format(JsonNode args, int from) {
    String delimiter = args.path(from).asText("\t");
    String columns = args.path(from + 2).asText("");
    return new CopyFormat(
        delimiter.isEmpty() ? '\t' : delimiter.charAt(0),
        args.path(from + 1).asText("\\\\N").replace("\\\\", "\\"),
        columns.isEmpty() ? List.of() : List.of(columns.strip().split("\\s*,\\s*")));
  }

  private static Object orFalse(Pdo pdo, Object value) {
    return pdo.errorInfo().equals(ErrorInfo.NONE) ? value : false;
  }

  private static boolean done(Runnable call) {
    call.run();
    return true;
  }

  private static JsonNode handle(String kind) {
    return PhpValues.JSON.objectNode().put("handle", kind);
  }

  @Override
  public void close() {
    connections.values().forEach(Pdo::close);
    Pdo.closePersistentConnections();
  }
}
