package io.reldas.metadata;

import static io.reldas.metadata.Models.features;
import static io.reldas.metadata.Models.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.tuple;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.reldas.DasException;
import io.reldas.testing.AllEngines;
import io.reldas.testing.Chinook;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import org.eclipse.emf.ecore.util.Diagnostician;

class IntrospectionTest {
  private static void createCompany(TestDatabase db) {
    db.execute(
        "CREATE TABLE company (id {AUTO}, name VARCHAR(20), employee_of_the_month INT)",
        "CREATE TABLE department (id {AUTO}, name VARCHAR(20), location VARCHAR(9), number INT,"
            + " co_id INT)",
        "CREATE TABLE employee (id {AUTO}, name VARCHAR(20), SN VARCHAR(4), manager INT, dept_id"
            + " INT)");
  }

  @AllEngines
  void readsTablesKeysAndTypes(TestDatabase db) {
    db.execute(
        "CREATE TABLE shop (region CHAR(2) NOT NULL, num INT NOT NULL, PRIMARY KEY (region, num))",
        "CREATE TABLE tag (code VARCHAR(9) NOT NULL UNIQUE, label VARCHAR(9) UNIQUE)",
        "CREATE TABLE sale (id {AUTO}, n INT, r CHAR(2), tag VARCHAR(9), label VARCHAR(9), price"
            + " DECIMAL(8,2), twice INT GENERATED ALWAYS AS (n * 2)"
            + (db.engine() == Engine.POSTGRESQL ? " STORED" : "")
            + ", FOREIGN KEY (r, n) REFERENCES shop (region, num), FOREIGN KEY (tag) REFERENCES tag"
            + " (code), FOREIGN KEY (label) REFERENCES tag (label))",
        "CREATE TABLE journal (line VARCHAR(9) UNIQUE)",
        "CREATE TABLE das_receipt (id {AUTO})",
        "CREATE VIEW prices AS SELECT id, price FROM sale");
    Metadata metadata = Metadata.introspect(db.connection(), "SHOP", "shop > sale");

    assertThat(metadata.tables())
        .extracting(Table::typeName)
        .containsExactly("sale", "shop", "tag");
    Table sale = table(metadata, "sale");
    assertThat(features(sale.eClass())).containsExactly("id", "tag", "label", "price", "twice");
    assertThat(sale.foreignKeys())
        .extracting(Object::toString)
        .containsExactly("[r, n] -> shop", "[tag] -> tag", "[label] -> tag [label]");
    assertThat(sale.columns())
        .filteredOn(Column::readOnly)
        .extracting(Column::name)
        .containsExactly("twice");
    assertThat(sale.columns().get(5).type()).isEqualTo(ValueType.DECIMAL);
    assertThat(features(metadata.rootClass())).containsExactly("shop", "tag");
    assertThat(metadata.warnings())
        .satisfiesExactly(
            warning -> assertThat(warning).contains("\"journal\" is left out", "no primary key"),
            warning -> assertThat(warning).contains("\"prices\" is left out", "view"));
    assertThat(Metadata.parse(metadata.toYaml())).isEqualTo(metadata);
    assertThat(metadata.differencesFrom(db.connection())).isEmpty();
  }

  @DatabaseTest({Engine.H2, Engine.SQLITE, Engine.POSTGRESQL})
  void putsAKeysColumnsInTheOrderOfThePrimaryKey(TestDatabase db) {
    db.execute(
        "CREATE TABLE p (a INT, b INT, PRIMARY KEY (a, b))",
        "CREATE TABLE c (id {AUTO}, pb INT, pa INT, FOREIGN KEY (pb, pa) REFERENCES p (b, a))");
    assertThat(table(Metadata.introspect(db.connection()), "c").foreignKeys())
        .extracting(Object::toString)
        .containsExactly("[pa, pb] -> p");
  }

  @AllEngines
  void inventsNamesWherePropertiesWouldClash(TestDatabase db) {
    db.execute(
        "CREATE TABLE team (id {AUTO}, game INT)",
        "CREATE TABLE club (id {AUTO})",
        "CREATE TABLE game (id {AUTO}, home INT, away INT, FOREIGN KEY (home) REFERENCES team (id),"
            + " FOREIGN KEY (away) REFERENCES team (id), FOREIGN KEY (away) REFERENCES club (id))");
    Metadata metadata = Metadata.introspect(db.connection(), null, "team>game(via home)");

    assertThat(features(table(metadata, "team").eClass())).containsExactly("id", "game", "game_2");
    assertThat(features(table(metadata, "game").eClass())).containsExactly("id", "away", "away_2");
    assertThat(Metadata.parse(metadata.toJson())).isEqualTo(metadata);
    assertThat(Metadata.introspect(db.connection(), null, "team>game(HOME)")).isEqualTo(metadata);
    assertThat(
            catchThrowableOfType(
                    MetadataException.class,
                    () -> Metadata.introspect(db.connection(), "teem", "team>game", "team-club"))
                .problems())
        .satisfiesExactly(
            problem -> assertThat(problem).contains("expected parent>child"),
            problem -> assertThat(problem).contains("root", "did you mean \"team\""),
            problem -> assertThat(problem).contains("several keys fit", "via"));
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL, Engine.DERBY})
  void takesInOtherSchemasThatAreNamedOrReached(TestDatabase db) {
    String other = db.name() + "_b";
    db.execute("CREATE SCHEMA " + other);
    try {
      db.execute(
          "CREATE TABLE " + other + ".item (id {AUTO})",
          "CREATE TABLE " + other + ".extra (id {AUTO})",
          "CREATE TABLE item (id {AUTO}, origin INT, FOREIGN KEY (origin) REFERENCES "
              + other
              + ".item (id))");
      assertThat(Metadata.introspect(db.connection()).tables())
          .extracting(Table::schema, Table::name, Table::typeName)
          .containsExactly(tuple(null, "item", "item"), tuple(other, "item", other + "_item"));

      Metadata named = Metadata.introspect(db.connection(), other + ".item", other + ".item>item");
      assertThat(features(named.rootClass())).containsExactly(other + "_item", "extra");
      assertThat(named.differencesFrom(db.connection())).isEmpty();
    } finally {
      db.execute(
          "DROP TABLE item", "DROP TABLE " + other + ".item", "DROP TABLE " + other + ".extra");
      db.execute("DROP SCHEMA " + other + (db.engine() == Engine.DERBY ? " RESTRICT" : ""));
    }
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void keepsANamedSchemaThatTheConnectionWouldNotNeed(TestDatabase db) {
    db.execute("CREATE TABLE cfg (id {AUTO})", "CREATE TABLE item (id {AUTO}, cfg INT)");
    String own = db.engine() == Engine.H2 ? "public" : db.name();
    String listed = "{allTables: true, tables: [{name: cfg, schema: " + own + "}]}";
    for (Metadata named :
        List.of(
            Metadata.introspect(db.connection(), own + ".cfg"),
            Metadata.introspect(db.connection(), null, own + ".cfg>item(via cfg)"),
            Metadata.parse(listed).resolve(db.connection()))) {
      assertThat(named.tables())
          .extracting(Table::schema, Table::typeName)
          .containsExactly(tuple(own, "cfg"), tuple(own, "item"));
    }
    assertThat(Metadata.introspect(db.connection(), "cfg").tables())
        .extracting(Table::schema)
        .containsOnlyNulls();
  }

  @DatabaseTest({Engine.H2, Engine.DERBY, Engine.FIREBIRD})
  void lowersOnlyNamesThatStillFindTheirOwner(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id {AUTO}, a INT, \"a\" INT, \"Mixed\" INT)",
        "CREATE TABLE \"t\" (id {AUTO})");
    Metadata metadata = Metadata.introspect(db.connection());
    assertThat(metadata.tables()).extracting(Table::name).containsExactly("T", "t");
    assertThat(features(table(metadata, "T").eClass())).containsExactly("id", "A", "a", "Mixed");
  }

  @DatabaseTest
  void viaDeclaresTheKeyInASchemaWithoutConstraints(TestDatabase db) {
    createCompany(db);
    Metadata metadata =
        Metadata.introspect(db.connection(), "company", "company>department(via co_id)");
    assertThat(metadata.containments().get(0).key()).hasToString("[co_id] -> company");
    assertThatThrownBy(() -> Metadata.introspect(db.connection(), "company", "company>department"))
        .hasMessageContaining("has no FK")
        .hasMessageContaining("via");
  }

  @DatabaseTest
  void resolveKeepsWhatTheFileSays(TestDatabase db) {
    createCompany(db);
    db.execute("CREATE VIEW staff AS SELECT id, name FROM employee");
    String text =
        """
        root: company
        tables:
          - {name: staff, PK: ID}
          - {name: department, as: Unit, check: {version: number}, FK: {from: co_id, to: company}}
        containment: [{parent: company, child: department}]
        """;
    Metadata incomplete = Metadata.parse(text);
    Metadata metadata = incomplete.resolve(db.connection());

    assertThat(metadata.tables())
        .extracting(Table::typeName)
        .containsExactly("staff", "Unit", "company");
    assertThat(table(metadata, "Unit").check()).hasToString("VERSION [number]");
    assertThat(table(metadata, "staff").primaryKey())
        .extracting(Column::name)
        .containsExactly("id");
    assertThat(metadata.resolve(db.connection())).isSameAs(metadata);
    assertThat(incomplete.isComplete()).isFalse();
    assertThat(Metadata.parse(text + "allTables: true").resolve(db.connection()).tables())
        .extracting(Table::typeName)
        .containsExactly("staff", "Unit", "company", "employee");
    assertThat(Metadata.parse("root: company").resolve(db.connection()))
        .isEqualTo(Metadata.introspect(db.connection(), "company"));
    assertThat(
            Metadata.parse("{root: staff, tables: [{name: compny}]}")
                .differencesFrom(db.connection()))
        .satisfiesExactly(
            problem -> assertThat(problem).containsIgnoringCase("did you mean \"company\""),
            problem -> assertThat(problem).contains("a view has no key"));
  }

  @DatabaseTest({Engine.SQLITE, Engine.MARIADB, Engine.MYSQL})
  void aBrokenViewIsOnlyAWarning(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id {AUTO})",
        "CREATE TABLE gone (id INT)",
        "CREATE VIEW v AS SELECT id FROM gone",
        "DROP TABLE gone");
    Metadata metadata = Metadata.introspect(db.connection());
    assertThat(metadata.tables()).extracting(Table::name).containsExactly("t");
    assertThat(metadata.warnings()).singleElement().asString().contains("\"v\" is left out");
  }

  @DatabaseTest(Engine.SQLITE)
  void aKeyToAMissingTableStaysAColumn(TestDatabase db) {
    db.execute("CREATE TABLE t (id {AUTO}, lost INT REFERENCES gone)");
    Metadata metadata = Metadata.introspect(db.connection());
    assertThat(table(metadata, "t").foreignKeys()).isEmpty();
    assertThat(metadata.warnings())
        .singleElement()
        .asString()
        .contains("[lost]", "not in the model");
  }

  @DatabaseTest
  void anEmptyOrClosedDatabaseIsAnError(TestDatabase db) throws SQLException {
    assertThatThrownBy(() -> Metadata.introspect(db.connection()))
        .isInstanceOf(MetadataException.class)
        .hasMessageContaining("finds no tables");
    db.connection().close();
    assertThatThrownBy(() -> Metadata.introspect(db.connection()))
        .isInstanceOf(DasException.class)
        .hasCauseInstanceOf(SQLException.class);
  }

  @AllEngines
  void reportsWhatTheDatabaseDoesNotBearOut(TestDatabase db) {
    createCompany(db);
    assertThat(Metadata.read(Models.COMPANY).differencesFrom(db.connection())).isEmpty();

    db.execute(
        "CREATE TABLE desk (id {AUTO}, owner INT, FOREIGN KEY (owner) REFERENCES employee (id))");
    Metadata drifted =
        Metadata.parse(
            """
            tables:
              - {name: company, columns: [id, nmae, {name: size, readOnly: true}], PK: id}
              - {name: department, columns: [id, name], PK: name}
              - {name: employees, columns: [id], PK: id}
              - {name: desk, columns: [id, owner], PK: id, FK: {from: owner, to: company}}
            """);
    assertThat(drifted.differencesFrom(db.connection()))
        .map(text -> text.toLowerCase(Locale.ROOT))
        .containsExactly(
            "table \"company\", column \"nmae\": not in the database; did you mean \"name\"?",
            "table \"department\", pk: it is [name], but the database has the primary key [id]",
            "table \"employees\": not in the database; did you mean \"employee\"?",
            "table \"desk\", fk [owner] -> company: in the database, [owner] points to employee"
                + " [id]");
  }

  @DatabaseTest
  void readsChinook(TestDatabase db) {
    assumeTrue(Chinook.isAvailable());
    Chinook.load(db);
    boolean snake = db.engine() == Engine.POSTGRESQL || db.engine() == Engine.H2;
    String line = snake ? "invoice_line" : "InvoiceLine";
    Metadata metadata =
        Metadata.introspect(
            db.connection(),
            "customer",
            "customer>invoice",
            "invoice>" + line,
            "employee>employee");

    assertThat(metadata.tables()).hasSize(11);
    assertThat(metadata.tables().stream().mapToInt(table -> db.count(table.name())).sum())
        .isEqualTo(15_607);
    assertThat(metadata.tables()).flatExtracting(Table::columns).hasSize(64);
    assertThat(metadata.tables()).flatExtracting(Table::foreignKeys).hasSize(11);
    assertThat(table(metadata, line).eClass().getEAttributes()).hasSize(3);
    assertThat(metadata.warnings()).isEmpty();
    assertThat(metadata.differencesFrom(db.connection())).isEmpty();
    assertThat(Diagnostician.INSTANCE.validate(metadata.ePackage()).getChildren()).isEmpty();
    assertThat(Metadata.parse(metadata.toEcore())).isEqualTo(metadata);
  }
}
