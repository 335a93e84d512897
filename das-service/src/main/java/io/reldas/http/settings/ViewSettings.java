package io.reldas.http.settings;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/**
 * A view as the file has it, its names not yet matched to the model.
 *
 * @param statements read in turn into one graph
 * @param write by table
 * @param pins the claim for each {@code table.column}
 * @param shared the tables whose rows any caller may refer to
 */
public record ViewSettings(
    String name,
    String description,
    List<Select> statements,
    List<Parameter> parameters,
    Map<String, Write> write,
    Map<String, String> pins,
    List<String> shared) {

  /** One query, with its column specifier if it needs one. */
  public record Select(String sql, List<String> columns) {}

  /**
   * What may be done to a table's rows.
   *
   * @param columns names, or just {@code all}
   */
  public record Write(List<String> columns, boolean create, boolean delete, boolean move) {}

  /** The claims that a caller must have. */
  public Set<String> claims() {
    Set<String> claims = new TreeSet<>(pins.values());
    parameters.stream().map(Parameter::claim).filter(Objects::nonNull).forEach(claims::add);
    return claims;
  }

  static ViewSettings read(Section views, String name) {
    if (!name.matches("[\\p{L}\\d_][\\p{L}\\d_.-]*")) {
      throw views.fault(name, "a view's name has only letters, digits, _, . and -");
    }
    Section view =
        views
            .section(name)
            .only("description", "sql", "columns", "params", "write", "pin", "shared");
    List<Select> statements = statements(view);
    Section params = view.section("params");
    List<Parameter> parameters =
        params.keys().stream().map(key -> Parameter.read(params, key)).toList();
    for (Parameter parameter : parameters) {
      // Only the engine's syntax tells if a mention is a placeholder; Views checks that.
      if (statements.stream().noneMatch(select -> select.sql.contains(":" + parameter.name()))) {
        throw params.fault(parameter.name(), "the SQL has no :" + parameter.name());
      }
    }
    Section tables = view.section("write");
    Map<String, Write> write = new LinkedHashMap<>();
    tables.keys().forEach(table -> write.put(table, write(tables, table)));
    return new ViewSettings(
        name,
        Objects.toString(view.text("description"), ""),
        statements,
        parameters,
        write,
        view.section("pin").toTexts(),
        view.texts("shared"));
  }

  private static List<Select> statements(Section view) {
    List<String> texts = view.texts("sql");
    if (texts.isEmpty() || texts.stream().anyMatch(String::isBlank)) {
      throw view.fault("sql", "it is missing");
    }
    if (texts.size() > 1 && view.has("columns")) {
      throw view.fault("columns", "a column specifier goes with one statement, not with a list");
    }
    return texts.stream().map(sql -> new Select(sql, view.texts("columns"))).toList();
  }

  private static Write write(Section tables, String table) {
    if (!tables.isMap(table)) {
      List<String> columns = tables.texts(table);
      boolean all = columns.size() == 1 && columns.get(0).equalsIgnoreCase("all");
      return new Write(columns, all, all, all);
    }
    Section rule = tables.section(table).only("columns", "create", "delete", "move");
    return new Write(
        rule.texts("columns"),
        rule.flag("create", false),
        rule.flag("delete", false),
        rule.flag("move", false));
  }
}
