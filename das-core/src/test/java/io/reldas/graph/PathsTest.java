package io.reldas.graph;

import static io.reldas.graph.Graphs.company;
import static io.reldas.graph.Graphs.empty;
import static io.reldas.graph.Graphs.names;
import static io.reldas.graph.Graphs.refused;
import static io.reldas.graph.Graphs.stored;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.DasException;
import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.PathParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PathsTest {
  private final Graph graph = company();
  private final DataObject acme = graph.root.getDataObject("company.0");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          department[1]/name                                    | Shoe
          department.1/name                                     | IT
          department[name='IT']/employee.0/name                 | Billy
          department[ name = "Shoe" ]/employee[id=101.0]/name   | Tom
          department[name=IT]/../NAME                           | Acme
          employee_of_the_month/../name                         | Shoe
          `#/company[employee_of_the_month=null]/name`          | Mega
          /company[employee_of_the_month=100]/name              | Acme
          employee_of_the_month                                 | 100
          """)
  void leadsToAValue(String path, String value) {
    assertThat(acme.isSet(path)).isTrue();
    assertThat(acme.getString(path)).isEqualTo(value);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "department[3]",
        "department.2/name",
        "department[name=None]",
        "department[id=x]",
        "../..",
        "/company.1/employee_of_the_month/name"
      })
  void leadsNowhere(String path) {
    assertThat(acme.isSet(path)).isFalse();
    refused(() -> acme.get(path), "leads nowhere");
    refused(() -> acme.set(path, "x"), "leads nowhere");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                       | a property name
          department[0]            | counted from 1
          department[1             | needs ']'
          department[name='IT]     | a closing '
          department.0//name       | character 14
          department[1]x           | '/' or the end
          departmnet.0             | did you mean 'department'
          department/name          | is a list
          name/name                | is a column
          name[1]                  | not a containment
          department[employee=1]   | compares a column
          """)
  void isMalformed(String path, String problem) {
    refused(() -> acme.isSet(path), problem);
  }

  @Test
  void aValueMayHoldAnyCharacter() {
    acme.set("department.1/name", "R&D/['é']");
    assertThat(acme.getInt("department[name='R&D/[''é'']']/id")).isEqualTo(11);
  }

  @Test
  void aWholeNameGoesBeforeAPath() {
    DataObject odd =
        stored(
            empty("tables: [{name: t, columns: [a/b, c.0], PK: a/b}]").root,
            "t",
            "a/b",
            1,
            "c.0",
            2);
    assertThat(odd.get("a/b")).isEqualTo(1);
    assertThat(odd.get("../t.0/c.0")).isEqualTo(2);
  }

  @Test
  void settingOrUnsettingAnElementEditsItsList() {
    acme.set("department.1/employee.0", acme.get("department.0/employee.1"));
    assertThat(names(acme.getList("department.1/employee"))).containsExactly("Tom");
    acme.unset("department[name=IT]");
    assertThat(names(acme.getList("department"))).containsExactly("Shoe");
  }

  @Test
  void hugePathsGetShortErrors() {
    refused(() -> acme.get(null), "not null");
    refused(() -> acme.get("x".repeat(PathParser.MAX_LENGTH + 1)), "at most");
    assertThatThrownBy(() -> acme.get("x".repeat(PathParser.MAX_LENGTH)))
        .isInstanceOf(DasException.class)
        .message()
        .hasSizeLessThan(300);
  }
}
