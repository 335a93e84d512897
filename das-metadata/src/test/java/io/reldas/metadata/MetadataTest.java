package io.reldas.metadata;

import static io.reldas.metadata.Models.features;
import static io.reldas.metadata.Models.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.DasException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class MetadataTest {
  private final Metadata company = Metadata.read(Models.COMPANY);

  /** Stored graphs hold this text, so it must never stop parsing to the same model. */
  @Test
  void theStoredFormIsFixed() {
    String stored =
        """
        {"root":"Order","tables":[{"name":"orders","schema":"s","as":"Order","columns":["a",\
        {"name":"b","type":"int"},{"name":"v","as":"rev","readOnly":true}],"PK":["a","b"],\
        "check":{"version":"v"}},{"name":"line","columns":["id","a","b"],"PK":"id",\
        "FK":[{"from":["a","b"],"to":"Order","as":"Order"}],"check":"none"}],\
        "containment":[{"parent":"Order","child":"line","via":["a","b"],"as":"only","single":true}]}\
        """;
    Metadata built =
        Metadata.builder()
            .root("orders")
            .table(
                "orders",
                t ->
                    t.schema("s")
                        .as("Order")
                        .columns("a")
                        .column("b", ValueType.INT)
                        .column("v", c -> c.as("rev").readOnly())
                        .primaryKey("A", "B")
                        .check(Check.Kind.VERSION, "v"))
            .table(
                "line",
                t ->
                    t.columns("id", "a", "b")
                        .primaryKey("id")
                        .foreignKey(List.of("a", "b"), "s.orders", null)
                        .check(Check.Kind.NONE))
            .containment("order", "LINE", c -> c.via("b").as("only").single())
            .build();
    assertThat(built.toJson()).isEqualTo(stored);
    assertThat(Metadata.parse(stored))
        .isEqualTo(built)
        .hasSameHashCodeAs(built)
        .isNotEqualTo(company);
  }

  @Test
  void arraysAndTheBuilderGiveTheModelOfTheFile() {
    Metadata arrays =
        Metadata.of(
            List.of(
                Map.of(
                    "name",
                    "company",
                    "columns",
                    new String[] {"id", "name", "employee_of_the_month"},
                    "PK",
                    "id",
                    "FK",
                    Map.of("from", "employee_of_the_month", "to", "employee")),
                Map.of(
                    "name",
                    "department",
                    "columns",
                    List.of("id", "name", "location", "number", "co_id"),
                    "pk",
                    "id",
                    "fk",
                    Map.of("from", "co_id", "to", "company")),
                Map.of(
                    "name",
                    "employee",
                    "columns",
                    List.of("id", "name", "SN", "manager", "dept_id"),
                    "PK",
                    new Object[] {"id"},
                    "FK",
                    Map.of("from", "dept_id", "to", "department"))),
            "company",
            List.of(
                Map.of("parent", "company", "child", "department"),
                Map.of("parent", "department", "child", "employee")));
    Metadata built =
        Metadata.builder()
            .root("company")
            .table(
                "company",
                t ->
                    t.columns("id", "name", "employee_of_the_month")
                        .primaryKey("id")
                        .foreignKey("employee_of_the_month", "employee"))
            .table(
                "department",
                t ->
                    t.columns("id", "name", "location", "number", "co_id")
                        .primaryKey("id")
                        .foreignKey("co_id", "company"))
            .table(
                "employee",
                t ->
                    t.columns("id", "name", "SN", "manager", "dept_id")
                        .primaryKey("id")
                        .foreignKey("dept_id", "department"))
            .containment("company", "department")
            .containment("department", "employee")
            .build();
    assertThat(List.of(arrays, built)).containsOnly(company);
    assertThat(features(table(company, "department").eClass()))
        .containsExactly("id", "name", "location", "number", "employee");
  }

  @Test
  void theManualsExamplesParse() throws IOException {
    String page = Files.readString(Path.of("..", "docs", "metadata.md"));
    assertThat(
            Pattern.compile("(?s)```yaml(.*?)```")
                .matcher(page)
                .results()
                .map(block -> Metadata.parse(block.group(1)).isComplete()))
        .containsExactly(true, false);
  }

  @Test
  void sqlSpellingsNameTypes() {
    Metadata shop = Metadata.parse(Models.SHOP);
    assertThat(table(shop, "Order").columns())
        .extracting(Column::type)
        .containsExactly(
            ValueType.STRING,
            ValueType.INT,
            ValueType.DECIMAL,
            ValueType.TIMESTAMP_TZ,
            ValueType.LONG);
    assertThat(table(shop, "category").columns())
        .extracting(Column::type)
        .containsExactly(ValueType.UUID, ValueType.ANY, ValueType.ARRAY, ValueType.DATE);
  }

  @Test
  void yamlKeepsNamesAsTheyWereWritten() {
    Metadata metadata =
        Metadata.parse(
            """
            tables:
              - &first {name: on, columns: &shared [no, 010, 1e3, 2024-01-01, "null", True], PK: no}
              - {<<: *first, name: off}
              - {name: y, columns: *shared, PK: 010}
            """);
    assertThat(metadata.tables()).extracting(Table::name).containsExactly("on", "off", "y");
    assertThat(metadata.tables())
        .allSatisfy(
            table ->
                assertThat(features(table.eClass()))
                    .containsExactly("no", "010", "1e3", "2024-01-01", "null", "True"));
  }

  @Test
  void incompleteMetadataIsKeptButHasNoModel() {
    for (String text :
        List.of(
            "root: a",
            "{}",
            "tables: [{name: v, PK: id}]",
            "{allTables: yes, tables: [{name: t, columns: [a], PK: a}]}")) {
      Metadata incomplete = Metadata.parse(text);
      assertThat(incomplete.isComplete()).isFalse();
      assertThat(Metadata.parse(incomplete.toJson()))
          .isEqualTo(incomplete)
          .isEqualTo(Metadata.parse(incomplete.toYaml()));
      assertThatThrownBy(incomplete::tables)
          .isInstanceOf(DasException.class)
          .hasMessageContaining("incomplete");
      assertThatThrownBy(incomplete::ePackage).hasMessageContaining("resolve");
    }
  }

  @Test
  void aLongChainOfContainmentsNeedsNoStack() {
    int length = 10_000;
    MetadataBuilder chain = Metadata.builder();
    for (int i = 0; i < length; i++) {
      String above = "t" + Math.floorMod(i - 1, length);
      chain.table("t" + i, t -> t.columns("id", "up").primaryKey("id").foreignKey("up", above));
      if (i > 0) {
        chain.containment(above, "t" + i);
      }
    }
    assertThat(features(chain.build().rootClass())).containsExactly("t0");
    assertThatThrownBy(chain.containment("t" + (length - 1), "t0")::build)
        .hasMessageContaining("cycle");
  }

  @Test
  void randomModelsSurviveEveryFormat() {
    Random random = new Random(1);
    for (int run = 0; run < 200; run++) {
      Metadata metadata = randomModel(random);
      assertThat(Metadata.parse(metadata.toJson())).isEqualTo(metadata);
      assertThat(Metadata.parse(metadata.toYaml())).isEqualTo(metadata);
      assertThat(Metadata.fromEPackage(metadata.ePackage())).isEqualTo(metadata);
      assertThat(Metadata.parse(metadata.toEcore())).isEqualTo(metadata);
    }
  }

  private static Metadata randomModel(Random random) {
    List<String> names =
        new ArrayList<>(
            List.of(
                "id",
                "ID",
                "no",
                "null",
                "~",
                "a b",
                " a",
                "a.b",
                "a/b",
                "#",
                "<<",
                "a\"b'",
                "x: y",
                "[1]",
                "%20",
                "1",
                "_",
                "é",
                "\uD83D\uDE00",
                "a\nb",
                "&<",
                "DataGraphRoot",
                "*",
                "\t"));
    Collections.shuffle(names, random);
    List<String> tables = List.copyOf(names.subList(0, 1 + random.nextInt(5)));
    List<String> others = names.subList(tables.size(), names.size());
    MetadataBuilder builder = Metadata.builder().root(tables.get(random.nextInt(tables.size())));
    for (int i = 0; i < tables.size(); i++) {
      Collections.shuffle(others, random);
      String parent = tables.get(random.nextInt(i + 1));
      builder.table(
          tables.get(i),
          t -> {
            for (String name : others.subList(0, 6)) {
              t.column(
                  name,
                  c -> {
                    c.type(ValueType.values()[random.nextInt(ValueType.values().length)]);
                    if (random.nextInt(4) == 0) {
                      c.readOnly();
                    }
                  });
            }
            t.primaryKey(others.get(0), others.get(1))
                .foreignKey(
                    List.of(others.get(4), others.get(5)),
                    tables.get(random.nextInt(tables.size())),
                    random.nextBoolean() ? null : others.get(6))
                .foreignKey(List.of(others.get(2), others.get(0)), parent, null)
                .check(Check.Kind.COLUMNS, others.get(3));
          });
      if (random.nextBoolean()) {
        builder.containment(parent, tables.get(i), c -> c.via(others.get(2)));
      }
    }
    return builder.build();
  }
}
