package io.reldas.benchmarks;

/** The size of a company database. Employees are numbered from 1, department by department. */
record Shape(int companies, int departmentsEach, int employeesEach) {
  /** Twenty departments to a company and fifty employees to a department. */
  static Shape of(int employees) {
    return new Shape((employees + 999) / 1000, 20, 50);
  }

  int departments() {
    return companies * departmentsEach;
  }

  int employees() {
    return departments() * employeesEach;
  }

  /** The departments that hold the first so many employees. */
  int departmentsOf(int employees) {
    return (employees + employeesEach - 1) / employeesEach;
  }

  /** The first so many employees, with their departments and companies. */
  int objectsOf(int employees) {
    int departments = departmentsOf(employees);
    return employees + departments + (departments + departmentsEach - 1) / departmentsEach;
  }
}
