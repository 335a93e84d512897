package io.reldas.scenarios;

import io.reldas.core.RelationalDas;
import io.reldas.graph.DataObject;
import io.reldas.pdo.Pdo;
import io.reldas.pdo.PdoStatement;
import java.util.List;
import java.util.Map;

/**
 * The eleven examples of PHP's SDO Relational DAS manual. Each makes its own service and
 * connection, to show that neither holds anything of a graph; an application keeps one service.
 */
final class ManualExamples {
  /** The metadata as maps and lists. It equals config/company.yaml. */
  private static final List<Map<String, ?>> TABLES =
      List.of(
          table(
              "company",
              List.of("id", "name", "employee_of_the_month"),
              Map.of("from", "employee_of_the_month", "to", "employee")),
          table(
              "department",
              List.of("id", "name", "location", "number", "co_id"),
              Map.of("from", "co_id", "to", "company")),
          table(
              "employee",
              List.of("id", "name", "SN", "manager", "dept_id"),
              Map.of("from", "dept_id", "to", "department")));

  private static final List<Map<String, ?>> CONTAINMENTS =
      List.of(
          Map.of("parent", "company", "child", "department"),
          Map.of("parent", "department", "child", "employee"));

  /** Trimmed for H2, which counts the padding when it compares a CHAR with several values. */
  private static final String EITHER_WAY_ROUND =
      "select name, id from company where trim(name) in ('Acme', 'emcA')";

  private static final String TWO_TABLES =
      "select c.id, c.name, d.id, d.name from company c, department d where d.co_id = c.id";

  /** A column specifier says which table each result column comes from. */
  private static final String[] TWO_TABLE_COLUMNS = {
    "company.id", "company.name", "department.id", "department.name"
  };

  private static final String THREE_TABLES =
      """
      select c.id, c.name, c.employee_of_the_month, d.id, d.name, e.id, e.name
      from company c, department d, employee e
      where e.dept_id = d.id and d.co_id = c.id
      """;

  private static final String[] THREE_TABLE_COLUMNS = {
    "company.id",
    "company.name",
    "company.employee_of_the_month",
    "department.id",
    "department.name",
    "employee.id",
    "employee.name"
  };

  private ManualExamples() {}

  private static Map<String, ?> table(String name, List<String> columns, Map<String, ?> key) {
    return Map.of("name", name, "columns", columns, "PK", "id", "FK", key);
  }

  static RelationalDas newService() {
    return new RelationalDas(TABLES, "company", CONTAINMENTS);
  }

  /** Example 1. A graph starts from a root object, and needs no connection until it is saved. */
  static void createCompany(Stage stage) {
    RelationalDas das = newService();
    DataObject root = das.createRootDataObject();
    DataObject acme = root.createDataObject("company");
    acme.set("name", "Acme");

    try (Pdo pdo = stage.connect()) {
      das.applyChanges(pdo, root);
    }
    stage.say("Acme was given id " + acme.getInt("id"));
  }

  /** Example 2. The rows of a query become a list on the root. */
  static void readCompany(Stage stage) {
    DataObject root;
    try (Pdo pdo = stage.connect()) {
      String sql = "select name, id from company where name = 'Acme'";
      root = newService().executeQuery(pdo, sql, "company.name", "company.id");
    }
    for (DataObject company : root.getList("company")) {
      stage.say("Found " + company.getString("name") + " with id " + company.getString("id"));
    }
  }

  /** Example 3. Read, edit, apply. */
  static void updateCompany(Stage stage) {
    RelationalDas das = newService();
    try (Pdo pdo = stage.connect()) {
      DataObject root = das.executeQuery(pdo, EITHER_WAY_ROUND, "company.name", "company.id");
      DataObject company = root.getList("company").get(0);
      company.set("name", new StringBuilder(company.getString("name")).reverse().toString());
      stage.say("Reversed the name: " + das.applyChanges(pdo, root));
    }
  }

  /** Example 4. Unsetting a list deletes its objects. */
  static void deleteCompany(Stage stage) {
    RelationalDas das = newService();
    try (Pdo pdo = stage.connect()) {
      DataObject root = das.executeQuery(pdo, EITHER_WAY_ROUND, "company.name", "company.id");
      root.unset("company");
      stage.say("Unset the list: " + das.applyChanges(pdo, root));
    }
  }

  /** Example 5. The company's generated key becomes the department's co_id. */
  static void createWithDepartment(Stage stage) {
    RelationalDas das = newService();
    DataObject root = das.createRootDataObject();
    DataObject acme = root.createDataObject("company");
    acme.set("name", "Acme");
    acme.createDataObject("department").set("name", "Shoe");

    try (Pdo pdo = stage.connect()) {
      stage.say("Created Acme and Shoe: " + das.applyChanges(pdo, root));
    }
  }

  /** Example 6. A join becomes a tree. It must select the key of each table. */
  static void replaceDepartment(Stage stage) {
    RelationalDas das = newService();
    try (Pdo pdo = stage.connect()) {
      DataObject root = das.executeQuery(pdo, TWO_TABLES, TWO_TABLE_COLUMNS);
      DataObject acme = root.getList("company").get(0);
      acme.getList("department").remove(0);
      acme.createDataObject("department").set("name", "IT");
      stage.say("Replaced Shoe with IT: " + das.applyChanges(pdo, root));
    }
  }

  /** Example 7. Removing an object deletes what it contains as well. */
  static void deleteWithDepartment(Stage stage) {
    RelationalDas das = newService();
    try (Pdo pdo = stage.connect()) {
      DataObject root = das.executeQuery(pdo, TWO_TABLES, TWO_TABLE_COLUMNS);
      root.getList("company").remove(0);
      stage.say("Removed Acme: " + das.applyChanges(pdo, root));
    }
  }

  /** Example 8. The company refers to a row beneath it, so an UPDATE follows the three INSERTs. */
  static void createWithEmployee(Stage stage) {
    RelationalDas das = newService();
    DataObject root = das.createRootDataObject();
    DataObject acme = root.createDataObject("company");
    acme.set("name", "Acme");
    DataObject shoe = acme.createDataObject("department");
    shoe.set("name", "Shoe");
    shoe.set("location", "A-block");
    DataObject sue = shoe.createDataObject("employee");
    sue.set("name", "Sue");
    acme.set("employee_of_the_month", sue);

    try (Pdo pdo = stage.connect()) {
      stage.say("Created Acme, Shoe and Sue: " + das.applyChanges(pdo, root));
    }
  }

  /** Example 9. One save takes any mixture of changes. */
  static void updateAllLevels(Stage stage) {
    RelationalDas das = newService();
    try (Pdo pdo = stage.connect()) {
      DataObject root =
          das.executeQuery(pdo, THREE_TABLES + "and c.name = 'Acme'", THREE_TABLE_COLUMNS);
      DataObject acme = root.getList("company").get(0);
      DataObject shoe = acme.getList("department").get(0);
      DataObject sue = shoe.getList("employee").get(0);

      DataObject it = acme.createDataObject("department");
      it.set("name", "IT");
      it.set("location", "G-block");
      DataObject billy = it.createDataObject("employee");
      billy.set("name", "Billy");

      acme.set("name", "MegaCorp");
      shoe.set("name", "Footwear");
      sue.set("name", "Susan");
      acme.set("employee_of_the_month", billy);
      stage.say("Renamed three and added two: " + das.applyChanges(pdo, root));
    }
  }

  /** Example 10. Each DELETE matches all that was read, so another writer's change stops it. */
  static void deleteAllLevels(Stage stage) {
    RelationalDas das = newService();
    try (Pdo pdo = stage.connect()) {
      DataObject root =
          das.executeQuery(pdo, THREE_TABLES + "and c.name = 'MegaCorp'", THREE_TABLE_COLUMNS);
      root.unset("company");
      stage.say("Unset the list: " + das.applyChanges(pdo, root));
    }
  }

  /** Example 11. Values from outside belong in placeholders, never in the SQL. */
  static void readWithPlaceholder(Stage stage) {
    try (Pdo pdo = stage.connect();
        PdoStatement byName = pdo.prepare("select name, id from company where name = ?")) {
      DataObject root =
          newService()
              .executePreparedQuery(pdo, byName, List.of("Acme"), "company.name", "company.id");
      for (DataObject company : root.getList("company")) {
        stage.say("Found " + company.getString("name") + " with id " + company.getString("id"));
      }
    }
  }
}
