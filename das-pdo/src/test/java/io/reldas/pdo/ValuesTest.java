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

import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TimeZone;

class ValuesTest {
  private static final List<String> AWKWARD =
      List.of("", "it's", "\\", "\\'; --", "\"`]", "é中😀", "a\r\nb", "? :a ?? $$ {fn x}");

  @DatabaseTest({H2, SQLITE, POSTGRESQL, MARIADB, MYSQL, FIREBIRD})
  void quotedTextStaysText(TestDatabase db) {
    db.execute("CREATE TABLE t (v VARCHAR(40))");
    try (Pdo pdo = open(db)) {
      checkLiterals(db, pdo);
      if (db.engine() == POSTGRESQL || db.engine().speaksMysql()) {
        pdo.exec(
            db.engine().speaksMysql()
                ? "SET sql_mode = 'NO_BACKSLASH_ESCAPES'"
                : "SET standard_conforming_strings = off");
        checkLiterals(db, pdo);
      }
      String name = "a\"b`c] ?:d";
      assertThat(
              pdo.query("SELECT v AS " + pdo.quoteIdentifier(name) + " FROM t")
                  .getColumnMeta(0)
                  .orElseThrow()
                  .name())
          .isEqualTo(name);
    }
  }

  private static void checkLiterals(TestDatabase db, Pdo pdo) {
    for (String text : AWKWARD) {
      pdo.exec("DELETE FROM t");
      pdo.exec("INSERT INTO t VALUES (" + pdo.quote(text) + ")");
      pdo.prepare("INSERT INTO t SELECT " + pdo.quote(text) + " FROM t WHERE v = ?")
          .execute(List.of(text));
      assertThat(db.rows("SELECT v FROM t")).containsExactly(text, text);
    }
  }

  @DatabaseTest({H2, SQLITE, POSTGRESQL, MARIADB, MYSQL, DERBY, FIREBIRD})
  void streamsLargeObjects(TestDatabase db) throws Exception {
    db.execute(
        "CREATE TABLE t (id INT, data "
            + (db.engine() == POSTGRESQL
                ? "BYTEA"
                : db.engine().speaksMysql() ? "LONGBLOB" : "BLOB")
            + ")");
    try (Pdo pdo = open(db)) {
      for (int size : new int[] {0, 300_000}) {
        byte[] content = new byte[size];
        new Random(size).nextBytes(content);
        pdo.prepare("INSERT INTO t VALUES (?, ?)")
            .execute(List.of(size, new ByteArrayInputStream(content)));
        try (Statement plain = db.connection().createStatement();
            ResultSet stored = plain.executeQuery("SELECT data FROM t WHERE id = " + size)) {
          stored.next();
          assertThat(stored.getBytes(1)).isEqualTo(content);
        }
        try (PdoStatement rows = pdo.query("SELECT data FROM t WHERE id = " + size)) {
          assertThat((byte[]) rows.fetchColumn().orElseThrow()).isEqualTo(content);
          Ref<InputStream> stream = Ref.of(InputStream.class);
          rows.bindColumn(1, stream);
          rows.execute();
          rows.fetchBound();
          assertThat(stream.get().readAllBytes()).isEqualTo(content);
        }
      }
    }
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL})
  void writesOutParametersBack(TestDatabase db) {
    db.execute(
        db.engine() == POSTGRESQL
            ? "CREATE PROCEDURE p(a INT, OUT b VARCHAR, INOUT c INT) LANGUAGE plpgsql AS $$ BEGIN b"
                + " := 'got ' || a; c := c * a; END $$"
            : "CREATE PROCEDURE p(a INT, OUT b VARCHAR(9), INOUT c INT) BEGIN SET b = CONCAT('got"
                + " ', a); SET c = c * a; END");
    try (Pdo pdo = open(db)) {
      Ref<String> text = Ref.of(String.class);
      Ref<Integer> product = Ref.of(Integer.class, 7);
      PdoStatement call = pdo.prepare("CALL p(:a, :b, :c)");
      call.bindValue("a", 2);
      call.bindOut("b", text);
      call.bindInOut("c", product);
      call.execute();
      call.execute();
      assertThat(List.of(text.get(), product.get())).containsExactly("got 2", 28);
    }
  }

  @DatabaseTest(POSTGRESQL)
  void postgresqlValuesAreTheSameAtEveryExecution(TestDatabase db) {
    try (Pdo pdo = open(db)) {
      PdoStatement statement =
          pdo.prepare(
              "SELECT ARRAY[1, 2], ARRAY['a'], 1.1::real, 'NaN'::numeric, 1.50, B'101', TRUE,"
                  + " 'infinity'::date, TIMESTAMP '2024-02-29 01:02:03.5', '04:05+02'::timetz,"
                  + " '(1,2)'::point, 1::money = 1::money");
      for (int execution = 0; execution < 8; execution++) {
        statement.execute();
        assertThat(statement.fetch(FetchMode.NUM).orElseThrow())
            .containsExactly(
                "{1,2}",
                "{a}",
                1.1,
                Double.NaN,
                new BigDecimal("1.50"),
                "101",
                true,
                "infinity",
                "2024-02-29 01:02:03.5",
                "04:05:00+02",
                "(1,2)",
                true);
      }
      Instant moment = Instant.parse("2024-02-29T01:02:03.5Z");
      PdoStatement echo = pdo.prepare("SELECT ?, 1234.5::money");
      echo.execute(List.of(moment));
      Row row = echo.fetch().orElseThrow();
      assertThat(row.get(0, Instant.class)).isEqualTo(moment);
      assertThat(row.get(1)).isInstanceOf(String.class);
    }
  }

  @DatabaseTest({MARIADB, MYSQL})
  void mysqlValuesAreTheSameInBothProtocols(TestDatabase db) {
    db.execute(
        "SET sql_mode = ''",
        "CREATE TABLE t (a TINYINT(1), b BIT(1), c BIT(9), d FLOAT, e DATETIME(3), f DATETIME, g"
            + " DATE, h INT UNSIGNED, i YEAR, j JSON, k ENUM('x'), l TIME)",
        "INSERT INTO t VALUES (5, 1, 257, 1.1, '2024-02-29 01:02:03.5', '0000-00-00', '0000-00-00',"
            + " 4294967295, 2024, '[1]', 'x', '-01:02:03')");
    for (boolean emulate : new boolean[] {true, false}) {
      try (Pdo pdo = open(db, Options.of(Attribute.EMULATE_PREPARES, emulate))) {
        assertThat(pdo.query("SELECT * FROM t").fetch(FetchMode.NUM).orElseThrow())
            .containsExactly(
                5L,
                1L,
                257L,
                1.1,
                "2024-02-29 01:02:03.500",
                "0000-00-00 00:00:00",
                "0000-00-00",
                4294967295L,
                "2024",
                "[1]",
                "x",
                "-01:02:03");
      }
    }
  }

  @DatabaseTest({H2, POSTGRESQL, MARIADB, MYSQL, FIREBIRD})
  void aTimeThatTheJvmsZoneSkipsIsNotShifted(TestDatabase db) {
    TimeZone before = TimeZone.getDefault();
    TimeZone.setDefault(TimeZone.getTimeZone("America/New_York"));
    try (Pdo pdo = open(db)) {
      PdoStatement statement =
          pdo.prepare(
              "SELECT TIMESTAMP '2024-03-10 02:30:00', TIMESTAMP '1500-01-01 00:00:00'"
                  + (db.engine() == FIREBIRD ? " FROM rdb$database" : ""));
      for (int execution = 0; execution < 8; execution++) {
        statement.execute();
        assertThat(statement.fetch(FetchMode.NUM).orElseThrow())
            .containsExactly("2024-03-10 02:30:00", "1500-01-01 00:00:00");
      }
    } finally {
      TimeZone.setDefault(before);
    }
  }

  @DatabaseTest({MARIADB, MYSQL})
  void whatTheServerCannotPrepareIsEmulated(TestDatabase db) {
    try (Pdo pdo = open(db, Options.of(Attribute.EMULATE_PREPARES, false))) {
      pdo.query("PREPARE own FROM 'SELECT 7'");
      assertThat(pdo.query("EXECUTE own").fetchColumn()).contains(7L);
    }
  }

  @DatabaseTest({MARIADB, MYSQL})
  void eachRowSetHasItsOwnKey(TestDatabase db) {
    db.execute("CREATE TABLE t (id {AUTO})", "CREATE PROCEDURE p() SELECT 1");
    try (Pdo pdo = open(db)) {
      PdoStatement results =
          pdo.query("SELECT 1; INSERT INTO t VALUES (7); INSERT INTO t VALUES (NULL); CALL p()");
      List<String> seen = new ArrayList<>();
      do {
        seen.add(results.columnCount() + " " + results.rowCount() + " " + pdo.lastInsertId());
      } while (results.nextRowset());
      assertThat(seen).containsExactly("1 1 0", "0 1 7", "0 1 8", "1 1 0", "0 0 0");
    }
  }

  @DatabaseTest(POSTGRESQL)
  void castsCommentsAndJsonOperatorsAreNotPlaceholders(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY, doc jsonb)",
        "INSERT INTO t VALUES (1, '{\"k\": 1}'), (2, '{}')");
    try (Pdo pdo = open(db)) {
      PdoStatement statement =
          pdo.prepare(
              "SELECT id::text, ':a', $$:b$$ /* it's :c */ FROM t WHERE doc ?? 'k' AND id = :id");
      statement.execute(Map.of("id", 1));
      assertThat(statement.fetchAll(FetchMode.NUM)).containsExactly(List.of("1", ":a", ":b"));
      assertThat(pdo.exec("DELETE FROM t WHERE doc ? 'k'")).isEqualTo(1);
    }
  }

  @DatabaseTest({H2, SQLITE, POSTGRESQL, MARIADB, MYSQL, FIREBIRD})
  void lineCommentsHidePlaceholders(TestDatabase db) {
    db.execute("CREATE TABLE t (id INT)", "INSERT INTO t VALUES (1)");
    try (Pdo pdo = open(db)) {
      PdoStatement statement =
          pdo.prepare("-- it's ?\r\nSELECT id -- :x \"\nFROM t WHERE id = :id -- why?");
      statement.execute(Map.of("id", 1));
      assertThat(statement.fetchColumn()).contains(1L);
    }
  }

  @DatabaseTest(FIREBIRD)
  void aBlocksVariablesAreNotPlaceholders(TestDatabase db) {
    try (Pdo pdo = open(db)) {
      PdoStatement block =
          pdo.prepare(
              "EXECUTE BLOCK (a INT = :a) RETURNS (b INT) AS BEGIN b = :a + 1; SUSPEND; END");
      block.execute(Map.of("a", 41));
      assertThat(block.fetchColumn()).contains(42L);
      assertState("IM001", pdo::lastInsertId);
    }
  }
}
