package io.reldas.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.DasException;
import io.reldas.testing.DatabaseTest;
import java.util.List;

/** A view's parameters are those that the engine's own syntax makes placeholders. */
class PlaceholdersTest extends ServiceFixture {
  private static String view(String... statements) {
    return "views:\n  v:\n    params: {firm: int}\n    sql:\n      - |\n        "
        + String.join("\n      - |\n        ", statements)
        + "\n";
  }

  @DatabaseTest
  void aMentionThatIsNoPlaceholderStopsTheStart() {
    String ofThisEngine =
        switch (database.engine()) {
          case MARIADB, MYSQL -> "# id = :firm";
          case SQLITE -> "AS [:firm]";
          default -> "WHERE name <> $$ :firm $$";
        };
    for (String rest :
        List.of("-- id = :firm", "/* id = :firm */", "WHERE name <> ' :firm'", ofThisEngine)) {
      assertThatThrownBy(() -> serve(view("SELECT id, name FROM company " + rest)))
          .isInstanceOf(DasException.class)
          .hasMessageContainingAll("views.v", "the SQL has no :firm");
    }
  }

  @DatabaseTest
  void aStatementIsGivenOnlyTheValuesThatItTakes() {
    Client client =
        serve(
            view(
                "SELECT id, name FROM company WHERE id = :firm",
                "SELECT id, name FROM company WHERE id = 0 -- not :firm"));
    assertThat(client.get("/views/v?firm=1").ok().at("/company/0/name")).isEqualTo("Acme");
  }
}
