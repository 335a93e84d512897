package io.reldas.scenarios;

import static io.reldas.scenarios.Requests.add;

import io.reldas.graph.DataObject;
import java.util.List;
import java.util.StringJoiner;

/** The 1cde scenarios: all three tables, and the reference to the employee of the month. */
final class WholeCompany {
  static final String JOIN =
      """
      select c.id, c.name, c.employee_of_the_month, d.id, d.name, e.id, e.name
      from company c
      left join department d on d.co_id = c.id
      left join employee e on e.dept_id = d.id
      order by c.name, d.name, e.name\
      """;

  static final List<String> COLUMNS =
      List.of(
          "company.id",
          "company.name",
          "company.employee_of_the_month",
          "department.id",
          "department.name",
          "employee.id",
          "employee.name");

  private static final String BEST = "employee_of_the_month";

  private final Stage stage;
  private final Requests requests;

  WholeCompany(Stage stage) {
    this.stage = stage;
    this.requests = new Requests(stage, Company.metadata());
  }

  /** 1cde-C. The three keys form a cycle, which the save closes with a last UPDATE. */
  void create() {
    DataObject acme = add(requests.das.createRootDataObject(), "company", "Acme");
    DataObject sue = add(add(acme, "department", "Shoe"), "employee", "Sue");
    add(add(acme, "department", "IT"), "employee", "Billy");
    acme.set(BEST, sue);
    requests.save(acme);
  }

  /** 1cde-R. The join repeats the company in every row; the graph has it once. */
  void show() {
    DataObject company = read();
    StringJoiner tree = new StringJoiner("\n");
    tree.add(company.getString("name"));
    for (DataObject department : company.getList("department")) {
      tree.add("  " + department.getString("name"));
      for (DataObject employee : department.getList("employee")) {
        boolean best = employee.equals(company.getDataObject(BEST));
        tree.add("    " + employee.getString("name") + (best ? ", employee of the month" : ""));
      }
    }
    stage.say(tree.toString());
  }

  /** 1cde-CRU. A path reaches down the tree; {@code [name='Shoe']} picks by value. */
  void renameAllLevels() {
    create();

    DataObject acme = read();
    acme.set("name", "MegaCorp");
    acme.set("department[name='Shoe']/employee[name='Sue']/name", "Susan");
    acme.set("department[name='Shoe']/name", "Footwear");
    requests.save(acme);

    show();
  }

  /** 1cde-CRUD. The reference is pointed at an employee who has no key yet. */
  void lifeCycle() {
    DataObject acme = add(requests.das.createRootDataObject(), "company", "Acme");
    acme.set(BEST, add(add(acme, "department", "Shoe"), "employee", "Sue"));
    requests.save(acme);

    acme = read();
    acme.set("name", "MegaCorp");
    acme.set("department.0/name", "Footwear");
    acme.set("department.0/employee.0/name", "Susan");
    acme.set(BEST, add(add(acme, "department", "IT"), "employee", "Billy"));
    requests.save(acme);

    DataObject megaCorp = read();
    stage.say("IT has " + megaCorp.getString("department[name='IT']/employee[1]/name"));
    stage.say("The best works in " + megaCorp.getString(BEST + "/../name"));
    DataObject root = megaCorp.getDataGraph().getRootObject();
    megaCorp.delete();
    requests.save(root);
  }

  /** 1cde-CRUDdetach. An object that is removed and added elsewhere is moved, and keeps its key. */
  void swapEmployees() {
    create();

    DataObject acme = read();
    List<DataObject> inShoe = acme.getList("department[name='Shoe']/employee");
    List<DataObject> inIt = acme.getList("department[name='IT']/employee");
    DataObject sue = inShoe.remove(0);
    DataObject billy = inIt.remove(0);
    inShoe.add(billy);
    inIt.add(sue);
    requests.save(acme);

    deleteCompany(read());
  }

  /** 1cde-CRUDnull. The reference goes from an object to null and back. */
  void nullReference() {
    create();

    DataObject acme = readAndShowBest();
    acme.set(BEST, null);
    requests.save(acme);

    acme = readAndShowBest();
    acme.set(BEST, acme.getDataObject("department[name='IT']/employee[name='Billy']"));
    requests.save(acme);

    deleteCompany(readAndShowBest());
  }

  private void deleteCompany(DataObject company) {
    DataObject root = company.getDataGraph().getRootObject();
    company.delete();
    requests.save(root);
  }

  private DataObject readAndShowBest() {
    DataObject company = read();
    DataObject best = company.getDataObject(BEST);
    stage.say("The best is " + (best == null ? "nobody" : best.getString("name")));
    return company;
  }

  private DataObject read() {
    return requests.read(JOIN, COLUMNS.toArray(String[]::new)).getList("company").get(0);
  }
}
