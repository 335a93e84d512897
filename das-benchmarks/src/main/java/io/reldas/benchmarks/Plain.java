package io.reldas.benchmarks;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/** The objects that plain JDBC and MyBatis fill. */
@SuppressWarnings("NullAway.Init") // The mappers fill the fields.
final class Plain {
  private Plain() {}

  static final class Company implements Serializable {
    int id;
    String name;
    List<Department> departments = new ArrayList<>();
  }

  static final class Department implements Serializable {
    int id;
    String name;
    String location;
    int number;
    List<Employee> employees = new ArrayList<>();
  }

  static final class Employee implements Serializable {
    int id;
    String name;
    String sn;
    boolean manager;
    int departmentId;

    Employee colleague() {
      Employee colleague = new Employee();
      colleague.name = "New " + id;
      colleague.sn = "N" + id;
      colleague.departmentId = departmentId;
      return colleague;
    }
  }

  /** Loaded companies, and the way to save their employees. */
  record Companies(List<Company> companies, Function<List<Employee>, Contender.Selection> saver)
      implements Contender.Loaded {
    @Override
    public void describe(Digest digest) {
      for (Company c : companies) {
        for (Department d : c.departments) {
          for (Employee e : d.employees) {
            digest.row(
                c.id, c.name, d.id, d.name, d.location, d.number, e.id, e.name, e.sn, e.manager);
          }
        }
      }
    }

    @Override
    public byte[] store() throws IOException {
      return Serialization.write(companies);
    }

    @Override
    public Contender.Selection first(int count) {
      return saver.apply(
          companies.stream()
              .flatMap(company -> company.departments.stream())
              .flatMap(department -> department.employees.stream())
              .filter(employee -> employee.id <= count)
              .sorted(Comparator.comparingInt(employee -> employee.id))
              .toList());
    }
  }
}
