package io.reldas.pdo.vectors;

import com.fasterxml.jackson.databind.JsonNode;
import io.reldas.pdo.Attribute;
import io.reldas.pdo.ColumnCase;
import io.reldas.pdo.ErrorMode;
import io.reldas.pdo.FetchMode;
import io.reldas.pdo.Mysql;
import io.reldas.pdo.NullHandling;
import io.reldas.pdo.Options;
import io.reldas.pdo.Orientation;
import io.reldas.pdo.ParamType;
import io.reldas.pdo.Pdo;
import java.time.Duration;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The Java form of PHP's constants. A combination that Java's types rule out, such as an error mode
 * of 99, is the argument error that PHP raises for it.
 */
final class PhpConstants {
  /** PHP's anonymous objects were recorded as maps. */
  private static final FetchMode<?> OBJ = row -> row;

  private static final Map<String, FetchMode<?>> MODES =
      Map.of(
          "FETCH_ASSOC",
          FetchMode.ASSOC,
          "FETCH_NUM",
          FetchMode.NUM,
          "FETCH_BOTH",
          FetchMode.BOTH,
          "FETCH_NAMED",
          FetchMode.NAMED,
          "FETCH_OBJ",
          OBJ,
          "FETCH_LAZY",
          FetchMode.LAZY,
          "FETCH_KEY_PAIR",
          FetchMode.KEY_PAIR,
          "FETCH_COLUMN",
          FetchMode.column(0),
          "FETCH_BOUND",
          row -> true);

  /** An attribute, with PHP's names for its values where it has any. */
  record Setting<T>(
      Attribute<T> attribute, Function<JsonNode, T> reader, Map<String, ? extends T> names) {
    T read(JsonNode value) {
      return names.containsKey(value.asText()) ? names.get(value.asText()) : reader.apply(value);
    }

    Options addTo(Options options, JsonNode value) {
      return options.with(attribute, read(value));
    }

    boolean set(Pdo pdo, JsonNode value) {
      return pdo.setAttribute(attribute, read(value));
    }

    Object get(Pdo pdo) {
      return pdo.getAttribute(attribute).<Object>map(this::nameOf).orElse(false);
    }

    private Object nameOf(T value) {
      return names.entrySet().stream()
          .filter(name -> name.getValue().equals(value))
          .<Object>map(Map.Entry::getKey)
          .findFirst()
          .orElse(value);
    }
  }

  private PhpConstants() {}

  static Setting<?> attribute(String name) {
    return switch (name) {
      case "ATTR_ERRMODE" -> choice(Attribute.ERRMODE, "ERRMODE_", ErrorMode.values());
      case "ATTR_CASE" ->
          choice(Attribute.CASE, "CASE_", ColumnCase.NATURAL, ColumnCase.UPPER, ColumnCase.LOWER);
      case "ATTR_ORACLE_NULLS" -> choice(Attribute.ORACLE_NULLS, "NULL_", NullHandling.values());
      case "ATTR_DEFAULT_FETCH_MODE" ->
          new Setting<>(Attribute.DEFAULT_FETCH_MODE, PhpConstants::refuse, MODES);
      case "ATTR_CURSOR" ->
          new Setting<>(
              Attribute.SCROLLABLE,
              PhpConstants::refuse,
              Map.of("CURSOR_FWDONLY", false, "CURSOR_SCROLL", true));
      case "ATTR_DEFAULT_STR_PARAM" ->
          new Setting<>(
              Attribute.NATIONAL_STRINGS,
              PhpConstants::refuse,
              Map.of("PARAM_STR_CHAR", false, "PARAM_STR_NATL", true));
      case "ATTR_TIMEOUT" ->
          new Setting<>(Attribute.TIMEOUT, value -> Duration.ofSeconds(value.asLong()), Map.of());
      case "ATTR_PREFETCH" -> new Setting<>(Attribute.PREFETCH, JsonNode::asInt, Map.of());
      case "ATTR_MAX_COLUMN_LEN" ->
          new Setting<>(Attribute.MAX_COLUMN_LEN, JsonNode::asInt, Map.of());
      case "ATTR_STRINGIFY_FETCHES" -> flag(Attribute.STRINGIFY_FETCHES);
      case "ATTR_EMULATE_PREPARES", "MYSQL_ATTR_DIRECT_QUERY" -> flag(Attribute.EMULATE_PREPARES);
      case "ATTR_AUTOCOMMIT" -> flag(Attribute.AUTOCOMMIT);
      case "ATTR_PERSISTENT" -> flag(Attribute.PERSISTENT);
      case "ATTR_FETCH_TABLE_NAMES" -> flag(Attribute.FETCH_TABLE_NAMES);
      case "ATTR_FETCH_CATALOG_NAMES" -> flag(Attribute.FETCH_CATALOG_NAMES);
      case "MYSQL_ATTR_USE_BUFFERED_QUERY" -> flag(Attribute.BUFFERED);
      case "MYSQL_ATTR_FOUND_ROWS" -> flag(Mysql.FOUND_ROWS);
      case "MYSQL_ATTR_MULTI_STATEMENTS" -> flag(Mysql.MULTI_STATEMENTS);
      case "MYSQL_ATTR_LOCAL_INFILE" -> flag(Mysql.LOCAL_INFILE);
      case "MYSQL_ATTR_COMPRESS" -> flag(Mysql.COMPRESS);
      case "MYSQL_ATTR_INIT_COMMAND" -> text(Mysql.INIT_COMMAND);
      case "ATTR_CURSOR_NAME" -> text(Attribute.CURSOR_NAME);
      case "ATTR_DRIVER_NAME" -> text(Attribute.DRIVER_NAME);
      case "ATTR_SERVER_VERSION" -> text(Attribute.SERVER_VERSION);
      case "ATTR_CLIENT_VERSION" -> text(Attribute.CLIENT_VERSION);
      case "ATTR_SERVER_INFO" -> text(Attribute.SERVER_INFO);
      case "ATTR_CONNECTION_STATUS" -> text(Attribute.CONNECTION_STATUS);
      default -> text(Attribute.of(name, String.class));
    };
  }

  static Options options(JsonNode given) {
    Options options = Options.NONE;
    for (Map.Entry<String, JsonNode> option : given.properties()) {
      if (!option.getValue().isNull()) {
        options = attribute(option.getKey()).addTo(options, option.getValue());
      }
    }
    return options;
  }

  /** The shape that a mode names, apart from its GROUP and UNIQUE flags. */
  static FetchMode<?> shape(String mode) {
    String name = mode.replaceAll("FETCH_(GROUP|UNIQUE|PROPS_LATE)|\\|", "");
    if (name.matches("|FETCH_(USE_)?DEFAULT")) {
      return FetchMode.DEFAULT;
    }
    return name.equals("FETCH_CLASS")
        ? OBJ
        : MODES.containsKey(name) ? MODES.get(name) : refuse(mode);
  }

  static Orientation orientation(String name) {
    return Orientation.valueOf(
        name.replace("FETCH_ORI_", "").replace("ABS", "ABSOLUTE").replace("REL", "RELATIVE"));
  }

  static ParamType type(String name) {
    if (name.contains("PARAM_STR_NATL")) {
      return ParamType.STR_NATIONAL;
    }
    return name.contains("PARAM_STR_CHAR")
        ? ParamType.STR_CHAR
        : ParamType.valueOf(name.replaceAll("PARAM_INPUT_OUTPUT|PARAM_|\\|", ""));
  }

  static <T> T refuse(Object argument) {
    throw new IllegalArgumentException("Has no Java form: " + argument);
  }

  /** The values are in the order of PHP's numbers for them. */
  @SafeVarargs
  private static <E extends Enum<E>> Setting<E> choice(
      Attribute<E> attribute, String prefix, E... values) {
    Map<String, E> names =
        Stream.of(values).collect(Collectors.toMap(value -> prefix + value, value -> value));
    return new Setting<>(
        attribute,
        value ->
            value.isInt() && value.intValue() >= 0 && value.intValue() < values.length
                ? values[value.intValue()]
                : refuse(value),
        names);
  }

  private static Setting<Boolean> flag(Attribute<Boolean> attribute) {
    return new Setting<>(
        attribute,
        value ->
            value.isBoolean() || value.isInt()
                ? value.asBoolean()
                : PhpConstants.<Boolean>refuse(value),
        Map.of());
  }

  private static Setting<String> text(Attribute<String> attribute) {
    return new Setting<>(attribute, JsonNode::asText, Map.of());
  }
}
