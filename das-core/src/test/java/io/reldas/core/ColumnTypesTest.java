package io.reldas.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.reldas.graph.DataGraph;
import io.reldas.graph.DataObject;
import io.reldas.testing.AllEngines;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TimeZone;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.parallel.Isolated;

/** Takes each line of {@code types/ENGINE.txt} through reading, guarding, copying and storing. */
@Isolated
class ColumnTypesTest {
  private final TimeZone zone = TimeZone.getDefault();
  private final Locale locale = Locale.getDefault();

  @AfterEach
  void restoreDefaults() {
    TimeZone.setDefault(zone);
    Locale.setDefault(locale);
  }

  @AllEngines
  void everyTypeIsKeptAndGuardedExactly(TestDatabase db) throws Exception {
    declareTypes(db);
    SoftAssertions softly = new SoftAssertions();
    int number = 0;
    int majorVersion = db.connection().getMetaData().getDatabaseMajorVersion();
    boolean oldPgjdbc =
        db.engine() == Engine.POSTGRESQL
            && db.connection().getMetaData().getDriverMinorVersion() < 7;
    for (String line : lines(db.engine())) {
      List<String> cells = new ArrayList<>(List.of(line.split(" \\| ")));
      if (cells.get(0).equals("numeric") && oldPgjdbc) {
        // Before 42.7 the driver itself refuses this value.
        cells.remove("'Infinity'");
      }
      if (cells.get(0).equals("numeric(5,-2)") && (majorVersion < 15 || oldPgjdbc)) {
        // PostgreSQL 15 brought negative scales, which pgjdbc 42.6 takes for some 2,000 decimals.
        continue;
      }
      Case test = new Case(db, "t" + number++, cells.get(0), cells.subList(1, cells.size()));
      softly.assertThatCode(test::run).as(cells.get(0)).doesNotThrowAnyException();
      restoreDefaults();
    }
    assertThat(number).isGreaterThan(10);
    softly.assertAll();
  }

  private record Case(TestDatabase db, String table, String type, List<String> literals) {
    void run() throws SQLException {
      db.execute(
          "CREATE TABLE " + table + " (id INT NOT NULL PRIMARY KEY, v " + type + ", note INT)");
      for (int i = 0; i <= literals.size(); i++) {
        db.execute(
            "INSERT INTO "
                + table
                + " VALUES ("
                + i
                + ", "
                + (i < literals.size() ? literals.get(i) : "NULL")
                + ", 0)");
      }
      List<String> stored = stored("id < 100");
      RelationalDas das =
          Bench.of(db, "tables: [{name: " + table + ", columns: [id, v, note], PK: id}]").das;

      DataObject root = read(das);
      TimeZone.setDefault(TimeZone.getTimeZone("Asia/Kathmandu"));
      Locale.setDefault(Locale.forLanguageTag(db.engine() == Engine.DERBY ? "de-DE" : "tr-TR"));
      try (Connection connection = db.connect()) {
        DataGraph graph = root.getDataGraph();
        graph.update(graph.toJson());
        assertThat(graph.getChangeSummary().isEmpty())
            .as("no change from its own document")
            .isTrue();
        touchAll(das, connection, root, 1);
        assertThat(stored("id < 100")).as("untouched").isEqualTo(stored);
        copyAll(das, connection, root);
        assertThat(stored("id >= 100 AND id < 200")).as("copied as values").isEqualTo(stored);
        assertThat(stored("id >= 200")).as("copied as text").isEqualTo(stored);
        touchAll(das, connection, root, 2);
        rotate(das, connection, root, stored);
        missesNoChange(das, connection, root);
      }
    }

    /** Often enough for the driver to switch to its binary protocol. */
    private DataObject read(RelationalDas das) throws SQLException {
      TimeZone.setDefault(TimeZone.getTimeZone("America/New_York"));
      try (Connection connection = db.connect()) {
        Set<String> documents = new HashSet<>();
        DataObject root = null;
        for (int i = 0; i < 7; i++) {
          root =
              das.executePreparedQuery(
                  connection, "SELECT * FROM " + table + " WHERE id >= ? ORDER BY id", List.of(0));
          documents.add(root.getDataGraph().toJson());
        }
        assertThat(documents).hasSize(1);
        return Bench.restored(root);
      }
    }

    /**
     * A guard that failed wrongly would be survived by a second attempt, so the first must not roll
     * back.
     */
    private void touchAll(RelationalDas das, Connection connection, DataObject root, int note) {
      List<DataObject> rows = root.getList(table);
      rows.forEach(row -> row.set("note", note));
      ApplyResult result = das.applyChanges(refusingRollback(connection), root);
      assertThat(result.statements()).as("statements").isLessThanOrEqualTo(rows.size() + 1);
      assertThat(db.count(table + " WHERE note = " + note)).isEqualTo(rows.size());
    }

    private void copyAll(RelationalDas das, Connection connection, DataObject root) {
      for (DataObject row : List.copyOf(root.getList(table))) {
        Bench.add(root, table, "id", row.getInt("id") + 100, "v", row.get("v"));
        Bench.add(root, table, "id", row.getInt("id") + 200, "v", row.getString("v"));
      }
      das.applyChanges(connection, root);
    }

    private void rotate(
        RelationalDas das, Connection connection, DataObject root, List<String> stored) {
      List<String> expected = new ArrayList<>(stored);
      Collections.rotate(expected, -1);
      for (int i = 0; i < stored.size(); i++) {
        root.set(
            table + "[id=" + (100 + i) + "]/v",
            root.get(table + "[id=" + (i + 1) % stored.size() + "]/v"));
      }
      das.applyChanges(refusingRollback(connection), root);
      assertThat(stored("id >= 100 AND id < 200")).as("updated").isEqualTo(expected);
    }

    private void missesNoChange(RelationalDas das, Connection connection, DataObject root) {
      root.getList(table).forEach(row -> row.set("note", 3));
      for (String other : List.of(literals.get(1), "NULL")) {
        db.execute("UPDATE " + table + " SET v = " + other + " WHERE id = 0");
        ConflictException failure =
            catchThrowableOfType(ConflictException.class, () -> das.applyChanges(connection, root));
        assertThat(failure).as("conflict with " + other).isNotNull();
        assertThat(failure.conflicts())
            .map(conflict -> conflict.object().getInt("id"))
            .containsExactly(0);
      }
      db.execute("UPDATE " + table + " SET v = " + literals.get(0) + " WHERE id = 0");
      root.unset(table);
      das.applyChanges(refusingRollback(connection), root);
      assertThat(db.count(table)).isZero();
    }

    /** The engine's own rendering, closed by a mark so that trailing spaces show. */
    private List<String> stored(String condition) {
      String text =
          switch (db.engine()) {
            case POSTGRESQL -> "v::text || '$'";
            case MARIADB, MYSQL ->
                type.matches("(float|double).*")
                    ? "v * 1E0"
                    : type.startsWith("bit")
                        ? "v + 0"
                        : type.matches("uuid|inet.") ? "v" : "MD5(v)";
            case SQLITE -> "quote(v)";
            case H2 ->
                type.matches(".*(BINARY|BLOB|OBJECT).*")
                    ? "RAWTOHEX(CAST(v AS VARBINARY))"
                    : "CAST(v AS VARCHAR) || '$'";
            case DERBY ->
                type.equals("VARCHAR(10)")
                    ? "v || '$'"
                    : type.equals("TIMESTAMP") ? "CHAR(v)" : "v";
            case FIREBIRD ->
                type.equals("BLOB") ? "HASH(v)" : type.matches("FLOAT|DOUBLE.*") ? "v" : "v || '$'";
          };
      return db.rows("SELECT " + text + " FROM " + table + " WHERE " + condition + " ORDER BY id");
    }
  }

  private static Connection refusingRollback(Connection connection) {

    return (Connection)
        Proxy.newProxyInstance(
            Connection.class.getClassLoader(),
            new Class<?>[] {Connection.class},
            (proxy, method, arguments) -> {
              assertThat(method.getName()).as("a call on the connection").isNotEqualTo("rollback");
              try {
                return method.invoke(connection, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }

  private static void declareTypes(TestDatabase db) {
    if (db.engine() == Engine.POSTGRESQL) {
      db.execute(
          "CREATE TYPE mood AS ENUM ('new', 'paid')",
          "CREATE TYPE pair AS (a int, b text)",
          "CREATE DOMAIN positive AS int CHECK (VALUE > 0)",
          "CREATE COLLATION nocase (provider = icu, locale = 'und-u-ks-level2', deterministic ="
              + " false)");
    }
    if (db.engine() == Engine.POSTGRESQL || db.engine() == Engine.H2) {
      db.execute("CREATE DOMAIN short_text AS VARCHAR(3)");
    }
  }

  private static List<String> lines(Engine engine) throws IOException {
    try (InputStream in =
        ColumnTypesTest.class.getResourceAsStream(
            "types/" + engine.name().toLowerCase(Locale.ROOT) + ".txt")) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> !line.startsWith("#"))
          .toList();
    }
  }
}
