package io.reldas.core.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RepeatableTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * FROM t",
        "\n select t.id FROM t JOIN u USING (id) WHERE (a = ? OR b IN (:list)) AND NOT (c) ;\n",
        "SELECT id, (SELECT COUNT(*) FROM u) AS n FROM t WHERE lower(name) = ? FOR UPDATE"
      })
  void takesAPlainSelect(String sql) {
    assertThat(Repeatable.sql(sql)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "INSERT INTO t DEFAULT VALUES RETURNING *",
        "WITH gone AS (DELETE FROM t RETURNING *) SELECT * FROM gone",
        "SELECT * INTO u FROM t",
        "SELECT * FROM t; DELETE FROM t",
        "SELECT nextval('s') AS id",
        "SELECT * FROM claim \n (1)",
        "SELECT * FROM claim/* the jobs */(1)",
        "SELECT * FROM claim -- the jobs\n(1)",
        "SELECT * FROM \"count\"(1)",
        "SELECT * FROM jobs.count(1)",
        "SELECT * FROM jobs . count(1)",
        "SELECT * FROM zählen_in(1)",
        "SELECT * FROM éin(1)",
        "SELECT {fn claim}"
      })
  void doubtsAllElse(String sql) {
    assertThat(Repeatable.sql(sql)).isFalse();
  }

  @Test
  void doubtsAValueThatBindingMayUseUp() {
    assertThat(Repeatable.value(Arrays.asList(1, null, "a", List.of(LocalDate.EPOCH)))).isTrue();
    assertThat(Repeatable.value(Map.of("a", List.of(new StringReader(""))))).isFalse();
    assertThat(Repeatable.value(List.of(Optional.of(new StringReader(""))))).isFalse();
  }
}
