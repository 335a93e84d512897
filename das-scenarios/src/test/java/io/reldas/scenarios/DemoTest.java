package io.reldas.scenarios;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.DasException;
import io.reldas.pdo.Pdo;
import io.reldas.testing.AllEngines;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.BeforeEach;

class DemoTest {
  private final StringWriter story = new StringWriter();

  @BeforeEach
  void giveTheUserTables(TestDatabase database) {
    CompanyRows.create(database, false);
    database.execute("insert into company (name) values ('Mine')");
  }

  @AllEngines
  void tellsTheStoryBesideAUsersTables(TestDatabase database) throws SQLException {
    Demo.run(new Transcript(database)::connect, "demo_", new PrintWriter(story));

    assertThat(story.toString())
        .containsSubsequence(
            "4 inserted",
            "company id=1 name='Acme'",
            "      department id=1 name='Shoe'",
            "'Shoe' -> 'Footwear'",
            "UPDATE",
            "name was 'Acme', ours 'MegaCorp', theirs 'Acme Ltd'",
            "0 inserted, 1 updated",
            "name='Acme Ltd'",
            "name='Susan'");
    assertOnlyTheUsersTables(database);
  }

  @DatabaseTest
  void dropsItsTablesAfterAFailure(TestDatabase database) throws SQLException {
    PrintWriter out =
        at("3. ", () -> database.execute("alter table demo_employee drop column name"));
    assertThatThrownBy(() -> Demo.run(new Transcript(database)::connect, "demo_", out))
        .isInstanceOf(DasException.class);
    assertOnlyTheUsersTables(database);
  }

  @DatabaseTest
  void dropsItsTablesAfterLosingItsConnection(TestDatabase database) throws SQLException {
    Transcript stage = new Transcript(database);
    Deque<Pdo> connections = new ArrayDeque<>(List.of(stage.connect(), stage.connect()));
    PrintWriter out = at("3. ", connections.getFirst()::close);
    assertThatThrownBy(() -> Demo.run(connections::pop, "demo_", out))
        .isInstanceOf(RuntimeException.class);
    assertOnlyTheUsersTables(database);
  }

  @DatabaseTest
  void neverDropsATableThatItDidNotCreate(TestDatabase database) throws SQLException {
    database.execute(
        "create table demo_department (id int)", "insert into demo_department values (5)");
    assertThatThrownBy(
            () -> Demo.run(new Transcript(database)::connect, "demo_", new PrintWriter(story)))
        .hasMessageContaining("exists");
    assertThat(database.rows("select id from demo_department")).containsExactly("5");
    database.execute("drop table demo_department");
    assertOnlyTheUsersTables(database);
  }

  private PrintWriter at(String chapter, Runnable fault) {
    return new PrintWriter(story) {
      @Override
      public void println(String line) {
        if (line.startsWith(chapter)) {
          fault.run();
        }
      }
    };
  }

  private static void assertOnlyTheUsersTables(TestDatabase database) throws SQLException {
    assertThat(CompanyRows.of(database)).isEqualTo("Mine");
    Connection connection = database.connection();
    List<String> tables = new ArrayList<>();
    try (ResultSet found =
        connection
            .getMetaData()
            .getTables(
                connection.getCatalog(), connection.getSchema(), "%", new String[] {"TABLE"})) {
      while (found.next()) {
        tables.add(found.getString("TABLE_NAME").toLowerCase(Locale.ROOT));
      }
    }
    assertThat(tables).containsExactlyInAnyOrder("company", "department", "employee");
  }
}
