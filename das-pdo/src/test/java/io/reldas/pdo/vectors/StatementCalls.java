package io.reldas.pdo.vectors;

import com.fasterxml.jackson.databind.JsonNode;
import io.reldas.pdo.ColumnMeta;
import io.reldas.pdo.FetchMode;
import io.reldas.pdo.ParamType;
import io.reldas.pdo.PdoStatement;
import java.io.InputStream;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** The statement operations of the format, on one statement. */
final class StatementCalls {
  private final PdoStatement statement;
  private String defaultMode = "";
  private int column;

  StatementCalls(PdoStatement statement) {
    this.statement = statement;
  }

  PdoStatement statement() {
    return statement;
  }

  Object call(String op, JsonNode args) {
    return switch (op) {
      case "bindValue" -> bindValue(args);
      case "execute" -> execute(args.path(0));
      case "fetch" -> fetch(args);
      case "fetchAll" -> fetchAll(args.path(0).asText(""), args.path(1));
      case "fetchColumn" -> fetched(statement.fetchColumn(args.path(0).asInt(0)));
      case "setFetchMode" -> setFetchMode(args.path(0).asText(), args.path(1));
      case "rowCount" -> statement.rowCount();
      case "columnCount" -> statement.columnCount();
      case "nextRowset" -> statement.nextRowset();
      case "closeCursor" -> statement.closeCursor();
      case "stmtErrorCode" -> statement.errorCode();
      case "stmtErrorInfo" ->
          Arrays.asList(statement.errorInfo().sqlState(), statement.errorInfo().nativeCode());
      case "columnName" ->
          statement.getColumnMeta(args.path(0).asInt()).<Object>map(ColumnMeta::name).orElse(false);
      case "iterate" -> statement.stream(FetchMode.DEFAULT).map(PhpValues::encode).toList();
      default -> throw new AssertionError("Not an operation of the format: " + op);
    };
  }

  private boolean bindValue(JsonNode args) {
    ParamType type = PhpConstants.type(args.path(2).asText("PARAM_STR"));
    Object value = PhpValues.decode(args.get(1));
    if (type.name().startsWith("STR")
        && (value instanceof byte[] || value instanceof InputStream)) {
      // A PHP string that is not text is a byte array here.
      type = ParamType.LOB;
    } else if (type.name().startsWith("STR") && value instanceof Boolean) {
      value = PhpValues.decodeAsString(args.get(1));
    }
    JsonNode key = args.get(0);
    return key.isNumber()
        ? statement.bindValue(key.asInt(), value, type)
        : statement.bindValue(key.asText(), value, type);
  }

  boolean execute(JsonNode params) {
    if (params.isNull() || params.isMissingNode()) {
      return statement.execute();
    }
    if (params.isArray()) {
      return statement.execute(params.valueStream().map(PhpValues::decodeAsString).toList());
    }
    Map<String, Object> named = new LinkedHashMap<>();
    boolean numbered = false;
    for (JsonNode pair : params.get("map")) {
      numbered |= pair.get(0).isNumber();
      named.put(pair.get(0).asText(), PhpValues.decodeAsString(pair.get(1)));
    }
    if (!numbered) {
      return statement.execute(named);
    }
    // A Java map has names only, so PHP's integer keys are bound one by one.
    for (JsonNode pair : params.get("map")) {
      JsonNode key = pair.get(0);
      Object value = named.get(key.asText());
      if (!(key.isNumber()
          ? statement.bindValue(key.asInt() + 1, value)
          : statement.bindValue(key.asText(), value))) {
        return false;
      }
    }
    return statement.execute();
  }

  private Object fetch(JsonNode args) {
    String mode = args.path(0).asText("");
    FetchMode<?> shape =
        mode.equals("FETCH_COLUMN") ? FetchMode.column(column) : PhpConstants.shape(mode);
    return fetched(
        statement.fetch(
            shape,
            PhpConstants.orientation(args.path(1).asText("FETCH_ORI_NEXT")),
            args.path(2).asInt(0)));
  }

  private Object fetched(Optional<?> value) {
    return statement.isOnRow() ? value.orElse(null) : false;
  }

  Object fetchAll(String mode, JsonNode argument) {
    FetchMode<?> shape = PhpConstants.shape(mode);
    boolean unique = mode.contains("FETCH_UNIQUE");
    boolean grouped = unique || mode.contains("FETCH_GROUP");
    if (mode.contains("FETCH_COLUMN")) {
      FetchMode<?> chosen = FetchMode.column(argument.asInt(grouped ? 1 : 0));
      if (unique) {
        return statement.fetchUnique(FetchMode.column(0), chosen);
      } else if (!grouped) {
        return statement.fetchAll(chosen);
      }
      // With GROUP, PHP takes a given index for the key's.
      return argument.isMissingNode()
          ? statement.fetchGroups(FetchMode.column(0), chosen)
          : statement.fetchGroups(chosen, FetchMode.column(0));
    } else if (!argument.isMissingNode() && !mode.contains("FETCH_CLASS")) {
      return PhpConstants.refuse(argument);
    } else if ((shape == FetchMode.DEFAULT ? defaultMode : mode).contains("FETCH_KEY_PAIR")) {
      return statement.fetchKeyPairs();
    }
    return unique
        ? statement.fetchUnique(shape)
        : grouped ? statement.fetchGroups(shape) : statement.fetchAll(shape);
  }

  boolean setFetchMode(String mode, JsonNode argument) {
    boolean takesIndex = mode.equals("FETCH_COLUMN");
    if (takesIndex != argument.isInt() || mode.equals("FETCH_CLASS")) {
      return PhpConstants.refuse(mode + " with " + argument);
    }
    statement.setFetchMode(
        takesIndex ? FetchMode.column(argument.asInt()) : PhpConstants.shape(mode));
    column = argument.asInt(0);
    defaultMode = mode;
    return true;
  }
}
