package io.reldas.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.pdo.Pdo;
import io.reldas.scenarios.Company;
import io.reldas.testing.TestDatabase;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A small company in a database, and a graph file of it. */
final class Acme {
  static final Path MODEL = Path.of("../config/company.yaml");
  static final String JOIN =
      "select c.id, c.name, c.employee_of_the_month, d.id, d.name, d.location, d.number, e.id,"
          + " e.name from company c left join department d on d.co_id = c.id left join employee e"
          + " on e.dept_id = d.id order by d.id, e.id";

  final TestDatabase database;
  final Path file;

  Acme(TestDatabase database, Path folder) {
    this.database = database;
    this.file = folder.resolve("acme.json");
    try (Pdo pdo = Pdo.wrap(database.connection())) {
      Company.createTables(pdo, true);
    }
    database.execute(
        "insert into company (name) values ('Acme')",
        "insert into department (name, location, number, co_id) values ('Shoe', 'North', 10, 1)",
        "insert into department (name, location, number, co_id) values ('IT', 'South', 20, 1)",
        "insert into employee (name, dept_id) values ('Sue', 1)",
        "update company set employee_of_the_month = 1");
    query();
  }

  void query() {
    Run.on(database, "query", "--model", MODEL, "--sql", JOIN, "--force", "-o", file).gives(0);
  }

  Run das(String command, Object... options) {
    return Run.on(database, Stream.concat(Stream.of(command, file), Stream.of(options)).toArray());
  }

  void edit(String old, String replacement) {
    assertThat(text()).contains(old);
    try {
      Files.writeString(file, text().replace(old, replacement));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void hireAnnIntoIt() {
    edit("\"employee\": []", "\"employee\": [{\"name\": \"Ann\"}]");
  }

  String text() {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  List<String> departments() {
    return database.rows("select name, location, number from department order by id");
  }
}
