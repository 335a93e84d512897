package io.reldas.scenarios;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.pdo.Pdo;
import io.reldas.testing.AllEngines;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;

/** One database serves all the scenarios of a schema, as some engines are slow to create one. */
class ScenariosTest {
  @AllEngines
  void runWithoutForeignKeys(TestDatabase database) throws IOException {
    CompanyRows.create(database, false);
    database.execute("insert into department (co_id) values (999)");
    runAll(database, false);
  }

  @AllEngines
  void runWithForeignKeysEnforced(TestDatabase database) throws IOException {
    CompanyRows.create(database, true);
    for (String column :
        List.of("department (co_id)", "employee (dept_id)", "company (employee_of_the_month)")) {
      assertThatThrownBy(() -> database.execute("insert into " + column + " values (999)"))
          .hasStackTraceContaining("onstraint");
    }
    runAll(database, true);
  }

  private static void runAll(TestDatabase database, boolean reconnects) throws IOException {
    Map<String, List<String>> expected = transcripts();
    SoftAssertions softly = new SoftAssertions();
    for (Scenario scenario : Scenario.all()) {
      CompanyRows.clear(database);
      Transcript transcript = new Transcript(database, reconnects);
      softly
          .assertThatCode(
              () -> {
                for (Scenario step : scenario.fromEmptyTables()) {
                  transcript.lines.clear();
                  step.program().accept(transcript);
                }
              })
          .as(scenario.name())
          .doesNotThrowAnyException();
      softly
          .assertThat(transcript.lines)
          .as(scenario.name())
          .isEqualTo(expected.get(scenario.name()));
    }
    softly.assertAll();
    assertThat(database.rows("select shortname, fullname, street, city from contact, address"))
        .containsExactly("sue|Susan of Footwear|1 Cobbler Lane|York");
  }

  @Test
  void areTheElevenExamplesThe28ScenariosAndContacts() throws IOException {
    assertThat(Scenario.all().stream().map(Scenario::name))
        .hasSize(11 + 28 + 1)
        .containsExactlyElementsOf(transcripts().keySet());
  }

  @Test
  void theArraysAndTheFileDescribeOneModel() {
    assertThat(ManualExamples.newService().metadata()).isEqualTo(Company.metadata());
  }

  @DatabaseTest
  void changesThatCancelOutSendNoStatement(TestDatabase database) {
    CompanyRows.create(database, true);
    database.execute("insert into company (name) values ('Acme')");
    for (String name : List.of("1c-CD", "1c-RU", "1c-RUnull", "1c-RUunsetPrimitive")) {
      assertThat(writesOf(name, database)).as(name).isEmpty();
    }
    assertThat(writesOf("1c-RA", database)).containsExactly("INSERT");
  }

  @DatabaseTest
  void aKeyIsFreedBeforeItIsReused(TestDatabase database) {
    CompanyRows.create(database, true);
    database.execute("insert into company (id, name) values (77, 'Acme')");
    assertThat(writesOf("1c-DCsamePK", database)).containsExactly("DELETE", "INSERT");
    assertThat(database.rows("select id, name from company")).containsExactly("77|Phoenix");
  }

  @DatabaseTest
  void anEmptyTableReadsAsAnEmptyList(TestDatabase database) {
    CompanyRows.create(database, false);
    Transcript transcript = new Transcript(database);
    new ManyCompanies(transcript).read();
    assertThat(transcript.lines).containsExactly("Found [] => empty");
  }

  /** The verbs of the writing statements that reach the JDBC driver. */
  private static List<String> writesOf(String scenario, TestDatabase database) {
    List<String> verbs = new ArrayList<>();
    Connection watched =
        (Connection)
            Proxy.newProxyInstance(
                ScenariosTest.class.getClassLoader(),
                new Class<?>[] {Connection.class},
                (proxy, method, arguments) -> {
                  if (method.getName().equals("prepareStatement")) {
                    Pattern.compile("(?i)\\b(insert(?= into)|update(?= \\S+.* set )|delete(?= ))")
                        .matcher((String) arguments[0])
                        .results()
                        .forEach(verb -> verbs.add(verb.group().toUpperCase(Locale.ROOT)));
                  }
                  return method.invoke(database.connection(), arguments);
                });
    Scenario.named(scenario)
        .orElseThrow()
        .program()
        .accept(
            new Stage() {
              @Override
              public Pdo connect() {
                return Pdo.wrap(watched);
              }

              @Override
              public void say(String text) {}
            });
    return verbs;
  }

  private static Map<String, List<String>> transcripts() throws IOException {
    try (InputStream in = ScenariosTest.class.getResourceAsStream("transcripts.txt")) {
      Map<String, List<String>> byName = new LinkedHashMap<>();
      Stream.of(new String(in.readAllBytes(), UTF_8).split("\n\n", -1))
          .skip(1)
          .map(block -> block.lines().toList())
          .forEach(lines -> byName.put(lines.get(0), lines.subList(1, lines.size())));
      return byName;
    }
  }
}
