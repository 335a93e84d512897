package io.reldas.http;

import io.reldas.http.settings.Settings;
import io.reldas.metadata.Metadata;
import io.reldas.testing.TestDatabase;
import java.nio.file.Path;
import java.util.Map;

/** The tables and views that most tests use: two companies, each a tenant's. */
final class Firms {
  static final String NORTH = "token-of-tenant-north";
  static final String NORTH_COLLEAGUE = "token-of-a-colleague";
  static final String SOUTH = "token-of-tenant-south";

  static final String SHOE = "/company/0/department/0";
  static final String IT = "/company/0/department/1";
  static final String SUE = SHOE + "/employee/0";
  static final String BILLY = SHOE + "/employee/1";

  static final String MODEL =
      """
      root: company
      tables:
        - {name: company, columns: [id, tenant, name, star], PK: id, FK: {from: star, to: employee}}
        - {name: department, columns: [id, name, co_id], PK: id, FK: {from: co_id, to: company}}
        - name: employee
          columns: [id, name, pay, badge, note, grade_id, dept_id]
          PK: id
          FK: [{from: dept_id, to: department}, {from: grade_id, to: grade}]
        - {name: grade, columns: [id, name], PK: id}
      containment:
        - {parent: company, child: department}
        - {parent: department, child: employee}
      """;

  private static final String SELECT =
      "SELECT c.id, c.tenant, c.name, c.star, d.id, d.name, e.id, e.name, e.pay, e.badge,"
          + " e.grade_id FROM company c LEFT JOIN department d ON d.co_id = c.id LEFT JOIN employee"
          + " e ON e.dept_id = d.id %s ORDER BY c.id, d.id, e.id";

  static final String VIEWS =
      """
      views:
        companies:
          sql: %s
          write: {company: all, department: all, employee: all}
        one:
          sql: %s
          params: {id: int}
          write: {employee: [name]}
        shoes:
          sql: %s
          write: {department: all, employee: all}
      """
          .formatted(select(""), select("WHERE c.id = :id"), select("WHERE e.name LIKE 'S%'"));

  static final String TENANTS =
      """
      auth:
        tokens:
          - {token: %s, subject: nina, claims: {tenant: north}}
          - {token: %s, subject: noel, claims: {tenant: north}}
          - {token: %s, subject: sam, claims: {tenant: south}}
      views:
        mine: &mine
          sql: %s
          params: {tenant: {type: string, claim: tenant}}
          pin: {company.tenant: tenant}
          shared: [grade]
          write: {company: all, department: all, employee: all}
        unpinned:
          <<: *mine
          pin: {}
        everyones:
          <<: *mine
          sql: %s
          params: {}
      """
          .formatted(NORTH, NORTH_COLLEAGUE, SOUTH, select("WHERE c.tenant = :tenant"), select(""));

  private Firms() {}

  private static String select(String where) {
    return SELECT.formatted(where);
  }

  static void create(TestDatabase database) {
    database.execute(
        "CREATE TABLE grade (id {AUTO}, name VARCHAR(40))",
        "CREATE TABLE company (id {AUTO}, tenant VARCHAR(20), name VARCHAR(200), star INT)",
        "CREATE TABLE department (id {AUTO}, name VARCHAR(200), co_id INT NOT NULL, FOREIGN KEY"
            + " (co_id) REFERENCES company (id))",
        "CREATE TABLE employee (id {AUTO}, name VARCHAR(200) NOT NULL, pay DECIMAL(30, 10), badge"
            + " BIGINT UNIQUE, note VARCHAR(40), grade_id INT, dept_id INT NOT NULL, FOREIGN KEY"
            + " (dept_id) REFERENCES department (id))",
        "INSERT INTO grade (name) VALUES ('junior'), ('senior')",
        "INSERT INTO company (tenant, name) VALUES ('north', 'Acme'), ('south', 'MegaCorp')",
        "INSERT INTO department (name, co_id) VALUES ('Shoe', 1), ('IT', 1), ('Research', 2)",
        "INSERT INTO employee (name, badge, note, dept_id) VALUES ('Sue', 1, 'private', 1),"
            + " ('Billy', 2, 'private', 1), ('Tomasz', 3, 'private', 3)");
  }

  /** The settings of a service on any free port, with the model of these tables. */
  static Settings settings(TestDatabase database, boolean receipts, String rest) {
    return Settings.parse(
        yaml(database.url(), database, receipts) + rest,
        "service.yaml",
        Path.of(""),
        Map.of(),
        unused -> Metadata.parse(MODEL));
  }

  static String yaml(String dsn, TestDatabase database, boolean receipts) {
    return "database: {dsn: '%s', user: '%s', password: '%s', receipts: %s}\nmodel: model.yaml\nport: 0\n"
        .formatted(dsn, database.user(), database.password(), receipts);
  }
}
