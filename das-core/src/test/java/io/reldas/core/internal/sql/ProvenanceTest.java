package io.reldas.core.internal.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.metadata.ValueType;
import io.reldas.metadata.internal.catalog.SqlType;
import io.reldas.metadata.internal.catalog.TableFacts;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import io.reldas.metadata.internal.catalog.TableFacts.Generation;
import io.reldas.metadata.internal.catalog.TableName;
import io.reldas.pdo.driver.Syntax;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The reader of SQL, over the tables {@code d(id, name)} and {@code e(id, name, d_id)}. */
class ProvenanceTest {
  private static final Set<Syntax> MYSQL =
      Set.of(
          Syntax.HASH_COMMENTS,
          Syntax.BACKTICKS,
          Syntax.DOUBLE_QUOTED_STRINGS,
          Syntax.BACKSLASH_ESCAPES);

  private static final Tables TABLES =
      new Tables() {
        @Override
        public Optional<TableFacts> describe(String schema, String name) {
          return Optional.ofNullable(
                  Map.of("d", List.of("id", "name"), "e", List.of("id", "name", "d_id")).get(name))
              .map(columns -> table(name, columns));
        }

        @Override
        public String fold(String name) {
          return name.toLowerCase(Locale.ROOT);
        }

        @Override
        public boolean listsRightSideFirst() {
          return false;
        }
      };

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          SELECT * FROM d                                                        | id name      | d.id d.name
          select X.ID as name, `x`.name id /* , 1 */ from E x -- , d             | name id      | x.id x.name
          SELECT DISTINCT ON (id) d_id, 'a\\', b' AS name FROM e                 | d_id name    | e.d_id ?
          SELECT d.*, e.name FROM e d JOIN d e ON true                           | id name d_id name | d.id d.name d.d_id e.name
          SELECT id + 0 AS id, name IS DISTINCT FROM 'x' AS name, d_id FROM e    | id name d_id | ? ? e.d_id
          SELECT b, a FROM (SELECT id, name FROM d) x(b, a)                      | b a          | d.id d.name
          SELECT * FROM (SELECT id ISNULL, name FROM d) x                        | isnull name  | ? d.name
          WITH x AS (SELECT name AS id FROM d), y AS (TABLE x) SELECT id FROM y  | id           | d.name
          WITH d AS (SELECT * FROM e) SELECT id FROM d                           | id           | ?
          SELECT id, name FROM d UNION SELECT id, 'x' FROM d                     | id name      | d.id ?
          SELECT id FROM d UNION SELECT id FROM e                                | id           | ?
          (SELECT id FROM d) EXCEPT SELECT id FROM e ORDER BY 1                  | id           | d.id
          SELECT e.id, f.*, e.name FROM e, unnest(?) f                           | id a b name  | e.id ? ? e.name
          SELECT * FROM e USE INDEX (i) JOIN d USING (id)                        | id name d_id name | e.id e.name e.d_id d.name
          SELECT * FROM e                                                        | id name      | e.id e.name
          SELECT id, name FROM d GROUP BY id, name WITH ROLLUP                   | id name      | ? ?
          SELECT id FROM d FOR SYSTEM_TIME ALL                                   | id           | ?
          SELECT id /*! + 1 */ AS id FROM d                                      | id           | ?
          SELECT id FROM (d                                                      | id           | ?
          CALL p()                                                               | id           | ?
          """)
  void aColumnIsTracedToItsTableOrIsUnknown(String sql, String labels, String expected) {
    assertThat(read(sql).outputs(List.of(labels.split(" "))))
        .map(output -> Objects.toString(output.field(), "?"))
        .containsExactly(expected.split(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          d JOIN e ON d_id = d.id                                                  | true
          d, e WHERE (d.id = e.d_id AND e.id > 0) ORDER BY 1                       | true
          e LEFT JOIN d ON LEFT(d.name, 1) = 'x' AND d.id = e.d_id                 | true
          d FULL JOIN e ON e.d_id = d.id                                           | true
          d JOIN d x ON x.id = d.id LEFT JOIN e ON e.d_id = x.id                   | true
          d LEFT JOIN LATERAL (SELECT * FROM e WHERE d_id = d.id LIMIT 2) e ON true | true
          d JOIN e ON e.id = d.id ORDER BY e.d_id = d.id                           | false
          d JOIN e ON e.d_id = d.id OR e.id = 1                                    | false
          d, e WHERE e.d_id = d.id AND offset > 1 OR e.id = 1                      | false
          d JOIN e ON NOT e.d_id = d.id                                            | false
          d JOIN e ON e.d_id = d.id + 1                                            | false
          d JOIN e ON e.id BETWEEN 0 AND e.d_id = d.id                             | false
          d JOIN e ON CASE WHEN true AND e.d_id = d.id AND true THEN 1 ELSE 1 END  | false
          d JOIN e ON (SELECT true AND e.d_id = d.id)                              | false
          d JOIN e ON true LEFT JOIN d x ON e.d_id = d.id                          | false
          d JOIN e ON true LEFT JOIN d x ON x.id = d.id AND x.id = e.d_id          | false
          """)
  void onlyAConditionThatMustHoldProvesAJoin(String from, boolean proven) {
    Provenance query = read("SELECT d.id, e.d_id FROM " + from);
    List<Output> outputs = query.outputs(List.of("id", "d_id"));
    assertThat(query.areEqual(outputs.get(0).field(), outputs.get(1).field())).isEqualTo(proven);
  }

  @Test
  void textThatWouldTakeTooLongIsUnknown() {
    String deep = "SELECT id FROM (".repeat(5_000) + "SELECT id FROM d" + ") x".repeat(5_000);
    String doubling =
        IntStream.range(1, 40)
            .mapToObj(i -> ", c%d AS (SELECT a.id FROM c%d a, c%2$d b)".formatted(i, i - 1))
            .collect(
                Collectors.joining("", "WITH c0 AS (SELECT id FROM d)", " SELECT id FROM c39"));
    assertThat(read(deep).hasUnknownSource()).isTrue();
    assertThat(read(doubling).hasUnknownSource()).isTrue();
  }

  @Test
  void noScrambledTextMakesItFail() {
    List<String> words =
        List.of(
            "SELECT * FROM d e WITH AS ( ) ( ) , . id e.id = JOIN LEFT NATURAL USING ON WHERE UNION CASE END 'x' ` \" ? ONLY LATERAL ; TOP 1"
                .split(" "));
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      String sql =
          random
              .ints(random.nextInt(14), 0, words.size())
              .mapToObj(words::get)
              .collect(Collectors.joining(" ", i % 2 == 0 ? "SELECT " : "SELECT * FROM ", ""));
      assertThat(read(sql).outputs(List.of("id", "name"))).as(sql).hasSize(2);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          SELECT REPLACE(name, 'DELETE', '') FROM d FOR UPDATE; | true  | false
          WITH x AS (DELETE FROM d RETURNING *) SELECT * FROM x | false | false
          SELECT * INTO x FROM d                                | false | false
          SELECT 1 FROM d; SELECT 2 FROM d                      | false | false
          UPDATE d SET name = 'RETURNING'; DROP TABLE d         | false | true
          UPDATE d SET name = '' RETURNING id                   | false | false
          """)
  void statementsAreToldApartByTheirKeywords(String sql, boolean plain, boolean noRows) {
    Statements statements = new Statements(sql, MYSQL);
    assertThat(List.of(statements.isPlainQuery(), statements.giveNoRows()))
        .containsExactly(plain, noRows);
  }

  private static Provenance read(String sql) {
    return Provenance.of(new Statements(sql, MYSQL), TABLES);
  }

  private static TableFacts table(String name, List<String> columns) {
    SqlType type = new SqlType(java.sql.Types.INTEGER, "int", 10, 0, ValueType.INT);
    TableName own = new TableName(null, name);
    return new TableFacts(
        own,
        own,
        columns.stream()
            .map(
                column ->
                    new ColumnFacts(column, type, null, null, true, false, Generation.NONE, true))
            .toList(),
        List.of("id"),
        List.of(),
        List.of(),
        false,
        false,
        true,
        false,
        false,
        new TableFacts.Access(true, false, true));
  }
}
