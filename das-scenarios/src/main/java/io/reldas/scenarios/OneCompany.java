package io.reldas.scenarios;

import static io.reldas.scenarios.Requests.add;

import io.reldas.DasException;
import io.reldas.core.ConflictException;
import io.reldas.graph.DataObject;
import io.reldas.pdo.Pdo;
import io.reldas.pdo.PdoStatement;
import java.util.List;

/** The 1c scenarios: one company, and no other table. */
final class OneCompany {
  private final Stage stage;
  private final Requests requests;

  OneCompany(Stage stage) {
    this.stage = stage;
    this.requests = new Requests(stage, Company.metadata());
  }

  /** 1c-C. Null is written as NULL; a property left unset gets the column's default. */
  void create() {
    DataObject root = requests.das.createRootDataObject();
    DataObject acme = add(root, "company", "Acme");
    acme.set("employee_of_the_month", null);
    requests.save(root);
  }

  /** 1c-CD. Creating and deleting before a save cancel out. */
  void createAndDelete() {
    DataObject root = requests.das.createRootDataObject();
    add(root, "company", "Acme").delete();
    requests.save(root);
  }

  /** 1c-CRU. A prepared statement can be run again with other values. */
  void createFindAndRename() {
    requests.save(add(requests.das.createRootDataObject(), "company", "Acme"));

    try (Pdo pdo = stage.connect();
        PdoStatement byName =
            pdo.prepare("select id, name from company where lower(trim(name)) = ?")) {
      DataObject acme = find(pdo, byName, "acme");
      acme.set("name", "MegaCorp");
      requests.save(acme);
      stage.say("Found " + find(pdo, byName, "megacorp").getString("name"));
    }
  }

  private DataObject find(Pdo pdo, PdoStatement byName, String name) {
    return requests
        .das
        .executePreparedQuery(pdo, byName, List.of(name), "company.id", "company.name")
        .getList("company")
        .get(0);
  }

  /** 1c-CRUD. A whole life, with a new connection at every step. */
  void lifeCycle() {
    create();

    DataObject acme = readAll().getList("company").get(0);
    stage.say("The employee of the month is " + acme.get("employee_of_the_month"));
    acme.set("name", "MegaCorp");
    requests.save(acme);

    deleteFirst();
  }

  /** 1c-CRUCollisionD. The save fails, and what the other writer stored survives. */
  void collide() {
    create();
    DataObject acme = readAll().getList("company").get(0);

    try (Pdo someoneElse = stage.connect()) {
      someoneElse.exec("update company set name = 'Rival' where name = 'Acme'");
    }

    acme.set("name", "MegaCorp");
    try {
      requests.save(acme);
    } catch (ConflictException e) {
      stage.say("Collided: " + e.conflicts().get(0).columns());
    }

    deleteFirst();
  }

  /** 1c-CRUDDuffSQL. A failed query leaves its connection usable. */
  void surviveBadSql() {
    create();

    try (Pdo pdo = stage.connect()) {
      try {
        requests.das.executeQuery(pdo, "select id, motto from company");
      } catch (DasException e) {
        stage.say("Refused: " + e.sql());
      }
      DataObject root =
          requests.das.executeQuery(
              pdo, "select id, name from company", "company.id", "company.name");
      root.unset("company");
      stage.say("Saved: " + requests.das.applyChanges(pdo, root));
    }
  }

  /** 1c-DCsamePK. The DELETE is sent before the INSERT that takes over its key. */
  void reuseKey() {
    DataObject root = readAll();
    DataObject acme = root.getList("company").get(0);
    int key = acme.getInt("id");
    acme.delete();
    add(root, "company", "Phoenix").set("id", key);
    requests.save(root);
  }

  /** 1c-R. */
  void read() {
    for (DataObject company : readAcmes().getList("company")) {
      stage.say("Found " + company.getString("name") + " with id " + company.getInt("id"));
    }
  }

  /** 1c-RA. Only the new company is written. Entries past the last result column are ignored. */
  void readAndAdd() {
    DataObject root =
        requests.read(
            "select id, name from company where name = 'Acme'",
            "company.id",
            "company.name",
            "company.employee_of_the_month");
    add(root, "company", "Acme");
    requests.save(root);
  }

  /** 1c-RD. */
  void readAndDelete() {
    DataObject root = readAcmes();
    root.unset("company");
    requests.save(root);
  }

  /** 1c-RU. Setting the value that a property already has is no change. */
  void restoreName() {
    DataObject root =
        requests.read(
            "select id, name from company where trim(name) in ('Acme', 'emcA')",
            "company.id",
            "company.name");
    root.set("company[1]/name", "Acme");
    requests.save(root);
  }

  /** 1c-RUnull. Nor is a change that has been changed back. */
  void changeAndChangeBack() {
    DataObject acme = readAcmes().getList("company").get(0);
    acme.set("name", "MegaCorp");
    acme.set("name", "Acme");
    requests.save(acme);
  }

  /** 1c-RUunsetPrimitive. Unset means "leave the column alone"; set null to clear it. */
  void unsetColumn() {
    DataObject acme = readAcmes().getList("company").get(0);
    acme.unset("name");
    requests.save(acme);
  }

  private void deleteFirst() {
    DataObject root = readAll();
    root.unset("company[1]");
    requests.save(root);
  }

  private DataObject readAcmes() {
    return requests.read(
        "select id, name from company where name = 'Acme'", "company.id", "company.name");
  }

  private DataObject readAll() {
    return requests.read(
        "select id, name, employee_of_the_month from company",
        "company.id",
        "company.name",
        "company.employee_of_the_month");
  }
}
