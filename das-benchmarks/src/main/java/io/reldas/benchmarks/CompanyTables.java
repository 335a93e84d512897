package io.reldas.benchmarks;

import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;

/** Builds, inspects and restores the benchmark's tables, in plain SQL on its own connection. */
final class CompanyTables {
  private final TestDatabase database;
  private final Engine engine;
  private final Shape shape;
  private final boolean mayCheckpoint;

  CompanyTables(TestDatabase database, Shape shape) {
    this.database = database;
    this.engine = database.engine();
    this.shape = shape;
    this.mayCheckpoint =
        engine == Engine.POSTGRESQL && database.rows("SHOW is_superuser").contains("on");
    create("company", "name VARCHAR(40) NOT NULL");
    create(
        "department",
        "name VARCHAR(40) NOT NULL, location VARCHAR(40) NOT NULL, number INT NOT NULL, co_id INT"
            + " NOT NULL"
            + inlineKey("company"));
    create(
        "employee",
        "name VARCHAR(40) NOT NULL, sn VARCHAR(20) NOT NULL, manager BOOLEAN NOT NULL, dept_id INT"
            + " NOT NULL"
            + inlineKey("department"));
    database.execute(
        "INSERT INTO company SELECT n, CONCAT('Company ', n) FROM " + numbers(shape.companies()),
        "INSERT INTO department SELECT n, CONCAT('Department ', n), CONCAT('Site ', n % 37), n %"
            + " 100, "
            + parentOf(shape.departmentsEach())
            + " FROM "
            + numbers(shape.departments()));
    seedEmployees(shape.employees());
    link("department", "co_id", "company");
    link("employee", "dept_id", "department");
    if (engine == Engine.POSTGRESQL || engine == Engine.H2) {
      database.execute(
          "ALTER TABLE employee ALTER COLUMN id RESTART WITH " + (shape.employees() + 1));
    }
    switch (engine) {
      case POSTGRESQL ->
          database.execute(
              "CREATE SEQUENCE employee_pool START 1000000000 INCREMENT " + Entities.POOL_SIZE,
              "VACUUM ANALYZE company, department, employee");
      case MARIADB -> database.execute("ANALYZE TABLE company, department, employee");
      case H2 -> database.execute("ANALYZE", "SET OPTIMIZE_REUSE_RESULTS 0");
      default -> database.execute("ANALYZE");
    }
  }

  /** Inserts the first so many employees. */
  void seedEmployees(int count) {
    database.execute(
        "INSERT INTO employee SELECT n, CONCAT('Employee ', n), CONCAT('E', 1000000 + n), n % 10 ="
            + " 0, "
            + parentOf(shape.employeesEach())
            + " FROM "
            + numbers(count));
  }

  /** Clears away dead rows and dirty pages, so that no contender pays for the one before it. */
  void tidy() {
    switch (engine) {
      case POSTGRESQL -> database.execute("VACUUM (INDEX_CLEANUP ON) employee");
      case MARIADB -> database.execute("ALTER TABLE employee FORCE");
      case SQLITE -> database.execute("VACUUM");
      default -> {}
    }
    if (mayCheckpoint) {
      database.execute("CHECKPOINT");
    }
  }

  /** Every value in the departments of the first so many employees, and the table's row count. */
  String state(int employees) {
    Digest digest = new Digest();
    // New rows get other keys in each run; the insert's own check covers them.
    database
        .rows(
            "SELECT CASE WHEN id > "
                + shape.employees()
                + " THEN 0 ELSE id END, name, sn, manager, dept_id FROM employee WHERE dept_id <= "
                + shape.departmentsOf(employees))
        .forEach(digest::add);
    return digest + " of " + database.count("employee");
  }

  private void create(String table, String columns) {
    String options =
        switch (engine) {
          case POSTGRESQL -> " WITH (autovacuum_enabled = false)";
          // With this collation the peers' plain = is an exact guard too.
          case MARIADB -> " COLLATE utf8mb4_nopad_bin";
          default -> "";
        };
    database.execute("CREATE TABLE " + table + " (id {AUTO}, " + columns + ")" + options);
  }

  /** SQLite cannot add a foreign key later; elsewhere adding it after the rows is much quicker. */
  private String inlineKey(String parent) {
    return engine == Engine.SQLITE ? " REFERENCES " + parent + " (id)" : "";
  }

  private void link(String table, String column, String parent) {
    database.execute("CREATE INDEX %s_parent ON %s (%s)".formatted(table, table, column));
    if (engine != Engine.SQLITE) {
      database.execute(
          "ALTER TABLE %s ADD FOREIGN KEY (%s) REFERENCES %s (id)"
              .formatted(table, column, parent));
    }
  }

  /** The division leaves no remainder, because engines differ in what they do with one. */
  private static String parentOf(int childrenEach) {
    return "(n - 1 - (n - 1) % " + childrenEach + ") / " + childrenEach + " + 1";
  }

  private String numbers(int count) {
    return switch (engine) {
      case POSTGRESQL -> "generate_series(1, " + count + ") n";
      case MARIADB -> "(SELECT seq AS n FROM seq_1_to_" + count + ") s";
      case H2 -> "SYSTEM_RANGE(1, " + count + ") s(n)";
      default ->
          "(WITH RECURSIVE s(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s WHERE n < "
              + count
              + ") SELECT n FROM s)";
    };
  }
}
