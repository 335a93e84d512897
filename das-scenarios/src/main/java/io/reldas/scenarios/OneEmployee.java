package io.reldas.scenarios;

import io.reldas.core.RelationalDas;
import io.reldas.graph.DataObject;
import io.reldas.pdo.Pdo;
import java.util.List;
import java.util.Map;

/** The 1e scenario: a model of one table needs no root type, containments or column specifier. */
final class OneEmployee {
  private OneEmployee() {}

  /** 1e-CRUD. A number assigned to a text column is stored as its digits. */
  static void lifeCycle(Stage stage) {
    Map<String, ?> table =
        Map.of("name", "employee", "columns", List.of("id", "name", "SN", "manager"), "PK", "id");
    RelationalDas das = new RelationalDas(List.of(table));
    String everyone = "select id, name, SN, manager from employee";

    try (Pdo pdo = stage.connect()) {
      DataObject root = das.createRootDataObject();
      DataObject sue = root.createDataObject("employee");
      sue.set("name", "Sue");
      sue.set("SN", 42);
      sue.set("manager", 1);
      stage.say("Saved: " + das.applyChanges(pdo, root));

      sue = das.executeQuery(pdo, everyone).getList("employee").get(0);
      stage.say("SN is '" + sue.getString("SN") + "' and manager is " + sue.getBoolean("manager"));
      sue.set("name", "Susan");
      sue.set("SN", 1234);
      stage.say("Saved: " + das.applyChanges(pdo, sue));

      root = das.executeQuery(pdo, everyone);
      root.unset("employee");
      stage.say("Saved: " + das.applyChanges(pdo, root));
    }
  }
}
