package io.reldas.metadata.internal.catalog;

import static io.reldas.metadata.internal.catalog.CatalogTest.describe;
import static io.reldas.metadata.internal.catalog.CatalogTest.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.reldas.metadata.ValueType;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import io.reldas.metadata.internal.catalog.TableFacts.Deferral;
import io.reldas.metadata.internal.catalog.TableFacts.ForeignKeyFacts;
import io.reldas.metadata.internal.catalog.TableFacts.Generation;
import io.reldas.metadata.internal.catalog.TableFacts.UniqueFacts;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;

/** What only one engine has. */
class EngineCatalogTest {
  @DatabaseTest(Engine.POSTGRESQL)
  void postgresResolvesDomainsAndSequences(TestDatabase db) throws SQLException {
    db.execute(
        "CREATE DOMAIN code AS CHAR(3) NOT NULL",
        "CREATE DOMAIN subcode AS code",
        "CREATE TYPE \"Mood\" AS ENUM ('ok')",
        "CREATE SEQUENCE s",
        "CREATE TABLE t (id INT DEFAULT nextval('s'), gone INT, c subcode, b BIT(4), m \"Mood\", v"
            + " VARCHAR(5)[], PRIMARY KEY (id) INCLUDE (b))",
        "ALTER TABLE t DROP gone");
    TableFacts t = describe(db, "t");
    assertThat(t.columns())
        .extracting(ColumnFacts::castName)
        .containsExactly("integer", "bpchar", "\"bit\"", "\"Mood\"", "character varying[]");
    assertThat(t.columns().get(0).generation()).isEqualTo(Generation.IDENTITY);
    assertThat(t.columns().get(1).nullable()).isFalse();
    assertThat(t.primaryKey()).containsExactly("id");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void postgresSeesAPartitionedTableAsOne(TestDatabase db) throws SQLException {
    db.execute(
        "CREATE TABLE whole (id INT PRIMARY KEY) PARTITION BY RANGE (id)",
        "CREATE TABLE low PARTITION OF whole FOR VALUES FROM (0) TO (9) PARTITION BY RANGE (id)",
        "CREATE TABLE lowest PARTITION OF low DEFAULT",
        "CREATE TABLE child (id INT REFERENCES whole)");
    assertThat(describe(db, "whole").triggered()).isFalse();
    db.execute(
        "CREATE TRIGGER g BEFORE UPDATE ON lowest FOR EACH ROW EXECUTE FUNCTION"
            + " suppress_redundant_updates_trigger()");

    assertThat(describe(db, "whole").triggered()).isTrue();
    assertThat(describe(db, "child").foreignKeys())
        .extracting(key -> key.target().name(), ForeignKeyFacts::enforced)
        .containsExactly(tuple("whole", true));
    assertThat(Catalog.of(db.connection()).tables(null))
        .extracting(TableName::name)
        .containsExactly("child", "whole");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void postgresChecksNewWritesAgainstANotValidKey(TestDatabase db) throws SQLException {
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY, up INT)",
        "ALTER TABLE t ADD FOREIGN KEY (up) REFERENCES t NOT VALID");
    assertThat(describe(db, "t").foreignKeys().get(0).enforced()).isTrue();
    db.execute("ALTER TABLE t DISABLE TRIGGER ALL");
    assertThat(describe(db, "t").foreignKeys().get(0).enforced()).isFalse();
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void postgresDescribesWhatTheUserMayNotSelect(TestDatabase db) throws SQLException {
    db.mayChange("auto-commit");
    db.execute(
        "CREATE DOMAIN required AS NUMERIC(5,2) NOT NULL",
        "CREATE TABLE part (id INT PRIMARY KEY, secret required)",
        "CREATE TABLE closed (id INT)",
        "CREATE VIEW v AS SELECT id, id + 1 AS next FROM closed",
        "CREATE MATERIALIZED VIEW unfilled AS SELECT 1 AS one WITH NO DATA",
        // A built-in role with no right to any data, so the test makes no account on the server.
        "GRANT USAGE ON SCHEMA " + db.name() + " TO pg_read_all_settings",
        "GRANT SELECT (id) ON part TO pg_read_all_settings");
    try (Connection connection = db.connect()) {
      connection.setAutoCommit(false);
      run(connection, "SET LOCAL ROLE pg_read_all_settings");
      for (String table : List.of("part", "closed", "v", "unfilled")) {
        TableFacts limited = Catalog.of(connection).describe(null, table).orElseThrow();
        assertThat(limited)
            .usingRecursiveComparison()
            .ignoringFields("columns.selectable", "access.lockable")
            .isEqualTo(describe(db, table));
        assertThat(limited.columns())
            .filteredOn(ColumnFacts::selectable)
            .extracting(ColumnFacts::name)
            .isEqualTo(table.equals("part") ? List.of("id") : List.of());
      }
      connection.rollback();
    }
    assertThat(describe(db, "v").columns())
        .extracting(ColumnFacts::generation)
        .containsExactly(Generation.NONE, Generation.COMPUTED);
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void postgresFollowsTheSearchPath(TestDatabase db) throws SQLException {
    db.mayChange("search_path");
    try (TestDatabase other = TestDatabase.create(Engine.POSTGRESQL)) {
      db.execute("CREATE TABLE t (id INT)");
      other.execute("CREATE TABLE t (id INT PRIMARY KEY)", "CREATE TABLE u (id INT REFERENCES t)");
      run(db.connection(), "SET search_path = " + db.name() + ", " + other.name());
      assertSecondSchemaIsSearched(db, other.name(), "t", "u");
    }
  }

  @DatabaseTest(Engine.H2)
  void h2FollowsTheSearchPath(TestDatabase db) throws SQLException {
    db.mayChange("schema_search_path");
    db.execute(
        "CREATE TABLE t (id INT)",
        "CREATE SCHEMA o",
        "CREATE TABLE o.t (id INT PRIMARY KEY)",
        "CREATE TABLE o.u (id INT REFERENCES o.t)");
    run(db.connection(), "SET SCHEMA_SEARCH_PATH PUBLIC, o");
    assertSecondSchemaIsSearched(db, "O", "T", "U");
  }

  @DatabaseTest(Engine.SQLITE)
  void sqliteSearchesAttachedDatabases(TestDatabase db) throws SQLException {
    db.execute("CREATE TABLE t (id INT)");
    run(
        db.connection(),
        "ATTACH ':memory:' AS o",
        "CREATE TABLE o.t (id INT PRIMARY KEY)",
        "CREATE TABLE o.u (id INT REFERENCES T)");
    assertSecondSchemaIsSearched(db, "o", "t", "u");
  }

  private static void assertSecondSchemaIsSearched(
      TestDatabase db, String schema, String hidden, String reached) throws SQLException {
    Catalog catalog = Catalog.of(db.connection());
    assertThat(catalog.tables(null))
        .containsExactly(new TableName(null, hidden), new TableName(null, reached));
    assertThat(catalog.tables(schema))
        .containsExactly(new TableName(schema, hidden), new TableName(null, reached));
    assertThat(catalog.describe(schema.toUpperCase(Locale.ROOT), "u")).contains(describe(db, "u"));
    assertThat(describe(db, "u").foreignKeys().get(0).target())
        .isEqualTo(new TableName(schema, hidden));
    assertThat(describe(db, "t").primaryKey()).isEmpty();
  }

  @DatabaseTest(Engine.H2)
  void h2DescribesWhatTheUserMayNotSelect(TestDatabase db) throws SQLException {
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY)",
        "CREATE USER clerk PASSWORD ''",
        "GRANT INSERT ON t TO clerk");
    try (Connection clerk = DriverManager.getConnection("jdbc:h2:mem:" + db.name(), "clerk", "")) {
      assertThat(Catalog.of(clerk).describe(null, "t").orElseThrow().columns())
          .extracting(ColumnFacts::name, c -> c.type().valueType())
          .containsExactly(tuple("ID", ValueType.ANY));
    }
  }

  @DatabaseTest({Engine.MARIADB, Engine.MYSQL})
  void mysqlReportsEnginesCharsetsAndPrefixes(TestDatabase db) throws SQLException {
    db.execute(
        "CREATE TABLE t (a VARCHAR(20) CHARSET latin1, b TEXT, c BLOB, UNIQUE KEY start (a(5)))"
            + " ENGINE=MyISAM");
    run(db.connection(), "CREATE TEMPORARY TABLE quick (id INT) ENGINE=MEMORY");
    TableFacts t = describe(db, "t");
    assertThat(t.transactional()).isFalse();
    assertThat(describe(db, "quick").transactional()).isFalse();
    assertThat(t.columns())
        .extracting(ColumnFacts::charset)
        .containsExactly("latin1", "utf8mb4", null);
    assertThat(t.uniqueKeys())
        .containsExactly(new UniqueFacts("start", List.of("a"), false, Deferral.NOT_DEFERRABLE));
  }

  @DatabaseTest(Engine.MARIADB)
  void aSystemVersionedKeyLeavesOutTheRowEnd(TestDatabase db) throws SQLException {
    db.execute(
        "CREATE TABLE history (id INT PRIMARY KEY, s TIMESTAMP(6) GENERATED ALWAYS AS ROW START, e"
            + " TIMESTAMP(6) GENERATED ALWAYS AS ROW END, PERIOD FOR SYSTEM_TIME (s, e)) WITH"
            + " SYSTEM VERSIONING");
    assertThat(describe(db, "history").primaryKey()).containsExactly("id");
  }

  @DatabaseTest(Engine.SQLITE)
  void sqliteKnowsWhichKeysAreTheRowid(TestDatabase db) throws SQLException {
    db.execute(
        "CREATE TABLE alias (id integer, PRIMARY KEY (id DESC))",
        "CREATE TABLE narrow (id INT PRIMARY KEY)",
        "CREATE TABLE quirk (id INTEGER PRIMARY KEY DESC)",
        "CREATE TABLE clustered (id INTEGER PRIMARY KEY) WITHOUT ROWID");
    assertThat(describe(db, "alias").columns().get(0).generation()).isEqualTo(Generation.IDENTITY);
    for (String table : List.of("narrow", "quirk", "clustered")) {
      assertThat(describe(db, table).columns().get(0).generation())
          .as(table)
          .isEqualTo(Generation.NONE);
    }
  }

  @DatabaseTest(Engine.SQLITE)
  void sqliteReadsKeyNamesAndDeferralFromTheDefinition(TestDatabase db) throws SQLException {
    db.execute(
        "CREATE TABLE Parent (Id INTEGER PRIMARY KEY)",
        """
        CREATE TABLE t (
          a INT DEFAULT 'it''s references' REFERENCES parent, -- DEFERRABLE INITIALLY DEFERRED
          [references] INT CONSTRAINT "my ""key" REFERENCES parent (ID) deferrable /**/ initially deferred,
          c INT, CONSTRAINT last FOREIGN KEY (C) REFERENCES parent NOT DEFERRABLE INITIALLY DEFERRED)
        """,
        "ALTER TABLE t ADD d INT REFERENCES parent DEFERRABLE INITIALLY DEFERRED");
    List<ForeignKeyFacts> keys = describe(db, "t").foreignKeys();
    assertThat(keys)
        .extracting(ForeignKeyFacts::name, key -> key.columns().get(0), ForeignKeyFacts::deferral)
        .containsExactly(
            tuple("", "a", Deferral.NOT_DEFERRABLE),
                tuple("my \"key", "references", Deferral.INITIALLY_DEFERRED),
            tuple("", "d", Deferral.INITIALLY_DEFERRED),
                tuple("last", "c", Deferral.NOT_DEFERRABLE));
    assertThat(keys)
        .extracting(key -> key.target() + "" + key.targetColumns())
        .containsOnly("Parent[Id]");
  }

  @DatabaseTest(Engine.FIREBIRD)
  void firebirdExpressionIndexesAreNotPlain(TestDatabase db) throws SQLException {
    db.execute(
        "CREATE TABLE t (mail VARCHAR(20) NOT NULL)",
        "CREATE UNIQUE INDEX a ON t COMPUTED BY (LOWER(mail))");
    assertThat(describe(db, "t").uniqueKeys())
        .containsExactly(new UniqueFacts("A", List.of(), false, Deferral.NOT_DEFERRABLE));
  }

  @DatabaseTest(Engine.DERBY)
  void anUnknownEngineIsTakenToHaveTriggers(TestDatabase db) throws SQLException {
    db.execute("CREATE TABLE t (id {AUTO})");
    TableFacts t =
        new JdbcSource(new Queries(db.connection()), new JdbcExtras() {})
            .read(null, "T")
            .orElseThrow();
    assertThat(t.triggered()).isTrue();
    assertThat(t.columns()).isEqualTo(describe(db, "t").columns());
  }
}
