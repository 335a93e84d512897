package io.reldas.pdo;

import static io.reldas.pdo.PdoAssertions.assertState;
import static io.reldas.pdo.PdoAssertions.open;
import static io.reldas.testing.Engine.DERBY;
import static io.reldas.testing.Engine.FIREBIRD;
import static io.reldas.testing.Engine.H2;
import static io.reldas.testing.Engine.MARIADB;
import static io.reldas.testing.Engine.MYSQL;
import static io.reldas.testing.Engine.POSTGRESQL;
import static io.reldas.testing.Engine.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

class FetchTest {
  enum Colour {
    RED,
    GREEN
  }

  record Fruit(int id, String name, Colour colour, BigDecimal unitPrice, LocalDate picked) {}

  record Label(String name) {}

  static class Bean {
    private long id;
    private String label;
    final Map<String, Object> others = new HashMap<>();

    public void setName(String name) {
      label = name.toUpperCase(Locale.ROOT);
    }

    public void set(String column, Object value) {
      others.put(column.toLowerCase(Locale.ROOT), value);
    }
  }

  static class Bare {}

  private Pdo pdo;

  @BeforeEach
  void fill(TestDatabase db) {
    db.execute(
        "CREATE TABLE fruit (id INT, name VARCHAR(20), colour VARCHAR(9), unit_price DECIMAL(6, 2),"
            + " picked DATE)",
        "INSERT INTO fruit VALUES (1, 'apple', 'RED', 1.25, '2024-02-29')",
        "INSERT INTO fruit VALUES (2, 'pear', NULL, 2.75, NULL)");
    pdo = open(db);
  }

  @AfterEach
  void close() {
    pdo.close();
  }

  private PdoStatement select(String columns) {
    return pdo.query("SELECT " + columns + " FROM fruit ORDER BY id");
  }

  @DatabaseTest({H2, SQLITE, POSTGRESQL, MARIADB, MYSQL, DERBY, FIREBIRD})
  void mapsRecords(TestDatabase db) {
    Fruit apple =
        new Fruit(1, "apple", Colour.RED, new BigDecimal("1.25"), LocalDate.of(2024, 2, 29));
    assertThat(select("*").fetchAll(FetchMode.object(Fruit.class)))
        .containsExactly(apple, new Fruit(2, "pear", null, new BigDecimal("2.75"), null));
    assertThatThrownBy(() -> select("id").fetch(FetchMode.object(Fruit.class)))
        .hasMessageContaining("Fruit needs a column name");
  }

  @DatabaseTest({H2, SQLITE, POSTGRESQL, MARIADB, MYSQL, DERBY, FIREBIRD})
  void bindsByJavaTypeAndKeepsResultsOpenSideBySide(TestDatabase db) {
    PdoStatement before = select("name");
    PdoStatement insert = pdo.prepare("INSERT INTO fruit VALUES (?, ?, ?, ?, ?)");
    insert.execute(
        Arrays.asList(
            3,
            Optional.of("it's"),
            Colour.GREEN,
            new BigDecimal("0.75"),
            LocalDate.of(2020, 1, 2)));
    insert.execute(
        Arrays.asList(4L, (SqlValue) () -> "own", null, BigInteger.TEN, Optional.empty()));
    assertThat(
            db.rows(
                "SELECT name, colour, picked FROM fruit WHERE id > 2 AND unit_price IN (0.75, 10)"
                    + " ORDER BY id"))
        .containsExactly("it's|GREEN|2020-01-02", "own|null|null");
    assertThat(before.fetchColumn()).contains("apple");
    assertState("HY105", () -> insert.execute(List.of(5, new Object(), "", 0, "")))
        .hasMessageContaining("placeholder 2");
  }

  @DatabaseTest({H2, SQLITE, POSTGRESQL, MARIADB, MYSQL, DERBY, FIREBIRD})
  void expandsLists(TestDatabase db) {
    PdoStatement statement =
        pdo.prepare("SELECT name FROM fruit WHERE id IN (:ids) AND name <> :not ORDER BY id");
    statement.execute(Map.of("ids", List.of(1, 2, 3), "not", "fig"));
    assertThat(statement.fetchAll(FetchMode.column(0))).containsExactly("apple", "pear");
    statement.execute(Map.of("ids", Set.of(2), "not", "fig"));
    assertThat(statement.fetchAll(FetchMode.column(0))).containsExactly("pear");
    assertState("HY093", () -> statement.execute(Map.of("ids", List.of(), "not", "fig")))
        .hasMessageContaining(":ids is empty");
  }

  @DatabaseTest(H2)
  void fillsBeans(TestDatabase db) {
    Bean first = select("id, name, colour").fetch(FetchMode.object(Bean.class)).orElseThrow();
    assertThat(List.of(first.id, first.label, first.others))
        .containsExactly(1L, "APPLE", Map.of("colour", "RED"));
    assertThat(select("id").fetchAll(FetchMode.into(first))).containsExactly(first, first);
    assertThat(first.id).isEqualTo(2);
    assertThatThrownBy(() -> select("id").fetch(FetchMode.object(Bare::new)))
        .hasMessageContaining("for the column ID");
    FetchMode<Object> either = FetchMode.byFirstColumn(Map.of("1", FetchMode.object(Label.class)));
    PdoStatement rows = select("id, name");
    assertThat(rows.fetch(either)).contains(new Label("apple"));
    assertState("HY000", () -> rows.fetch(either));
  }

  @DatabaseTest
  void refusesALossyConversion(TestDatabase db) {
    Row pear = select("unit_price, colour").fetchAll().get(1);
    assertThat(pear.get("UNIT_PRICE", double.class)).isEqualTo(2.75);
    assertState("22018", () -> pear.get(0, Integer.class)).hasMessageFindingMatch("(?i)unit_price");
    assertState("22002", () -> pear.get(1, int.class));
    assertThatThrownBy(() -> pear.get("price")).isInstanceOf(IllegalArgumentException.class);
  }

  @DatabaseTest
  void readsAndWritesVariables(TestDatabase db) {
    Ref<Integer> wanted = Ref.of(Integer.class, 1);
    Ref<String> name = Ref.of(String.class);
    Ref<LocalDate> picked = Ref.of(LocalDate.class);
    PdoStatement statement = pdo.prepare("SELECT name, picked FROM fruit WHERE id = :id");
    statement.bindParam("id", wanted);
    statement.bindColumn(1, name);
    statement.bindColumn("picked", picked);
    statement.execute();
    assertThat(statement.fetchBound()).isTrue();
    assertThat(List.of(name.get(), picked.get()))
        .containsExactly("apple", LocalDate.of(2024, 2, 29));
    wanted.set(2);
    statement.execute();
    statement.fetch();
    assertThat(Arrays.asList(name.get(), picked.get())).containsExactly("pear", null);
    assertThat(statement.fetchBound()).isFalse();
  }

  @DatabaseTest
  void aLazyRowEndsWithItsCursor(TestDatabase db) {
    PdoStatement rows = select("id, name");
    Row lazy = rows.fetch(FetchMode.LAZY).orElseThrow();
    assertThat(lazy.get("name")).isEqualTo("apple");
    Row kept = rows.fetch().orElseThrow();
    rows.close();
    assertState("24000", () -> lazy.get(0));
    assertThat(kept.toList()).containsExactly(2L, "pear");
    assertState("HY010", rows::fetch);
  }

  @DatabaseTest({H2, POSTGRESQL, MARIADB, MYSQL, DERBY, FIREBIRD})
  void scrolls(TestDatabase db) {
    PdoStatement rows =
        pdo.prepare("SELECT name FROM fruit ORDER BY id", Options.of(Attribute.SCROLLABLE, true));
    rows.execute();
    assertThat(rows.fetch(FetchMode.column(0), Orientation.LAST, 0)).contains("pear");
    assertThat(rows.fetch(FetchMode.column(0), Orientation.RELATIVE, -1)).contains("apple");
    assertThat(rows.fetch(FetchMode.column(0), Orientation.PRIOR, 0)).isEmpty();
  }

  @DatabaseTest(FIREBIRD)
  void updatesThroughANamedCursor(TestDatabase db) {
    pdo.beginTransaction();
    PdoStatement rows =
        pdo.prepare(
            "SELECT id FROM fruit WHERE id = 2 FOR UPDATE",
            Options.of(Attribute.CURSOR_NAME, "HERE"));
    rows.execute();
    rows.fetch();
    pdo.exec("UPDATE fruit SET name = 'quince' WHERE CURRENT OF HERE");
    pdo.commit();
    assertThat(db.rows("SELECT name FROM fruit ORDER BY id")).containsExactly("apple", "quince");
  }

  @DatabaseTest({H2, SQLITE, POSTGRESQL, MARIADB, MYSQL, DERBY, FIREBIRD})
  void describesColumns(TestDatabase db) {
    pdo.setAttribute(Attribute.CASE, ColumnCase.LOWER);
    PdoStatement rows = select("unit_price");
    rows.fetchAll();
    ColumnMeta price = rows.getColumnMeta(0).orElseThrow();
    assertThat(
            List.of(
                price.name(),
                price.table().toLowerCase(Locale.ROOT),
                price.precision(),
                price.scale()))
        .containsExactly("unit_price", "fruit", 6, 2);
    assertThat(price.nativeType()).isIn("DECIMAL", "NUMERIC");
    assertThat(rows.getColumnMeta(1)).isEmpty();
  }

  @DatabaseTest(H2)
  void dumpsParametersWithoutValues(TestDatabase db) {
    PdoStatement statement = pdo.prepare("SELECT 1 FROM fruit WHERE name = :name");
    statement.bindValue("name", "secret", ParamType.STR);
    assertThat(statement.debugDumpParams().lines())
        .containsExactly(
            "SQL: [38] SELECT 1 FROM fruit WHERE name = :name",
            "Sent SQL: [34] SELECT 1 FROM fruit WHERE name = ?",
            "Params: 1",
            ":name: position=1 type=STR IN");
  }
}
