package io.reldas.metadata;

import static io.reldas.metadata.Models.problems;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValidationTest {
  private static final String PARENT = "{name: parent, columns: [id, name], PK: id}";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          text                                                | table 2: expected a map
          {columns: [a], PK: a}                               | table 2: "name" is missing
          {name: [t], columns: [a], PK: a}                    | table 2, name: expected a name, found a list
          {name: t, columns: a, PK: a}                        | table "t", columns: expected a list
          {name: t, columns: [], PK: a}                       | table "t", columns: the list is empty
          {name: t, columns: [a, null], PK: a}                | table "t", column 2: expected a name
          {name: t, columns: [a, a], PK: a}                   | table "t": column "a" is listed twice
          {name: t, columns: [a]}                             | table "t": "PK" is missing
          {name: t, columns: [a], PK: {a: b}}                 | table "t", PK: expected a name, found a map
          {name: t, columns: [code], PK: cdoe}                | PK: unknown column "cdoe"; did you mean "code"?
          {name: t, columns: [a], PK: [a, A]}                 | PK: column "A" is listed twice
          {name: t, columns: [ab, AB], PK: Ab}                | "Ab" could be any of [ab, AB]
          {name: t, columns: [a], PK: a, pk: a}               | table "t": "PK" is given twice
          {name: t, columns: [a], PK: a, PK: a}               | line 1, column 86: "PK" is given twice
          {name: t, columns: [a], PK: a, shema: s}            | unknown key "shema"; did you mean "schema"?
          {name: t, columns: [{name: a, type: txet}], PK: a}  | column "a": unknown type "txet"; did you mean "text"?
          {name: t, columns: [{name: a, readOnly: 2}], PK: a} | readOnly: expected true or false
          {name: t, columns: [a, {name: b, as: a}], PK: a}    | both the property "a"; rename one with "as"
          {name: t, columns: [a], PK: a, check: some}         | check: expected all, changed, none
          {name: t, columns: [a], PK: a, check: [b]}          | check: unknown column "b"
          {name: t, columns: [a], PK: a, check: {version: a}} | cannot be part of the primary key
          {name: t, columns: [a], PK: a, FK: a}               | table "t", FK 1: expected a map
          {name: t, columns: [a], PK: a, FK: {to: t}}         | FK 1: "from" is missing
          {name: t, columns: [a], PK: a, FK: {from: a}}       | FK 1: "to" is missing
          {name: t, columns: [a], PK: a, FK: {from: b, to: t}}         | FK 1, from: unknown column "b"
          {name: t, columns: [a], PK: a, FK: {from: a, to: parnet}}    | to: unknown table "parnet"; did you mean "parent"?
          {name: t, columns: [a], PK: a, FK: {from: a, to: t, by: x}}  | FK 1: unknown key "by"
          {name: t, columns: [a, b], PK: a, FK: {from: [a, b], to: t}} | give one column for each
          {name: parent, columns: [a], PK: a}                 | the table is listed twice
          {name: parent, schema: s, columns: [a], PK: a}      | table "s.parent": another table has the type name
          """)
  void oneMistakeInATableIsOneProblem(String table, String expected) {
    assertThat(problems("tables: [" + PARENT + ", " + table + "]"))
        .singleElement()
        .asString()
        .contains(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {child: b}                                   | containment 1: "parent" is missing
          {parent: [a], child: b}                      | containment 1, parent: expected a name
          {parent: a}                                  | containment 1: "child" is missing
          {parent: a, child: {}}                       | containment 1, child: expected a name
          {parent: a, child: b, many: no}              | unknown key "many"
          {parent: x, child: b}                        | containment "x>b", parent: unknown table "x"
          {parent: a, child: x}                        | containment "a>x", child: unknown table "x"
          {parent: c, child: a}                        | table "a" has no FK to table "c"
          {parent: a, child: c}                        | several keys fit: [[a1] -> a, [a2] -> a]
          {parent: a, child: c, via: b}                | has no FK to table "a" from [b]
          {parent: a, child: c, via: [a1, a1]}         | via: column "a1" is listed twice
          {parent: a, child: b, as: id}                | rename one with "as"
          {parent: a, child: b}, {parent: b, child: a} | contain each other in a cycle: b, a
          {parent: b, child: c}, {parent: a, child: c, via: a1}       | "c" is already contained by table "b"
          {parent: c, child: c}, {parent: c, child: c, as: again}     | "c" is already contained by table "c"
          """)
  void oneMistakeInAContainmentIsOneProblem(String containments, String expected) {
    String text =
        """
        tables:
          - {name: a, columns: [id, best], PK: id, FK: {from: best, to: b}}
          - {name: b, columns: [id, up], PK: id, FK: {from: up, to: a}}
          - name: c
            columns: [id, a1, a2, b, up]
            PK: id
            FK: [{from: a1, to: a}, {from: a2, to: a}, {from: b, to: b}, {from: up, to: c}]
        containment: [%s]
        """;
    assertThat(problems(text.formatted(containments)))
        .singleElement()
        .asString()
        .contains(expected);
  }

  @Test
  void mistakesOfShapeAndOfNamesComeTogether() throws IOException {
    String text =
        Files.readString(Models.COMPANY)
            .replace("root: company", "root: compnay\nrot: x")
            .replace("from: co_id", "from: coid");
    assertThat(problems(text))
        .containsExactly(
            "top level: unknown key \"rot\"; did you mean \"root\"?",
            "table \"department\", FK 1, from: unknown column \"coid\"; did you mean \"co_id\"?",
            "root: unknown table \"compnay\"; did you mean \"company\"?");
  }

  @Test
  void aFaultyContainmentDoesNotMakeItsKeyClash() {
    String canonical = Metadata.parse(Models.SHOP).toYaml();
    assertThat(problems(canonical.replace("child: order line", "child: order lime")))
        .singleElement()
        .asString()
        .contains("did you mean \"order line\"");
  }

  @Test
  void whatPastingLeavesBehindIsNamed() {
    assertThat(problems("```yaml\nroot: a\n```"))
        .singleElement()
        .asString()
        .contains("remove the ```");
    assertThat(problems("root:\u00A0a\ntables: []"))
        .singleElement()
        .asString()
        .contains("line 1 has a no-break space");
    assertThat(problems("root: par\u200Bent\ntables: [" + PARENT + "]"))
        .singleElement()
        .asString()
        .contains("par<U+200B>ent");
    assertThat(problems("root: ｐａｒｅｎｔ\ntables: [" + PARENT + "]"))
        .singleElement()
        .asString()
        .contains("did you mean \"parent\"");
  }

  @Test
  void arraysMustBeComplete() {
    assertThatThrownBy(() -> Metadata.of(null, null, null))
        .isInstanceOf(MetadataException.class)
        .hasMessageContaining("tables: expected a list");
    assertThatThrownBy(() -> Metadata.of(List.of(), null, null))
        .hasMessageContaining("the list is empty");
    assertThatThrownBy(() -> Metadata.of(List.of(Map.of("name", "t", "PK", "a")), null, null))
        .hasMessageContaining("\"columns\" is missing");
    assertThatThrownBy(
            () ->
                Metadata.of(
                    List.of(Map.of("name", 7, "columns", new int[] {1}, "PK", "a")), null, null))
        .hasMessageContaining("name: expected a name, found the value 7")
        .hasMessageContaining("column 1: expected a name");
  }

  @Test
  void brokenTextIsPlacedByLine() {
    assertThat(problems("root: a\ntables: [\n"))
        .singleElement()
        .asString()
        .startsWith("line 3")
        .contains("not valid YAML");
    assertThat(problems("{\"root\": \"a\",\n\"root\": \"b\"}"))
        .singleElement()
        .asString()
        .startsWith("line 2")
        .contains("Duplicate");
    assertThat(problems("{\"root\": \"a\"} {}"))
        .singleElement()
        .asString()
        .contains("not valid JSON");
    assertThat(problems("root: a\n---\nroot: b"))
        .singleElement()
        .asString()
        .contains("single document");
    assertThat(problems("root: \"\\UFFFFFFFF\""))
        .singleElement()
        .asString()
        .contains("not valid YAML");
    assertThat(problems("# only a comment")).singleElement().asString().contains("found nothing");
  }

  @Test
  void documentsThatExplodeAreRefused() {
    StringBuilder bomb = new StringBuilder("a0: &a0 [x, x]\n");
    for (int i = 1; i < 12; i++) {
      bomb.append("a" + i + ": &a" + i + " [" + ("*a" + (i - 1) + ",").repeat(9) + "]\n");
    }
    assertThat(problems(bomb.toString())).singleElement().asString().contains("aliases expanded");
    String repeated = "root: &a " + "x".repeat(50_000) + "\ntables: [" + "*a,".repeat(1000) + "]";
    assertThat(problems(repeated)).singleElement().asString().contains("aliases expanded");
    assertThat(problems("\nroot: " + "x".repeat(200_000)))
        .singleElement()
        .asString()
        .startsWith("line 2")
        .contains("at most");
    assertThat(
            problems(
                "<e:EPackage xmlns:e='http://www.eclipse.org/emf/2002/Ecore'>"
                    + "<eSubpackages>".repeat(100)))
        .singleElement()
        .asString()
        .contains("depth");
    assertThat(problems("tables: &self [*self]"))
        .singleElement()
        .asString()
        .contains("aliases expanded");
    assertThat(problems("tables: " + "[".repeat(50_000)))
        .singleElement()
        .asString()
        .containsIgnoringCase("nesting depth");
    assertThat(problems("{\"tables\": " + "[".repeat(100_000)))
        .singleElement()
        .asString()
        .containsIgnoringCase("nesting depth");
  }
}
