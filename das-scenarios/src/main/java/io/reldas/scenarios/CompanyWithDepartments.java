package io.reldas.scenarios;

import static io.reldas.scenarios.Requests.add;

import io.reldas.graph.DataObject;

/** The 1cd scenarios: a company that contains departments. */
final class CompanyWithDepartments {
  private static final String LOCATION = "company[1]/department[name='Shoe']/location";

  private final Stage stage;
  private final Requests requests;

  CompanyWithDepartments(Stage stage) {
    this.stage = stage;
    this.requests = new Requests(stage, Company.metadata());
  }

  /** 1cd-C. Nothing sets co_id: being in the company's list is what fills it. */
  void create() {
    DataObject acme = add(requests.das.createRootDataObject(), "company", "Acme");
    add(acme, "department", "Shoe");
    requests.save(acme);
  }

  /** 1cd-RA. */
  void renameAndAdd() {
    DataObject acme = read().getList("company").get(0);
    acme.set("department[name='Shoe']/name", "Footwear");
    add(acme, "department", "IT");
    requests.save(acme);
  }

  /** 1cd-CRUD. Deleting the company deletes the departments that were read with it. */
  void lifeCycle() {
    create();

    DataObject acme = read().getList("company").get(0);
    acme.getList("department").clear();
    add(acme, "department", "IT");
    requests.save(acme);

    DataObject root = read();
    root.getList("company").get(0).delete();
    requests.save(root);
  }

  /** 1cd-CRUDnull. A column goes from NULL to text and back. */
  void nullColumn() {
    DataObject root = requests.das.createRootDataObject();
    add(add(root, "company", "Acme"), "department", "Shoe").set("location", null);
    requests.save(root);

    root = readAndShowLocation();
    root.set(LOCATION, "Top floor");
    requests.save(root);

    root = readAndShowLocation();
    root.set(LOCATION, null);
    requests.save(root);

    root = readAndShowLocation();
    root.unset("company");
    requests.save(root);
  }

  private DataObject readAndShowLocation() {
    DataObject root = read();
    stage.say("The location is " + (root.isSet(LOCATION) ? root.get(LOCATION) : "unset"));
    return root;
  }

  private DataObject read() {
    return requests.read(
        "select c.id, c.name, d.id, d.name, d.location from company c join department d on d.co_id"
            + " = c.id",
        "company.id",
        "company.name",
        "department.id",
        "department.name",
        "department.location");
  }
}
