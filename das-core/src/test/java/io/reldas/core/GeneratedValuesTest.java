package io.reldas.core;

import static io.reldas.core.Bench.add;
import static io.reldas.testing.Engine.H2;
import static io.reldas.testing.Engine.MARIADB;
import static io.reldas.testing.Engine.MYSQL;
import static io.reldas.testing.Engine.POSTGRESQL;
import static io.reldas.testing.Engine.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.DasException;
import io.reldas.graph.DataObject;
import io.reldas.testing.AllEngines;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

class GeneratedValuesTest {
  @DatabaseTest
  void defaultsApplyToUnsetAndNotToNull(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id {AUTO}, q INT DEFAULT 3, dbl INT GENERATED ALWAYS AS (q * 2)"
                + (db.engine() == H2 ? "" : " STORED")
                + ")");
    DataObject root = bench.das.createRootDataObject();
    add(root, "t");
    add(root, "t");
    add(root, "t", "q", null);
    bench.save(root);
    assertThat(root.getList("t"))
        .map(row -> row.get("q") + "|" + row.get("dbl"))
        .containsExactly("3|6", "3|6", "null|null");
    for (int q = 4; q <= 5; q++) {
      root.set("t.0/q", q);
      bench.save(root);
      assertThat(root.getInt("t.0/dbl")).isEqualTo(2 * q);
    }
    assertThat(db.rows("SELECT q, dbl FROM t ORDER BY id"))
        .containsExactly("5|10", "3|6", "null|null");

    Bench untold = Bench.of(db, "tables: [{name: t, columns: [id, q, dbl], PK: id}]");
    DataObject row = untold.load("t").getDataObject("t.0");
    row.set("dbl", 1);
    assertThat(untold.fails(row, DasException.class))
        .hasMessageContaining("dbl of t(id=1): the database always generates it");
  }

  @DatabaseTest({MARIADB, MYSQL})
  void aKeyOfZeroIsReplacedAndReachesTheChildren(TestDatabase db) {
    db.execute(
        "CREATE TABLE p (id {AUTO}) AUTO_INCREMENT = 7",
        "CREATE TABLE c (id {AUTO}, pid INT REFERENCES p(id))");
    Bench bench = Bench.introspect(db, "p>c");
    DataObject parent = add(bench.das.createRootDataObject(), "p", "id", 0);
    add(parent, "c");
    bench.save(parent);
    assertThat(parent.getInt("id")).isEqualTo(7);
    assertThat(db.rows("SELECT pid FROM c")).containsExactly("7");
  }

  /** MySQL cannot report such keys; see {@link MysqlGeneratedKeysTest}. */
  @DatabaseTest({H2, SQLITE, POSTGRESQL, MARIADB})
  void keysFromDefaultsAndSequences(TestDatabase db) {
    List<String> keys =
        switch (db.engine()) {
          case POSTGRESQL ->
              List.of(
                  "UUID DEFAULT gen_random_uuid()",
                  "BIGINT DEFAULT nextval('s')",
                  "INT GENERATED ALWAYS AS IDENTITY");
          case MARIADB -> List.of("UUID DEFAULT UUID()", "BIGINT DEFAULT NEXTVAL(s)");
          case H2 ->
              List.of(
                  "UUID DEFAULT RANDOM_UUID()",
                  "BIGINT DEFAULT NEXT VALUE FOR s",
                  "INT GENERATED ALWAYS AS IDENTITY");
          default -> List.of("TEXT DEFAULT (hex(randomblob(8)))", "BLOB DEFAULT (randomblob(8))");
        };
    if (db.engine() != SQLITE) {
      db.execute("CREATE SEQUENCE s");
    }
    for (String key : keys) {
      db.execute(
          "CREATE TABLE p (id " + key + " PRIMARY KEY, n INT)",
          "CREATE TABLE c (pid " + key.split(" ")[0] + " PRIMARY KEY REFERENCES p(id), n INT)");
      Bench bench = Bench.of(db, "{root: p, containment: [{parent: p, child: c, single: true}]}");
      DataObject root = bench.query("SELECT * FROM p");
      IntStream.range(0, 40).forEach(n -> add(add(root, "p", "n", n), "c", "n", n));
      bench.save(root);
      assertThat(db.count("p JOIN c ON c.pid = p.id AND c.n = p.n")).as(key).isEqualTo(40);
      DataObject loaded = bench.query("SELECT * FROM p LEFT JOIN c ON c.pid = p.id ORDER BY p.n");
      assertThat(loaded.getInt("p.7/c/n")).isEqualTo(7);
      assertThat(loaded.getString("p.7/id")).isEqualTo(root.getString("p.7/id"));
      root.unset("p");
      bench.save(root);
      db.execute("DROP TABLE c", "DROP TABLE p");
    }
  }

  @DatabaseTest
  void aKeyThatNothingGeneratesMustBeSet(TestDatabase db) {
    Bench bench = Bench.create(db, "CREATE TABLE t (id INT PRIMARY KEY, v INT)");
    assertThat(bench.fails(add(bench.das.createRootDataObject(), "t", "v", 1), DasException.class))
        .hasMessageContaining("id of new t(v=1)")
        .hasMessageContaining("set it");
    assertThat(db.count("t")).isZero();
  }

  @AllEngines
  void aFailedSaveLeavesNoKeysBehind(TestDatabase db) {
    db.execute(
        "CREATE TABLE p (id {AUTO})",
        "CREATE TABLE c (id {AUTO}, pid INT REFERENCES p(id), q INT CHECK (q > 0))");
    Bench bench = Bench.introspect(db, "p>c");
    DataObject parent = add(bench.das.createRootDataObject(), "p");
    DataObject child = add(parent, "c", "q", 0);
    assertThat(bench.fails(parent, ConstraintException.class).object()).isSameAs(child);
    assertThat(parent.isSet("id")).isFalse();
    child.set("q", 1);
    bench.save(parent);
    assertThat(db.rows("SELECT p.id FROM p LEFT JOIN c ON c.pid = p.id"))
        .containsExactly(parent.getString("id"));
  }

  @DatabaseTest({POSTGRESQL, SQLITE})
  void aCommitThatIsRefused(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE p (id INT PRIMARY KEY)",
            "CREATE TABLE c (id {AUTO}, pid INT REFERENCES p(id) DEFERRABLE INITIALLY DEFERRED)");
    DataObject child = add(bench.das.createRootDataObject(), "c", "pid", 1);
    assertThat(bench.fails(child, ConstraintException.class).sql()).isEqualTo("COMMIT");
    db.execute("INSERT INTO p VALUES (1)");
    bench.save(child);
    assertThat(db.rows("SELECT id FROM c")).containsExactly(child.getString("id"));
  }

  @DatabaseTest({MARIADB, MYSQL})
  void aTableThatCannotRollBackNeedsConsent(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, q INT CHECK (q > 0)) ENGINE = MyISAM",
            "INSERT INTO t VALUES (1, 1), (2, 1)");
    DataObject root = bench.load("t");
    root.getList("t").forEach(row -> row.set("q", 2));
    assertThat(bench.fails(root, DasException.class))
        .hasMessageContaining("cannot roll back")
        .hasMessageContaining("allowNonTransactional");
    Bench consenting = bench.with(builder -> builder.allowNonTransactional(true));
    db.execute("UPDATE t SET q = 9 WHERE id = 2");
    consenting.conflicts(root);
    assertThat(db.rows("SELECT q FROM t")).containsExactly("1", "9");
    db.execute("UPDATE t SET q = 1");
    consenting.save(root);
    root.set("t.0/q", 3);
    root.set("t.1/q", 0);
    assertThat(consenting.fails(root, DasException.class))
        .hasMessageContaining("some of its changes may be stored");
  }

  @DatabaseTest({MARIADB, MYSQL})
  void whatALenientServerClampsIsReadBack(TestDatabase db) throws SQLException {
    db.mayChange("sql_mode");
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id {AUTO}, n TINYINT, s VARCHAR(2), l VARCHAR(5) CHARSET latin1,"
                + " required INT NOT NULL)");
    DataObject row = add(bench.das.createRootDataObject(), "t", "n", 300, "s", "abc", "l", "😀");
    try (Connection lenient = db.connect();
        Statement statement = lenient.createStatement()) {
      statement.execute("SET sql_mode = ''");
      bench.das.applyChanges(lenient, row);
    }
    assertThat(Stream.of("n", "s", "l", "required").map(row::getString))
        .containsExactly("127", "ab", "?", "0");
  }

  @DatabaseTest({POSTGRESQL, H2, MARIADB, MYSQL})
  void anAlteredTableRefreshesTheCatalog(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, pos INT NOT NULL, n INT)",
            "INSERT INTO t VALUES (1, 1, 0), (2, 2, 0)");
    DataObject root = bench.load("t");
    root.set("t.0/n", 1);
    bench.save(root);
    db.execute("ALTER TABLE t ADD UNIQUE (pos)");
    root.getList("t").forEach(row -> row.set("pos", row.getInt("pos") + 1));
    bench.save(root);
    assertThat(db.rows("SELECT pos FROM t ORDER BY id")).containsExactly("2", "3");

    db.execute(
        "ALTER TABLE t "
            + (db.engine().speaksMysql() ? "MODIFY n" : "ALTER COLUMN n SET DATA TYPE")
            + " BIGINT");
    DataObject again = bench.query("SELECT * FROM t ORDER BY id");
    again.set("t.0/pos", 9);
    bench.save(again);
    assertThat(db.rows("SELECT pos FROM t WHERE id = 1")).containsExactly("9");
  }

  enum Colour {
    RED,
    GREEN
  }

  @DatabaseTest
  void aConverterNeedNotBeItsOwnInverse(TestDatabase db) {
    Bench plain =
        Bench.create(
            db,
            "CREATE TABLE t (id {AUTO}, flag VARCHAR(3), colour INT, note INT)",
            "INSERT INTO t (flag, colour) VALUES ('yes', 1)");
    Bench bench =
        plain.with(
            builder ->
                builder
                    .converter(
                        "t.flag",
                        new Converter<>(
                            String.class,
                            Boolean.class,
                            text -> text.startsWith("y"),
                            flag -> flag ? "y" : "n"))
                    .converter(
                        "t.colour",
                        new Converter<>(
                            Integer.class,
                            Colour.class,
                            n -> Colour.values()[n],
                            Colour::ordinal)));
    DataObject root = Bench.restored(bench.load("t"));
    assertThat(root.get("t.0/flag")).isEqualTo(true);
    assertThat(root.get("t.0/colour", Colour.class)).isEqualTo(Colour.GREEN);
    root.set("t.0/flag", true);
    root.set("t.0/colour", Colour.RED);
    DataObject added = add(root, "t", "flag", "false", "colour", Colour.GREEN);
    assertThat(added.get("flag")).isEqualTo(false);
    assertThat(added.toJson()).contains("\"flag\":false");
    assertThat(plain.fails(root, DasException.class)).hasMessageContaining("has no converter");
    bench.save(root);
    added.set("note", 1);
    bench.save(root);
    assertThat(db.rows("SELECT flag, colour, note FROM t ORDER BY id"))
        .containsExactly("yes|0|null", "n|1|1");

    db.execute("UPDATE t SET colour = 7");
    assertThatThrownBy(() -> bench.load("t"))
        .isInstanceOf(DasException.class)
        .hasMessageContaining("converter of t.colour failed on 7");
    assertThatThrownBy(
            () ->
                plain.with(
                    builder ->
                        builder.converter(
                            "t.flg", new Converter<>(String.class, String.class, s -> s, s -> s))))
        .hasMessageContaining("did you mean 't.flag'");
  }
}
