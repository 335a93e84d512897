package io.reldas.benchmarks;

import io.reldas.core.RelationalDas;
import io.reldas.graph.DataGraph;
import io.reldas.graph.DataObject;
import io.reldas.metadata.Metadata;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** Relational DAS with its default settings. */
final class DasContender implements Contender {
  private static final String METADATA =
      """
      root: company
      tables:
        - {name: company, columns: [id, name], PK: id}
        - name: department
          columns: [id, name, location, number, co_id]
          PK: id
          FK: {from: co_id, to: company}
        - name: employee
          columns: [id, name, sn, manager, dept_id]
          PK: id
          FK: {from: dept_id, to: department}
      containment:
        - {parent: company, child: department}
        - {parent: department, child: employee}
      """;
  private static final String[] COLUMNS = {
    "company.id", "company.name", "department.id", "department.name", "department.location",
    "department.number", "employee.id", "employee.name", "employee.sn", "employee.manager"
  };

  private final RelationalDas das = new RelationalDas(Metadata.parse(METADATA));
  private final Connection connection;

  DasContender(Connection connection) {
    this.connection = connection;
  }

  DataObject read(int employees) {
    return das.executePreparedQuery(connection, JOIN, List.of(employees), COLUMNS);
  }

  @Override
  public Loaded load(int employees) {
    return new Graph(read(employees));
  }

  @Override
  public Loaded restore(byte[] stored) {
    return new Graph(DataGraph.fromBytes(stored).getRootObject());
  }

  private final class Graph implements Loaded {
    private final DataObject root;

    Graph(DataObject root) {
      this.root = root;
    }

    @Override
    public void describe(Digest digest) {
      for (DataObject c : root.getList("company")) {
        for (DataObject d : c.getList("department")) {
          for (DataObject e : d.getList("employee")) {
            digest.row(
                c.get("id"),
                c.get("name"),
                d.get("id"),
                d.get("name"),
                d.get("location"),
                d.get("number"),
                e.get("id"),
                e.get("name"),
                e.get("sn"),
                e.getBoolean("manager"));
          }
        }
      }
    }

    @Override
    public byte[] store() {
      return root.getDataGraph().toBytes();
    }

    @Override
    public Selection first(int count) {
      return new Employees(
          root,
          root.getList("company").stream()
              .flatMap(company -> company.getList("department").stream())
              .flatMap(department -> department.getList("employee").stream())
              .filter(employee -> employee.getInt("id") <= count)
              .sorted(Comparator.comparingInt(employee -> employee.getInt("id")))
              .toList());
    }
  }

  private final class Employees implements Selection {
    private final DataObject root;
    private final List<DataObject> employees;

    Employees(DataObject root, List<DataObject> employees) {
      this.root = root;
      this.employees = employees;
    }

    @Override
    public void rename(String prefix) {
      employees.forEach(employee -> employee.set("name", prefix + employee.getInt("id")));
      das.applyChanges(connection, root);
    }

    @Override
    public List<Integer> addColleagues() {
      List<DataObject> added = new ArrayList<>();
      for (DataObject employee : employees) {
        int id = employee.getInt("id");
        DataObject colleague =
            Objects.requireNonNull(employee.getContainer()).createDataObject("employee");
        colleague.set("name", "New " + id);
        colleague.set("sn", "N" + id);
        colleague.set("manager", false);
        added.add(colleague);
      }
      das.applyChanges(connection, root);
      return added.stream().map(colleague -> colleague.getInt("id")).toList();
    }

    @Override
    public void delete() {
      employees.forEach(DataObject::delete);
      das.applyChanges(connection, root);
    }
  }
}
