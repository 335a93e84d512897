package io.reldas.core;

import static io.reldas.core.Bench.add;
import static io.reldas.core.Bench.restored;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.DasException;
import io.reldas.graph.DataObject;
import io.reldas.metadata.Metadata;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.util.List;

/** Foreign keys to unique columns. Each client's number is the other's id, so a mix-up shows. */
class UniqueTargetTest {
  private static final String BILLS = "SELECT id, client_num FROM bill ORDER BY id";

  private static Bench clients(TestDatabase db, String rule, String... containments) {
    db.execute(
        "CREATE TABLE client (id INT PRIMARY KEY, num INT DEFAULT 77 UNIQUE, name VARCHAR(9))",
        "CREATE TABLE bill (id INT PRIMARY KEY, client_num INT, total INT, FOREIGN KEY (client_num)"
            + " REFERENCES client (num) "
            + rule
            + ")",
        "INSERT INTO client VALUES (1, 2, 'a'), (2, 1, 'b'), (3, NULL, 'c')",
        "INSERT INTO bill VALUES (10, 2, 0), (20, 1, 0)");
    return Bench.introspect(db, containments);
  }

  private static List<Integer> bills(DataObject root, int client) {
    return root.getList("client[id=" + client + "]/bill").stream()
        .map(bill -> bill.getInt("id"))
        .toList();
  }

  private static DataObject at(DataObject root, String path) {
    return requireNonNull(root.getDataObject(path));
  }

  @DatabaseTest
  void nestsAndDeletesByTheUniqueColumn(TestDatabase db) {
    Bench bench = clients(db, "", "client>bill(via client_num)");
    String join = " FROM client c LEFT JOIN bill b ON b.client_num = c.num ORDER BY c.id";
    for (DataObject root :
        List.of(
            restored(bench.load("client", "bill")),
            bench.query("SELECT c.*, b.*" + join),
            bench.query("SELECT c.id, c.num, b.id" + join))) {
      assertThat(List.of(bills(root, 1), bills(root, 2), bills(root, 3)))
          .containsExactly(List.of(10), List.of(20), List.of());
    }
    for (String columns : List.of("c.id, b.id", "c.id, b.id, b.client_num")) {
      assertThatThrownBy(() -> bench.query("SELECT " + columns + join))
          .hasMessageContaining("client.num");
    }
    DataObject root = bench.load("client", "bill");
    at(root, "client[id=1]").delete();
    bench.save(restored(root));
    assertThat(db.rows(BILLS)).containsExactly("20|1");
  }

  @DatabaseTest
  void refersByTheUniqueColumn(TestDatabase db) {
    Bench bench = clients(db, "");
    DataObject root = bench.load("client", "bill");
    DataObject bill = at(root, "bill[id=10]");
    assertThat(bill.getString("client_num/name")).isEqualTo("a");
    assertThatThrownBy(() -> bill.set("client_num", at(root, "client[id=3]")))
        .hasMessageContaining("num is null");
    assertThatThrownBy(() -> root.set("client[id=1]/num", null)).hasMessageContaining("points at");
    at(root, "client[id=1]").delete();
    assertThat(bench.fails(root, DasException.class)).hasMessageContaining("is deleted");
    bill.set("client_num", at(root, "client[id=2]"));
    bench.save(root);
    assertThat(db.rows(BILLS)).containsExactly("10|1", "20|1");

    DataObject partial = bench.query("SELECT id, name FROM client");
    assertThatThrownBy(() -> add(partial, "bill", "client_num", at(partial, "client.0")))
        .hasMessageContaining("num was not read");
  }

  @DatabaseTest
  void carriesAChangedValueToItsFollowers(TestDatabase db) {
    Bench nested = clients(db, "ON UPDATE CASCADE", "client>bill");
    int number = 30;
    for (Bench bench : List.of(nested, Bench.introspect(db))) {
      DataObject root = bench.load("client");
      root.set("client[id=1]/num", ++number);
      bench.das.executeQuery(db.connection(), Query.of("SELECT * FROM bill").into(root));
      root.set("client[id=2]/num", number + 10);
      root = restored(root);
      bench.save(root);
      assertThat(db.rows(BILLS)).containsExactly("10|" + number, "20|" + (number + 10));
      root.set("client[id=1]/num", 99);
      root.getDataGraph().undoChanges(at(root, "client[id=1]"));
      assertThat(root.getChangeSummary().isEmpty()).isTrue();
    }
  }

  @DatabaseTest
  void waitsForAValueThatTheDatabaseGives(TestDatabase db) {
    Bench bench = clients(db, "", "client>bill");
    DataObject root = bench.load("client", "bill");
    add(add(root, "client", "id", 4), "bill", "id", 40);
    DataObject late = add(root, "client", "id", 5);
    late.getList("bill").add(at(root, "client[id=1]/bill.0"));
    late.set("num", 55);
    root = restored(root);
    bench.save(root);
    assertThat(db.rows(BILLS)).containsExactly("10|55", "20|1", "40|77");
    assertThat(root.getInt("client[id=4]/num")).isEqualTo(77);
    DataObject numberless = at(root, "client[id=3]");
    assertThatThrownBy(() -> numberless.createDataObject("bill")).hasMessageContaining("is null");
  }

  @DatabaseTest
  void refusesChildrenOfARowThatGetsNoValue(TestDatabase db) {
    db.execute(
        "CREATE TABLE client (id {AUTO}, num INT UNIQUE)",
        "CREATE TABLE bill (id {AUTO}, n INT, FOREIGN KEY (n) REFERENCES client (num))");
    Bench bench = Bench.introspect(db, "client>bill");
    DataObject root = bench.das.createRootDataObject();
    DataObject bill = add(add(root, "client"), "bill");
    assertThat(bench.fails(root, DasException.class)).hasMessageContaining("num");
    bill.delete();
    bench.save(root);
    assertThat(db.count("client")).isEqualTo(1);
  }

  @DatabaseTest
  void takesDocuments(TestDatabase db) {
    Bench bench = clients(db, "ON UPDATE CASCADE", "client>bill");
    DataObject root = bench.load("client", "bill");
    root.getDataGraph()
        .update(
            """
            {"client": [{"id": 1, "num": null, "bill": []}, {"id": 2, "num": 8},
              {"id": 3, "num": 9, "bill": [{"id": 10}]}]}\
            """);
    bench.save(root);
    assertThat(db.rows(BILLS)).containsExactly("10|9", "20|8");
  }

  @DatabaseTest
  void doesNotPointAtARowThatHasSinceTakenTheValue(TestDatabase db) {
    Bench bench = clients(db, "ON UPDATE CASCADE", "client>bill");
    DataObject root = bench.load("client", "bill");
    add(at(root, "client[id=1]"), "bill", "id", 11);
    root.set("client[id=1]/bill[id=10]/total", 5);
    db.execute(
        "UPDATE client SET num = 9 WHERE id = 1",
        "UPDATE client SET num = 2 WHERE id = 2",
        "UPDATE client SET num = 1 WHERE id = 1");
    assertThat(bench.conflicts(root, ApplyOption.MERGE)).isNotEmpty();
    assertThat(bench.das.rebase(db.connection(), root).conflicts()).isEmpty();
    assertThat(bills(root, 1)).containsExactly(10, 11);
    assertThat(root.getList("client")).hasSize(3);
    bench.save(root);
    assertThat(db.rows(BILLS)).containsExactly("10|1", "11|1", "20|2");

    add(at(root, "client[id=1]"), "bill", "id", 12);
    db.execute("UPDATE client SET num = 9 WHERE id = 1", "UPDATE client SET num = 1 WHERE id = 3");
    assertThat(bench.conflicts(root)).hasSize(1);
  }

  @DatabaseTest
  void followsAMoveToAParentThatWasNotLoaded(TestDatabase db) {
    Bench bench = clients(db, "", "client>bill");
    DataObject root =
        bench.query("SELECT * FROM client c JOIN bill b ON b.client_num = c.num WHERE c.id = 1");
    root.set("client.0/bill.0/total", 5);
    db.execute("UPDATE bill SET client_num = 1");
    bench.save(root, ApplyOption.MERGE);
    assertThat(bills(root, 2)).containsExactly(10);
  }

  @DatabaseTest
  void rebasesRowsWhoseParentLostItsValue(TestDatabase db) {
    db.execute(
        "CREATE TABLE client (id INT PRIMARY KEY, num INT UNIQUE)",
        "CREATE TABLE bill (id INT PRIMARY KEY, client_num INT)",
        "INSERT INTO client VALUES (1, 2), (2, 1)",
        "INSERT INTO bill VALUES (10, 2), (20, 1)");
    String yaml =
        """
        tables: [{name: client}, {name: bill, FK: {from: client_num, to: client, references: num}}]
        containment: {parent: client, child: bill}
        """;
    Bench bench = Bench.resolved(db, yaml);
    DataObject root = bench.load("client", "bill");
    db.execute("UPDATE client SET num = num + 10", "UPDATE client SET num = id");
    assertThat(bench.das.rebase(db.connection(), root).conflicts()).isEmpty();
    assertThat(bills(root, 1)).containsExactly(20);
    assertThat(root.getChangeSummary().isEmpty()).isTrue();
  }

  @DatabaseTest
  void holdsATreeByACompositeUniqueKey(TestDatabase db) {
    db.execute(
        "CREATE TABLE part (id INT PRIMARY KEY, org INT NOT NULL, code INT NOT NULL, up INT, UNIQUE"
            + " (org, code), FOREIGN KEY (org, up) REFERENCES part (org, code))",
        "INSERT INTO part VALUES (1, 7, 3, NULL), (2, 7, 1, NULL)",
        "INSERT INTO part VALUES (3, 7, 2, 3), (4, 8, 3, NULL)");
    Bench bench = Bench.introspect(db, "part>part");
    assertThatThrownBy(() -> bench.query("SELECT id, org, up FROM part"))
        .hasMessageContaining("part.code");
    DataObject root = bench.load("part");
    DataObject other = restored(root);
    at(root, "part[id=2]").getList("part").add(at(root, "part[id=1]"));
    bench.save(root);
    at(other, "part[id=1]/part[id=3]").getList("part").add(at(other, "part[id=2]"));
    assertThat(bench.conflicts(other)).hasSize(1);
    root.getList("part").add(at(root, "part[id=2]/part[id=1]"));
    bench.save(root);
    assertThat(db.rows("SELECT id, org FROM part WHERE up IS NULL ORDER BY id"))
        .containsExactly("1|7", "2|7", "4|8");
  }

  @DatabaseTest
  void refusesMetadataThatTheCatalogContradicts(TestDatabase db) {
    clients(db, "");
    db.execute(
        "CREATE TABLE other (id INT PRIMARY KEY)",
        "INSERT INTO other VALUES (1), (2)",
        "CREATE VIEW seen AS SELECT num, name FROM client WHERE num IS NOT NULL");
    String yaml =
        """
        tables: [{name: %1$s, PK: %2$s}, {name: bill, FK: {from: client_num, to: %1$s}}]
        containment: {parent: %1$s, child: bill}
        """;
    for (String parent : List.of("client", "other")) {
      Bench wrong = Bench.resolved(db, yaml.formatted(parent, "id"));
      DataObject root = wrong.load(parent, "bill");
      at(root, parent + "[id=1]").delete();
      assertThat(wrong.fails(restored(root), DasException.class))
          .hasMessageContaining("but in the database");
    }
    assertThat(db.rows(BILLS)).containsExactly("10|2", "20|1");

    Bench view = Bench.resolved(db, yaml.formatted("seen", "num"));
    DataObject root = view.das.createRootDataObject();
    view.das.executeQuery(
        db.connection(), Query.of("SELECT num FROM seen").columns("seen.num").into(root));
    add(at(root, "seen[num=1]"), "bill", "id", 21);
    view.save(root);
    assertThat(db.rows(BILLS)).contains("21|1");
  }

  @DatabaseTest
  void refusesTargetColumnsThatAreNotUnique(TestDatabase db) {
    clients(db, "");
    String yaml = "tables: [{name: bill, FK: {from: total, to: client, references: name}}]";
    Bench bench = Bench.resolved(db, yaml);
    DataObject root = bench.load("bill");
    at(root, "bill.0").delete();
    assertThat(bench.fails(root, DasException.class)).hasMessageContaining("keeps unique");
    assertThat(Metadata.parse(yaml).resolve(db.connection()).differencesFrom(db.connection()))
        .singleElement()
        .asString()
        .contains("unique");
  }

  @DatabaseTest(Engine.H2)
  void writesTheTargetColumnsOnlyWhereTheyAreNotTheKey(TestDatabase db) {
    Metadata metadata = clients(db, "", "client>bill").das.metadata();
    assertThat(metadata.toJson()).contains("\"references\"");
    assertThat(List.of(metadata.toJson(), metadata.toYaml(), metadata.toEcore()))
        .allSatisfy(text -> assertThat(Metadata.parse(text)).isEqualTo(metadata));
    assertThat(Metadata.fromEPackage(metadata.ePackage())).isEqualTo(metadata);
    Metadata toKey =
        Metadata.builder()
            .table(
                "t",
                t ->
                    t.columns("id", "up")
                        .primaryKey("id")
                        .foreignKey(List.of("up"), "t", List.of("id"), null))
            .build();
    assertThat(toKey.toJson()).doesNotContain("references");
    assertThatThrownBy(
            () ->
                Metadata.parse(
                    "tables: [{name: t, columns: [a, b], PK: a, FK: {from: b, to: t, references:"
                        + " [a, b]}}]"))
        .hasMessageContaining("one column for each");
  }

  @DatabaseTest
  void aLinkKeepsToTheObjectThatTookOverItsValue(TestDatabase db) {
    for (boolean merging : List.of(true, false)) {
      Bench bench = clients(db, "");
      DataObject root = bench.load("client", "bill");
      DataObject bill = at(root, "bill[id=10]");
      at(root, "client[id=1]").set("num", 5);
      bill.set("client_num", Bench.add(root, "client", "id", 4, "num", 2));
      if (merging) {
        db.execute("UPDATE bill SET total = 1 WHERE id = 10");
        assertThat(bench.das.rebase(db.connection(), root).conflicts()).isEmpty();
      } else {
        bench.das.executeQuery(db.connection(), Query.of("SELECT * FROM bill").into(root));
      }
      bench.save(root);
      assertThat(db.rows(BILLS)).containsExactly("10|2", "20|1");
      db.execute("DROP TABLE bill", "DROP TABLE client");
    }
  }

  @DatabaseTest
  void aConverterAtEitherEndLeavesAPlainColumn(TestDatabase db) {
    Bench plain = clients(db, "");
    for (String property : List.of("client.num", "bill.client_num")) {
      Bench bench =
          plain.with(
              builder ->
                  builder.converter(
                      property,
                      new Converter<>(
                          Integer.class,
                          String.class,
                          n -> "#" + n,
                          text -> Integer.valueOf(text.substring(1)))));
      DataObject root = bench.load("client", "bill");
      assertThat(root.get(property.replace(".", ".0/"))).isEqualTo("#2");
      Bench.add(root, "bill", "id", 30, "client_num", property.startsWith("bill") ? "#9" : 9);
      Bench.add(root, "client", "id", 9, "num", property.startsWith("client") ? "#9" : 9);
      bench.save(root);
      assertThat(db.rows(BILLS)).containsExactly("10|2", "20|1", "30|9");
      db.execute("DELETE FROM bill WHERE id = 30", "DELETE FROM client WHERE id = 9");
    }
  }
}
