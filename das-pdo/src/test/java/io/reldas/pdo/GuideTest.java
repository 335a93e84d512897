package io.reldas.pdo;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The example at the top of docs/pdo.md. */
class GuideTest {
  record Fruit(int id, String name) {}

  @Test
  void theFirstExampleRuns() {
    try (Pdo pdo = Pdo.connect("sqlite::memory:")) {
      pdo.exec("CREATE TABLE fruit (id INTEGER PRIMARY KEY, name TEXT)");
      PdoStatement insert = pdo.prepare("INSERT INTO fruit (name) VALUES (?)");
      pdo.transaction(in -> insert.execute(List.of("apple")) && insert.execute(List.of("fig")));

      PdoStatement select = pdo.prepare("SELECT * FROM fruit WHERE id IN (:ids)");
      select.execute(Map.of("ids", List.of(1, 2)));
      List<Fruit> fruit = select.fetchAll(FetchMode.object(Fruit.class));

      assertThat(fruit).containsExactly(new Fruit(1, "apple"), new Fruit(2, "fig"));
    }
  }
}
