package io.reldas.metadata.internal.catalog;

import static io.reldas.testing.Engine.DERBY;
import static io.reldas.testing.Engine.FIREBIRD;
import static io.reldas.testing.Engine.H2;
import static io.reldas.testing.Engine.MARIADB;
import static io.reldas.testing.Engine.MYSQL;
import static io.reldas.testing.Engine.POSTGRESQL;
import static io.reldas.testing.Engine.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.reldas.metadata.ValueType;
import io.reldas.metadata.internal.catalog.TableFacts.Action;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import io.reldas.metadata.internal.catalog.TableFacts.Deferral;
import io.reldas.metadata.internal.catalog.TableFacts.ForeignKeyFacts;
import io.reldas.metadata.internal.catalog.TableFacts.Generation;
import io.reldas.metadata.internal.catalog.TableFacts.UniqueFacts;
import io.reldas.testing.AllEngines;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What every engine's catalog must agree on. */
class CatalogTest {
  static TableFacts describe(TestDatabase db, String table) throws SQLException {
    return Catalog.of(db.connection()).describe(null, table).orElseThrow();
  }

  static void run(Connection connection, String... statements) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      for (String sql : statements) {
        statement.execute(sql);
      }
    }
  }

  private static String lower(Object value) {
    return value.toString().toLowerCase(Locale.ROOT);
  }

  private static String quoted(TestDatabase db, String sql) {
    return db.engine().speaksMysql() ? sql.replace('"', '`') : sql;
  }

  @AllEngines
  void describesColumns(TestDatabase db) throws SQLException {
    String computed = db.engine() == POSTGRESQL ? " STORED" : "";
    db.execute(
        "CREATE TABLE item (id {AUTO}, name VARCHAR(20) NOT NULL, qty INT DEFAULT 3, note"
            + " VARCHAR(9) DEFAULT NULL, price DECIMAL(10,2), twice INT GENERATED ALWAYS AS (qty *"
            + " 2)"
            + computed
            + ")");
    TableFacts item = describe(db, "item");

    assertThat(item.columns())
        .extracting(
            c -> lower(c.name()),
            ColumnFacts::nullable,
            ColumnFacts::defaulted,
            ColumnFacts::generation)
        .containsExactly(
            tuple("id", false, true, Generation.IDENTITY),
            tuple("name", false, false, Generation.NONE),
            tuple("qty", true, true, Generation.NONE),
            tuple("note", true, false, Generation.NONE),
            tuple("price", true, false, Generation.NONE),
            tuple("twice", true, true, Generation.COMPUTED));
    assertThat(item.columns().get(4).type().valueType()).isEqualTo(ValueType.DECIMAL);
    assertThat(lower(item.primaryKey())).isEqualTo("[id]");
    assertThat(item.name().schema()).isNull();
    assertThat(item.uniqueKeys()).isEmpty();
    assertThat(List.of(item.view(), item.triggered(), item.transactional()))
        .containsExactly(false, false, true);
  }

  @AllEngines
  void keepsTwoUnnamedCompositeKeysToOneTableApart(TestDatabase db) throws SQLException {
    db.execute(
        "CREATE TABLE place (x INT NOT NULL, y INT NOT NULL, PRIMARY KEY (y, x))",
        "CREATE TABLE trip (id {AUTO}, a INT, b INT, c INT, d INT, CONSTRAINT once UNIQUE (d, a),"
            + " CHECK (a > 0), FOREIGN KEY (b, a) REFERENCES place (y, x) ON DELETE CASCADE,"
            + " FOREIGN KEY (c, d) REFERENCES place (y, x) ON DELETE CASCADE )");
    TableFacts place = describe(db, "place");
    TableFacts trip = describe(db, "trip");

    assertThat(lower(place.primaryKey())).isEqualTo("[y, x]");
    assertThat(trip.foreignKeys())
        .extracting(
            k -> lower(k.columns()),
            ForeignKeyFacts::target,
            ForeignKeyFacts::targetColumns,
            ForeignKeyFacts::onDelete,
            ForeignKeyFacts::deferral,
            ForeignKeyFacts::enforced)
        .containsExactlyInAnyOrder(
            tuple(
                "[b, a]",
                place.name(),
                place.primaryKey(),
                Action.CASCADE,
                Deferral.NOT_DEFERRABLE,
                true),
            tuple(
                "[c, d]",
                place.name(),
                place.primaryKey(),
                Action.CASCADE,
                Deferral.NOT_DEFERRABLE,
                true));
    assertThat(trip.uniqueKeys())
        .extracting(k -> lower(k.columns()), UniqueFacts::plain)
        .containsExactly(tuple("[d, a]", true));
    assertThat(lower(trip.uniqueKeys().get(0).name()))
        .isEqualTo(db.engine() == SQLITE ? "sqlite_autoindex_trip_1" : "once");
    assertThat(trip.triggered()).isFalse();
  }

  @AllEngines
  void readsBothActionsOfAKey(TestDatabase db) throws SQLException {
    Action onUpdate = db.engine() == DERBY ? Action.RESTRICT : Action.CASCADE;
    db.execute(
        "CREATE TABLE p (id {AUTO})",
        "CREATE TABLE c (p INT, FOREIGN KEY (p) REFERENCES p (id) ON DELETE SET NULL ON UPDATE "
            + onUpdate
            + ")");
    assertThat(describe(db, "c").foreignKeys())
        .extracting(ForeignKeyFacts::onUpdate, ForeignKeyFacts::onDelete)
        .containsExactly(tuple(onUpdate, Action.SET_NULL));
  }

  @AllEngines
  void namesAreNeitherPatternsNorSql(TestDatabase db) throws SQLException {
    db.execute(
        "CREATE TABLE a_b (mine INT)",
        "CREATE TABLE axb (other INT)",
        quoted(db, "CREATE TABLE \"Or'd? {e}r\\\" (\"user\" INT, \"Größe?\" INT)"));
    Catalog catalog = Catalog.of(db.connection());

    assertThat(describe(db, "a_b").columns())
        .extracting(c -> lower(c.name()))
        .containsExactly("mine");
    assertThat(describe(db, "OR'D? {E}R\\").columns())
        .extracting(ColumnFacts::name)
        .containsExactly("user", "Größe?");
    for (String absent :
        List.of("a%", "a_", "", "a_b ", "\"`; --", "a\0", "x".repeat(300), "\uD83D\uDE00")) {
      assertThat(catalog.describe(null, absent)).as(absent).isEmpty();
      assertThat(catalog.describe(absent, "a_b")).as(absent).isEmpty();
    }
    assertThat(catalog.tables(null))
        .extracting(CatalogTest::lower)
        .containsExactlyInAnyOrder("a_b", "axb", "or'd? {e}r\\");
    assertThat(catalog.tables("nowhere")).isEmpty();
  }

  @DatabaseTest({H2, POSTGRESQL, DERBY, FIREBIRD})
  void anExactNameBeatsTheFoldedOneAndAmbiguityFindsNothing(TestDatabase db) throws SQLException {
    db.execute(
        "CREATE TABLE item (folded INT)",
        "CREATE TABLE \"Item\" (mixed INT)",
        "CREATE TABLE \"Ab\" (x INT)",
        "CREATE TABLE \"aB\" (x INT)");
    assertThat(lower(describe(db, "Item").columns().get(0).name())).isEqualTo("mixed");
    assertThat(lower(describe(db, "iTEM").columns().get(0).name())).isEqualTo("folded");
    assertThat(Catalog.of(db.connection()).describe(null, "ab")).isEmpty();
  }

  @AllEngines
  void findsViewsAndTriggers(TestDatabase db) throws SQLException {
    db.execute(
        "CREATE TABLE t (id INT)",
        "CREATE TABLE quiet (id INT)",
        "CREATE VIEW v AS SELECT id FROM t");
    db.execute(
        switch (db.engine()) {
          case H2 -> "CREATE FORCE TRIGGER g AFTER UPDATE ON t FOR EACH ROW CALL 'Absent'";
          case SQLITE -> "CREATE TRIGGER g AFTER UPDATE ON T BEGIN DELETE FROM quiet; END";
          case POSTGRESQL -> "CREATE RULE g AS ON UPDATE TO t DO ALSO DELETE FROM quiet";
          case MARIADB, MYSQL, DERBY ->
              "CREATE TRIGGER g AFTER UPDATE ON t FOR EACH ROW DELETE FROM quiet";
          case FIREBIRD -> "CREATE TRIGGER g FOR t AFTER UPDATE AS BEGIN DELETE FROM quiet; END";
        });
    assertThat(describe(db, "t").triggered()).isTrue();
    assertThat(describe(db, "quiet").triggered()).isFalse();
    assertThat(describe(db, "v").view()).isTrue();
    assertThat(describe(db, "v").columns())
        .extracting(ColumnFacts::generation)
        .containsExactly(Generation.NONE);
  }

  @AllEngines
  void leavesTheCallersTransactionOpenAndUsable(TestDatabase db) throws SQLException {
    db.mayChange("auto-commit");
    db.execute("CREATE TABLE t (id INT NOT NULL PRIMARY KEY)");
    try (Connection connection = db.connect()) {
      connection.setAutoCommit(false);
      run(connection, "INSERT INTO t VALUES (1)");
      Catalog catalog = Catalog.of(connection);
      assertThat(catalog.describe(null, "T")).isPresent();
      assertThat(catalog.describe(null, "absent")).isEmpty();
      assertThat(catalog.describe("absent", "t")).isEmpty();
      assertThat(
              Queries.drain(
                  connection.createStatement().executeQuery("SELECT id FROM t"),
                  row -> row.getInt(1)))
          .containsExactly(1);
      connection.rollback();
    }
    assertThat(db.count("t")).isZero();
  }

  @DatabaseTest
  void findsATemporaryTable(TestDatabase db) throws SQLException {
    run(
        db.connection(),
        "CREATE "
            + (db.engine() == H2 ? "LOCAL " : "")
            + "TEMPORARY TABLE scratch (id {AUTO}, code INT UNIQUE)"
                .replace("{AUTO}", db.engine().generatedKey()));
    TableFacts scratch = describe(db, "scratch");
    assertThat(lower(scratch.name()) + lower(scratch.primaryKey())).isEqualTo("scratch[id]");
    assertThat(scratch.uniqueKeys())
        .extracting(key -> lower(key.columns()))
        .containsExactly("[code]");
    assertThat(scratch.columns())
        .extracting(c -> c.type().valueType())
        .hasSize(2)
        .doesNotContain(ValueType.ANY);
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL, SQLITE})
  void aTemporaryTableHidesItsNamesake(TestDatabase db) throws SQLException {
    db.execute("CREATE TABLE t (lasting INT)");
    run(db.connection(), "CREATE TEMPORARY TABLE t (passing INT)");
    assertThat(describe(db, "t").columns())
        .extracting(ColumnFacts::name)
        .containsExactly("passing");
  }

  @DatabaseTest({H2, POSTGRESQL, DERBY})
  void findsGeneratedAlways(TestDatabase db) throws SQLException {
    db.execute("CREATE TABLE t (id INT GENERATED ALWAYS AS IDENTITY PRIMARY KEY)");
    assertThat(describe(db, "t").columns().get(0).generation())
        .isEqualTo(Generation.IDENTITY_ALWAYS);
  }

  @DatabaseTest({POSTGRESQL, DERBY})
  void findsDeferrableConstraints(TestDatabase db) throws SQLException {
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY, up INT REFERENCES t DEFERRABLE INITIALLY DEFERRED,"
            + " place INT UNIQUE DEFERRABLE)");
    assertThat(describe(db, "t").foreignKeys())
        .extracting(ForeignKeyFacts::deferral)
        .containsExactly(Deferral.INITIALLY_DEFERRED);
    assertThat(describe(db, "t").uniqueKeys())
        .extracting(UniqueFacts::deferral)
        .containsExactly(Deferral.INITIALLY_IMMEDIATE);
  }

  @DatabaseTest({H2, MARIADB, MYSQL, SQLITE})
  void seesThatKeysAreNotChecked(TestDatabase db) throws SQLException {
    db.mayChange("foreign_key_checks", "foreign_keys");
    db.execute("CREATE TABLE t (id {AUTO}, up INT, FOREIGN KEY (up) REFERENCES t (id))");
    run(
        db.connection(),
        Map.of(
                H2,
                "SET REFERENTIAL_INTEGRITY FALSE",
                MARIADB,
                "SET foreign_key_checks = 0",
                MYSQL,
                "SET foreign_key_checks = 0",
                SQLITE,
                "PRAGMA foreign_keys = off")
            .get(db.engine()));
    assertThat(describe(db, "t").foreignKeys())
        .extracting(ForeignKeyFacts::enforced)
        .containsExactly(false);
  }

  @DatabaseTest({H2, MARIADB, MYSQL})
  void findsInvisibleAndSelfUpdatingColumns(TestDatabase db) throws SQLException {
    db.execute(
        "CREATE TABLE t (id INT, unseen INT INVISIBLE, stamp TIMESTAMP DEFAULT CURRENT_TIMESTAMP ON"
            + " UPDATE CURRENT_TIMESTAMP)");
    assertThat(describe(db, "t").columns())
        .extracting(c -> lower(c.name()), c -> c.type().valueType(), ColumnFacts::generation)
        .containsExactly(
            tuple("id", ValueType.INT, Generation.NONE),
            tuple("unseen", ValueType.INT, Generation.NONE),
            tuple("stamp", ValueType.TIMESTAMP, Generation.ON_UPDATE));
  }

  @DatabaseTest({H2, POSTGRESQL, FIREBIRD})
  void aDomainGivesItsDefault(TestDatabase db) throws SQLException {
    db.execute(
        "CREATE DOMAIN seven AS INT DEFAULT 7", "CREATE TABLE t (a seven, b seven DEFAULT NULL)");
    assertThat(describe(db, "t").columns())
        .extracting(ColumnFacts::defaulted)
        .containsExactly(true, false);
  }

  @DatabaseTest({POSTGRESQL, SQLITE})
  void partialAndExpressionIndexesAreNotPlain(TestDatabase db) throws SQLException {
    db.execute(
        "CREATE TABLE t (id INT, mail TEXT, live INT)",
        "CREATE UNIQUE INDEX a ON t (lower(mail))",
        "CREATE UNIQUE INDEX b ON t (live) WHERE id > 0 AND 'mail' <> ''");
    assertThat(describe(db, "t").uniqueKeys())
        .containsExactly(
            new UniqueFacts("a", List.of("mail"), false, Deferral.NOT_DEFERRABLE),
            new UniqueFacts("b", List.of("live", "id"), false, Deferral.NOT_DEFERRABLE));
  }
}
