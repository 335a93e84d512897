package io.reldas.scenarios;

import static io.reldas.scenarios.Requests.add;

import io.reldas.graph.DataObject;
import java.util.List;

/** The mc scenarios: several companies in one graph. */
final class ManyCompanies {
  private final Stage stage;
  private final Requests requests;

  ManyCompanies(Stage stage) {
    this.stage = stage;
    this.requests = new Requests(stage, Company.metadata());
  }

  /** mc-C. Saving through one object saves its whole graph. */
  void create() {
    DataObject root = requests.das.createRootDataObject();
    DataObject acme = add(root, "company", "Acme");
    add(root, "company", "MegaCorp");
    add(root, "company", "UltraCorp");
    requests.save(acme);
  }

  /** mc-R. A query that finds nothing gives an empty list. */
  void read() {
    List<DataObject> companies = readAll().getList("company");
    stage.say("Found " + companies.stream().map(company -> company.getString("name")).toList());
  }

  /** mc-RU. */
  void reverseNames() {
    DataObject root = readAll();
    for (DataObject company : root.getList("company")) {
      company.set("name", new StringBuilder(company.getString("name")).reverse().toString());
    }
    requests.save(root);
  }

  /** mc-RD. */
  void deleteAll() {
    DataObject root = readAll();
    root.unset("company");
    requests.save(root);
  }

  private DataObject readAll() {
    return requests.read(
        "select id, name from company order by name", "company.id", "company.name");
  }
}
