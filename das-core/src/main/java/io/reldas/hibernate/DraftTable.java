package io.reldas.hibernate;

import io.reldas.metadata.Check;
import io.reldas.metadata.MetadataBuilder.TableBuilder;
import io.reldas.metadata.ValueType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.hibernate.metamodel.mapping.SelectableMapping;
import org.hibernate.type.SqlTypes;
import org.jspecify.annotations.Nullable;

/** What the mappings have said of one table so far. */
final class DraftTable {
  private static final Pattern NAME_PART =
      Pattern.compile("\"[^\"]+\"|`[^`]+`|\\[[^\\]]+\\]|[^.]+");

  final String name;
  final @Nullable String schema;
  String typeName;
  final List<String> primaryKey = new ArrayList<>();
  final Map<List<String>, Target> foreignKeys = new LinkedHashMap<>();
  @Nullable String version;

  private final Map<String, String> spellings = new LinkedHashMap<>();
  private final Map<String, ValueType> types = new LinkedHashMap<>();
  private final Set<String> written = new HashSet<>();

  /** What a foreign key refers to. */
  record Target(DraftTable table, List<String> columns) {}

  DraftTable(String expression) {
    List<String> parts =
        NAME_PART.matcher(expression).results().map(part -> unquoted(part.group())).toList();
    name = parts.get(parts.size() - 1);
    schema = parts.size() > 1 ? parts.get(parts.size() - 2) : null;
    typeName = name;
  }

  /** Adds a column, which several attributes may map, and returns its name. */
  String add(SelectableMapping mapping) {
    String spelt = unquoted(mapping.getSelectionExpression());
    String column = spellings.computeIfAbsent(spelt.toLowerCase(Locale.ROOT), folded -> spelt);
    types.putIfAbsent(column, typeOf(mapping));
    if (mapping.isInsertable() || mapping.isUpdateable()) {
      written.add(column);
    }
    return column;
  }

  boolean hasColumn(String column) {
    return spellings.containsKey(column.toLowerCase(Locale.ROOT));
  }

  void declare(TableBuilder table) {
    if (schema != null) {
      table.schema(schema);
    }
    table.as(typeName).primaryKey(primaryKey.toArray(String[]::new));
    types.forEach(
        (column, type) ->
            table.column(
                column,
                details -> {
                  details.type(type);
                  if (isReadOnly(column)) {
                    details.readOnly();
                  }
                }));
    foreignKeys.forEach(
        (columns, target) ->
            table.foreignKey(columns, target.table.typeName, target.columns, null));
    if (version != null) {
      table.check(Check.Kind.VERSION, version);
    }
  }

  private boolean isReadOnly(String column) {
    return !written.contains(column)
        && !primaryKey.contains(column)
        && foreignKeys.keySet().stream().noneMatch(key -> key.contains(column));
  }

  private static String unquoted(String name) {
    return "\"`[".indexOf(name.charAt(0)) < 0 ? name : name.substring(1, name.length() - 1);
  }

  /** Where engines store a mapping in different ways, the column's own type decides later. */
  private static ValueType typeOf(SelectableMapping mapping) {
    int code = mapping.getJdbcMapping().getJdbcType().getDdlTypeCode();
    return switch (code) {
      case SqlTypes.BOOLEAN -> ValueType.BOOLEAN;
      case SqlTypes.TINYINT, SqlTypes.SMALLINT, SqlTypes.INTEGER -> ValueType.INT;
      case SqlTypes.BIGINT -> ValueType.LONG;
      case SqlTypes.NUMERIC, SqlTypes.DECIMAL -> ValueType.DECIMAL;
      case SqlTypes.DOUBLE -> ValueType.DOUBLE;
      case SqlTypes.DATE -> ValueType.DATE;
      case SqlTypes.TIME -> ValueType.TIME;
      case SqlTypes.TIMESTAMP -> ValueType.TIMESTAMP;
      case SqlTypes.UUID -> ValueType.UUID;
      default ->
          SqlTypes.isCharacterType(code)
              ? ValueType.STRING
              : SqlTypes.isBinaryType(code) ? ValueType.BYTES : ValueType.ANY;
    };
  }
}
