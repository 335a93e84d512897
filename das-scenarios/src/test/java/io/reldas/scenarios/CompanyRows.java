package io.reldas.scenarios;

import io.reldas.pdo.Pdo;
import io.reldas.testing.TestDatabase;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The company tables as plain SQL sees them. */
final class CompanyRows {
  private CompanyRows() {}

  static void create(TestDatabase database, boolean withForeignKeys) {
    try (Pdo pdo = Pdo.wrap(database.connection())) {
      Company.createTables(pdo, withForeignKeys);
    }
  }

  static void clear(TestDatabase database) {
    database.execute(
        "update company set employee_of_the_month = null",
        "delete from employee",
        "delete from department",
        "delete from company");
  }

  /**
   * Every row, as company*best, company/department@location and department/employee#SN. A key that
   * leads nowhere is ?, and a NULL parent is -.
   */
  static String of(TestDatabase database) {
    Map<String, String[]> companies =
        byKey(database, "id, name, employee_of_the_month from company");
    Map<String, String[]> departments =
        byKey(database, "id, name, co_id, location from department");
    Map<String, String[]> employees = byKey(database, "id, name, dept_id, SN from employee");
    String rows =
        Stream.of(
                companies.values().stream()
                    .map(
                        row ->
                            row[1] + (row[2].equals("null") ? "" : "*" + name(employees, row[2]))),
                departments.values().stream().map(row -> child(companies, row, "@")),
                employees.values().stream().map(row -> child(departments, row, "#")))
            .flatMap(Stream::sorted)
            .collect(Collectors.joining(" "));
    return rows.isEmpty() ? "empty" : rows;
  }

  private static String child(Map<String, String[]> parents, String[] row, String mark) {
    return name(parents, row[2]) + "/" + row[1] + (row[3].equals("null") ? "" : mark + row[3]);
  }

  private static String name(Map<String, String[]> table, String key) {
    return key.equals("null") ? "-" : table.containsKey(key) ? table.get(key)[1] : "?";
  }

  private static Map<String, String[]> byKey(TestDatabase database, String selection) {
    return database.rows("select " + selection).stream()
        .map(row -> row.split("\\|", -1))
        .collect(Collectors.toMap(row -> row[0], row -> row));
  }
}
