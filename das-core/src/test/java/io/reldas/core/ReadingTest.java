package io.reldas.core;

import static io.reldas.core.Bench.add;
import static io.reldas.testing.Engine.H2;
import static io.reldas.testing.Engine.MARIADB;
import static io.reldas.testing.Engine.MYSQL;
import static io.reldas.testing.Engine.POSTGRESQL;
import static io.reldas.testing.Engine.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.reldas.DasException;
import io.reldas.graph.DataGraph;
import io.reldas.graph.DataObject;
import io.reldas.testing.AllEngines;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

class ReadingTest {
  private static final String JOIN =
      " FROM company c JOIN department d ON d.co_id = c.id JOIN employee e ON e.dept_id = d.id";

  @AllEngines
  void aJoinInAnyOrderNeedsNoSpecifier(TestDatabase db) {
    DataObject root =
        Bench.company(db)
            .query(
                "SELECT e.name AS who, e.id AS e_id, d.location AS name, d.id d_id, c.id"
                    + JOIN
                    + " ORDER BY e.name");
    assertThat(root.getDataGraph().toJson())
        .isEqualTo(
            """
            {"company":[{"id":1,"department":[{"id":2,"location":"B","employee":[{"id":3,"name":"Billy"}]},\
            {"id":1,"location":"A","employee":[{"id":2,"name":"Bob"},{"id":1,"name":"Sue"}]}]}]}\
            """);
    assertThat(root.getChangeSummary().isEmpty()).isTrue();
  }

  @DatabaseTest
  void refusalsSayWhatToChange(TestDatabase db) {
    Bench bench = Bench.company(db);
    Map<String, String> refusals =
        Map.of(
            "SELECT c.id, d.name, d.id, e.name" + JOIN,
            "not its primary key; add employee.id",
            "SELECT c.id, e.id" + JOIN,
            "employee is contained in department, which the result lacks",
            "SELECT * FROM department",
            "department(id=1) belongs to the company with key 1, which is in neither",
            "SELECT id, UPPER(name) AS name FROM company",
            "is named like company.name, but for company(id=1) the table does not hold its value",
            "SELECT id, name FROM company UNION SELECT id, name FROM department",
            "ambiguous: it could be company.id or department.id. Pass a column specifier such as"
                + " \"company.id\", \"table.column\"",
            "SELECT id, 1 + 1 AS two FROM company",
            "is in no table of the metadata",
            "SELECT nothing FROM company",
            "The query failed",
            "UPDATE company SET name = name WHERE id = 0",
            "no result set");
    refusals.forEach(
        (sql, message) ->
            assertThatThrownBy(() -> bench.query(sql))
                .isInstanceOf(DasException.class)
                .hasMessageContaining(message)
                .hasMessageContaining(sql));
    assertThatThrownBy(
            () -> bench.query("SELECT id, name FROM company", "company.id", "compny.name"))
        .hasMessageContaining("did you mean 'company.name'");
    assertThatThrownBy(() -> bench.query("SELECT id, name FROM company", "company.id"))
        .hasMessageContaining("1 entries, but the query returns 2");
    assertThatThrownBy(
            () ->
                bench.das.executeQuery(db.connection(), Query.of("SELECT c.id" + JOIN).maxRows(2)))
        .hasMessageContaining("more than 2 rows");
    assertThat(
            catchThrowableOfType(
                    DasException.class, () -> bench.query("SELECT nothing FROM company"))
                .sqlState())
        .hasSize(5);
    db.execute("INSERT INTO company (name) VALUES ('Mega')");
    assertThatThrownBy(() -> bench.query("SELECT c.id, d.id FROM company c, department d"))
        .hasMessageContaining("more than one company");
  }

  @AllEngines
  void anOuterJoinsEmptySideMakesNoObject(TestDatabase db) {
    db.execute(
        "CREATE TABLE p (id INT NOT NULL PRIMARY KEY)",
        "CREATE TABLE c (id INT NOT NULL PRIMARY KEY, pid INT REFERENCES p(id), v INT)",
        "INSERT INTO p VALUES (1)",
        "INSERT INTO p VALUES (2)",
        "INSERT INTO c VALUES (1, 2, NULL)");
    DataObject root =
        Bench.introspect(db, "p>c")
            .query("SELECT p.id, c.id, c.v FROM p LEFT JOIN c ON c.pid = p.id ORDER BY p.id");
    assertThat(root.getDataGraph().toJson())
        .isEqualTo("{\"p\":[{\"id\":1,\"c\":[]},{\"id\":2,\"c\":[{\"id\":1,\"v\":null}]}]}");
  }

  @DatabaseTest
  void childrenAreNeitherRepeatedNorMerged(TestDatabase db) {
    String binary =
        db.engine() == POSTGRESQL ? "BYTEA" : db.engine() == SQLITE ? "BLOB" : "VARBINARY(4)";
    for (String type : List.of("INT", binary)) {
      IntFunction<String> key =
          n ->
              type.equals("INT")
                  ? "" + n
                  : db.engine() == POSTGRESQL ? "'\\x0" + n + "'" : "X'0" + n + "'";
      db.execute(
          "CREATE TABLE p (id " + type + " PRIMARY KEY)",
          "INSERT INTO p VALUES (" + key.apply(1) + ")");
      for (String child : List.of("b", "c")) {
        db.execute(
            "CREATE TABLE "
                + child
                + " (id "
                + type
                + " PRIMARY KEY, pid "
                + type
                + " REFERENCES p(id), v INT)");
        IntStream.range(0, child.equals("b") ? 2 : 3)
            .forEach(
                n ->
                    db.execute(
                        "INSERT INTO "
                            + child
                            + " VALUES ("
                            + key.apply(n)
                            + ", "
                            + key.apply(1)
                            + ", 5)"));
      }
      DataObject root =
          Bench.introspect(db, "p>b", "p>c")
              .query(
                  "SELECT * FROM p JOIN b ON b.pid = p.id JOIN c ON c.pid = p.id ORDER BY c.id"
                      + " DESC");
      assertThat(Stream.of("p", "p.0/b", "p.0/c").map(path -> root.getList(path).size()))
          .containsExactly(1, 2, 3);
      db.execute("DROP TABLE b", "DROP TABLE c", "DROP TABLE p");
    }
  }

  @DatabaseTest
  void aSelfJoinHasRoles(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE emp (id INT PRIMARY KEY, name VARCHAR(9), boss INT REFERENCES emp(id))",
            "INSERT INTO emp VALUES (1, 'Ann', NULL), (2, 'Bob', 1)");
    String from = " FROM emp e JOIN emp b ON b.id = e.boss";
    assertThat(
            bench
                .query("SELECT e.id, e.name, e.boss, b.id, b.name" + from)
                .getString("emp[id=2]/boss/name"))
        .isEqualTo("Ann");
    assertThat(
            bench
                .query(
                    "SELECT e.*, b.*" + from,
                    "emp.id",
                    "emp.name",
                    "emp.boss",
                    "emp#b.id",
                    "emp#b.name",
                    "-")
                .getString("emp[id=2]/boss/name"))
        .isEqualTo("Ann");
    assertThat(bench.query("SELECT e.*, b.*" + from).getString("emp[id=2]/boss/name"))
        .isEqualTo("Ann");
    assertThatThrownBy(() -> bench.query("SELECT e.id, b.id" + from, "emp.id", "emp.id"))
        .hasMessageContaining("emp#other.id");
    assertThatThrownBy(() -> bench.query("SELECT e.id, b.name" + from))
        .hasMessageContaining("(as b) but not its primary key");
    assertThatThrownBy(() -> bench.query("SELECT b.name, e.*" + from))
        .isInstanceOf(DasException.class);
  }

  @DatabaseTest({H2, POSTGRESQL, MARIADB, MYSQL})
  void oneTableNameInTwoSchemas(TestDatabase db) {
    String other = db.name() + "_other";
    db.execute("CREATE SCHEMA " + other);
    try {
      db.execute(
          "CREATE TABLE t (id INT PRIMARY KEY, v INT)",
          "CREATE TABLE " + other + ".t (id INT PRIMARY KEY, v INT)",
          "INSERT INTO t VALUES (1, 0)",
          "INSERT INTO " + other + ".t VALUES (1, 0)");
      String own = "{name: t, columns: [id, v], PK: id}";
      Bench bench =
          Bench.of(
              db,
              "tables: ["
                  + own
                  + ", {name: t, schema: "
                  + other
                  + ", as: far, columns: [id, v], PK: id}]");
      String sql = "SELECT x.id AS k, x.v AS w FROM " + other + ".t x";
      DataObject root = bench.query(sql);
      root.set("far.0/v", 1);
      bench.save(root);
      assertThat(db.rows("SELECT a.v, b.v FROM t a, " + other + ".t b")).containsExactly("0|1");
      assertThatThrownBy(
              () -> Bench.of(db, "tables: [" + own + "]").query("SELECT * FROM " + other + ".t"))
          .hasMessageContaining("in no table of the metadata");
    } finally {
      db.execute("DROP SCHEMA " + other + (db.engine().speaksMysql() ? "" : " CASCADE"));
    }
  }

  @AllEngines
  void reservedMixedCaseAndForeignNames(TestDatabase db) {
    String q = db.engine().speaksMysql() ? "`" : "\"";
    UnaryOperator<String> sql = text -> text.replace("[", q).replace("]", q);
    Bench bench =
        Bench.create(
            db,
            sql.apply(
                "CREATE TABLE [Order] ([Id] {AUTO}, [user] VARCHAR(9), [value] INT, [größe ?:x]"
                    + " INT, [a"
                    + q
                    + q
                    + "b{v}] INT)"));
    String odd = "a" + q + "b{v}";
    DataObject order =
        add(
            bench.das.createRootDataObject(),
            "Order",
            "user",
            "'; --",
            "value",
            1,
            "größe ?:x",
            2,
            odd,
            3);
    bench.save(order);
    DataObject loaded = bench.query(sql.apply("SELECT * FROM [Order]")).getDataObject("Order.0");
    loaded.set(odd, 4);
    bench.save(loaded);
    assertThat(db.rows(sql.apply("SELECT * FROM [Order]"))).containsExactly("1|'; --|1|2|4");
    loaded.delete();
    bench.save(loaded);
    assertThat(db.count(sql.apply("[Order]"))).isZero();
  }

  @DatabaseTest
  void aRenamedColumnIsASchemaErrorAndNoConflict(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, colour VARCHAR(9), v INT)",
            "INSERT INTO t VALUES (1, 'a', 0)");
    DataObject root = bench.load("t");
    root.set("t.0/v", 1);
    bench.save(root);
    db.execute("ALTER TABLE t RENAME COLUMN colour TO color");
    root.set("t.0/v", 2);
    assertThat(bench.fails(root, DasException.class)).hasMessageContaining("has no column colour");
  }

  @DatabaseTest
  void viewsLookupsAndComputedColumns(TestDatabase db) {
    db.execute(
        "CREATE TABLE kind (id INT PRIMARY KEY, label VARCHAR(9))",
        "CREATE TABLE item (id INT PRIMARY KEY, qty INT, kind_id INT REFERENCES kind(id))",
        "CREATE VIEW big AS SELECT id, qty FROM item WHERE qty > 1",
        "INSERT INTO kind VALUES (1, 'nut'), (2, 'bolt')",
        "INSERT INTO item VALUES (1, 5, 1), (2, 1, 2)");
    Bench bench =
        Bench.of(
            db,
            """
            tables:
              - {name: kind, columns: [id, label], PK: id}
              - {name: big, columns: [id, qty], PK: id}
              - {name: item, columns: [id, {name: qty, as: quantity}, kind_id, {name: twice, readOnly: true}], PK: id, FK: {from: kind_id, to: kind}}
            """);
    DataObject item =
        bench
            .query(
                "SELECT i.*, i.qty * 2 AS twice, k.* FROM item i JOIN kind k ON k.id = i.kind_id"
                    + " WHERE i.id = 1")
            .getDataObject("item.0");
    assertThat(item.getString("kind_id/label") + item.getInt("twice")).isEqualTo("nut10");
    assertThatThrownBy(() -> item.set("twice", 1)).hasMessageContaining("read-only");
    item.set("kind_id", 2);
    item.set("quantity", 6);
    bench.save(item);
    assertThat(db.rows("SELECT * FROM item WHERE id = 1")).containsExactly("1|6|2");

    DataObject big = bench.query("SELECT * FROM big").getDataObject("big.0");
    big.set("qty", 7);
    if (db.engine() == POSTGRESQL || db.engine().speaksMysql()) {
      bench.save(big);
      assertThat(db.rows("SELECT qty FROM item WHERE id = 1")).containsExactly("7");
    } else {
      bench.fails(big, DasException.class);
    }
  }

  @DatabaseTest
  void manyToManyThroughItsJoinTable(TestDatabase db) {
    db.execute(
        "CREATE TABLE list (id {AUTO})",
        "CREATE TABLE track (id {AUTO}, title VARCHAR(9))",
        "CREATE TABLE entry (list_id INT REFERENCES list(id), track_id INT REFERENCES track(id),"
            + " PRIMARY KEY (list_id, track_id))");
    Bench bench = Bench.introspect(db, "list>entry");
    DataObject root = bench.das.createRootDataObject();
    add(add(root, "list"), "entry", "track_id", add(root, "track", "title", "a"));
    add(add(root, "list"), "entry", "track_id", add(root, "track", "title", "b"));
    bench.save(root);
    DataObject loaded =
        bench.query(
            "SELECT l.id, e.track_id, t.id, t.title FROM list l LEFT JOIN entry e ON e.list_id ="
                + " l.id LEFT JOIN track t ON t.id = e.track_id ORDER BY l.id");
    loaded.getList("list.0/entry").add(loaded.getDataObject("list.1/entry.0"));
    add(loaded.getDataObject("list.1"), "entry", "track_id", 1);
    bench.save(loaded);
    assertThat(db.rows("SELECT * FROM entry ORDER BY 1, 2")).containsExactly("1|1", "1|2", "2|1");
  }

  @DatabaseTest
  void furtherQueriesLeavePendingChangesAlone(TestDatabase db) {
    Bench bench = Bench.company(db);
    DataObject root =
        bench.query(
            "SELECT c.id, d.id, d.name FROM company c JOIN department d ON d.co_id = c.id ORDER BY"
                + " d.id");
    root.set("company.0/department.0/name", "Boots");
    root.unset("company.0/department.1");
    db.execute("UPDATE department SET location = 'Z'");
    byte[] before = root.getDataGraph().toBytes();
    assertThatThrownBy(
            () ->
                bench.das.executeQuery(
                    db.connection(),
                    Query.of("SELECT id, dept_id * 2 FROM employee")
                        .columns("employee.id", "employee.dept_id")
                        .into(root)))
        .hasMessageContaining("with key 4");
    assertThat(root.getDataGraph().toJson()).isEqualTo(DataGraph.fromBytes(before).toJson());

    for (String sql :
        List.of(
            "SELECT * FROM department",
            "SELECT * FROM employee WHERE id < 2",
            "SELECT * FROM employee")) {
      bench.das.executeQuery(db.connection(), Query.of(sql).into(root));
    }

    assertThat(
            root.getString("company.0/department.0/name")
                + root.getString("company.0/department.0/location"))
        .isEqualTo("BootsZ");
    assertThat(root.getList("company.0/department.0/employee")).hasSize(2);
    assertThat(bench.planned(root))
        .containsExactly("UPDATE department", "DELETE employee", "DELETE department");
    bench.save(root);
    assertThat(db.rows("SELECT name FROM department")).containsExactly("Boots");
  }

  @DatabaseTest
  void aTreeComesInAnyOrderInPagesOrAsARing(TestDatabase db) {
    db.execute(
        "CREATE TABLE n (id INT PRIMARY KEY, up INT)",
        "INSERT INTO n VALUES (1, 2), (2, 3), (3, NULL), (4, 5), (5, 4), (6, 6)");
    Bench bench = Bench.introspect(db, "n>n(via up)");
    DataObject root = bench.query("SELECT * FROM n WHERE id <> 2 ORDER BY id");
    assertThat(root.getList("n")).map(node -> node.getInt("id")).containsExactly(1, 3, 4, 6);
    bench.das.executeQuery(
        db.connection(), Query.of("SELECT * FROM n WHERE id = ?").values(List.of(2)).into(root));
    assertThat(root.getInt("n[id=3]/n.0/n.0/id")).isEqualTo(1);
    assertThat(root.getChangeSummary().isEmpty()).isTrue();
    root.getList("n").add(root.getDataObject("n[id=3]/n.0"));
    root.unset("n[id=4]");
    bench.save(root);
    assertThat(db.rows("SELECT * FROM n ORDER BY id"))
        .containsExactly("1|2", "2|null", "3|null", "6|6");
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL})
  void aProceduresResultSets(TestDatabase db) {
    Bench bench = Bench.company(db);
    db.execute(
        db.engine().speaksMysql()
            ? "CREATE PROCEDURE whole(n INT) BEGIN SELECT * FROM department WHERE co_id = n; SELECT"
                + " * FROM company WHERE id = n; END"
            : "CREATE FUNCTION whole(n int) RETURNS SETOF refcursor AS $$ DECLARE a refcursor; b"
                + " refcursor; BEGIN OPEN a FOR SELECT * FROM department WHERE co_id = n; RETURN"
                + " NEXT a; OPEN b FOR SELECT * FROM company WHERE id = n; RETURN NEXT b; END $$"
                + " LANGUAGE plpgsql");
    DataObject root =
        bench.das.executePreparedQuery(
            db.connection(),
            (db.engine().speaksMysql() ? "CALL" : "SELECT") + " whole(:n)",
            Map.of("n", 1));
    assertThat(root.getList("company[name='Acme']/department")).hasSize(2);
  }

  @DatabaseTest({H2, SQLITE, MARIADB, MYSQL})
  void aParentKeyThatTheCollationSpellsOtherwise(TestDatabase db) {
    String type =
        db.engine() == H2
            ? "VARCHAR_IGNORECASE(5)"
            : db.engine() == SQLITE ? "TEXT COLLATE NOCASE" : "VARCHAR(5)";
    db.execute(
        "CREATE TABLE p (code " + type + " PRIMARY KEY)",
        "CREATE TABLE c (id INT PRIMARY KEY, code " + type + " REFERENCES p(code), v INT)",
        "INSERT INTO p VALUES ('ABC')",
        "INSERT INTO c VALUES (1, 'abc', 0), (2, 'abc', 0)");
    Bench bench = Bench.introspect(db, "p>c");
    for (String columns : List.of("p.code, c.id, c.v", "p.code, c.id, c.v, c.code")) {
      DataObject root =
          bench.query("SELECT " + columns + " FROM p JOIN c ON c.code = p.code ORDER BY c.id");
      root.getList("p.0/c").forEach(child -> child.set("v", child.getInt("v") + 10));
      db.execute("UPDATE c SET v = v + 1 WHERE id = 2");
      assertThat(bench.conflicts(root))
          .map(conflict -> conflict.object().getInt("id"))
          .containsExactly(2);
    }
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL})
  void aSlowQueryIsCancelledAndLeavesTheConnectionUsable(TestDatabase db) {
    Bench bench = Bench.company(db);
    Query slow =
        Query.of(
                "SELECT id FROM company WHERE "
                    + (db.engine().speaksMysql() ? "SLEEP(60) = 0" : "pg_sleep(60) IS NOT NULL"))
            .timeout(Duration.ofMillis(10));
    assertThatThrownBy(() -> bench.das.executeQuery(db.connection(), slow))
        .isInstanceOf(DasException.class);
    assertThat(bench.load("company").getList("company")).hasSize(1);
  }

  @DatabaseTest
  void joinsThatHideOrBypassTheContainmentsKey(TestDatabase db) {
    db.execute(
        "CREATE TABLE cust (cust_id INT PRIMARY KEY, name VARCHAR(9))",
        "CREATE TABLE ord (ord_id INT PRIMARY KEY, cust_id INT REFERENCES cust(cust_id), payer INT"
            + " REFERENCES cust(cust_id))",
        "INSERT INTO cust VALUES (1, 'Ann'), (2, 'Bob')",
        "INSERT INTO ord VALUES (7, 1, 2)");
    Bench bench = Bench.introspect(db, "cust>ord(via cust_id)");
    for (String join : List.of("ord JOIN cust", "cust JOIN ord")) {
      assertThat(
              bench
                  .query("SELECT * FROM " + join + " USING (cust_id)")
                  .getInt("cust[name='Ann']/ord.0/ord_id"))
          .isEqualTo(7);
    }
    assertThatThrownBy(
            () ->
                bench.query(
                    "SELECT c.cust_id, o.ord_id FROM cust c JOIN ord o ON o.payer = c.cust_id"))
        .hasMessageContaining("by ord.payer instead of their containment");
    assertThatThrownBy(() -> bench.query("SELECT cust_id FROM cust UNION SELECT cust_id FROM ord"))
        .hasMessageContaining("ambiguous");
  }

  @DatabaseTest
  void rowsOfAnotherTableAreNotTakenForTheModels(TestDatabase db) {
    Bench bench =
        Bench.create(
            db,
            "CREATE TABLE t (id INT PRIMARY KEY, v INT)",
            "CREATE TABLE archive (id INT, v INT)");
    assertThatThrownBy(() -> bench.query("SELECT * FROM archive"))
        .hasMessageContaining("in no table of the metadata");
  }

  @DatabaseTest(SQLITE)
  void anAttachedDatabasesTableIsAnotherTable(TestDatabase db) throws SQLException {
    Bench bench =
        Bench.create(
            db, "CREATE TABLE t (id INT PRIMARY KEY, v INT)", "INSERT INTO t VALUES (1, 0)");
    try (Statement statement = db.connection().createStatement()) {
      statement.execute("ATTACH ':memory:' AS o");
      statement.execute("CREATE TABLE o.t (id INT PRIMARY KEY, v INT)");
    }
    assertThatThrownBy(() -> bench.query("SELECT * FROM o.t"))
        .hasMessageContaining("in no table of the metadata");
    assertThat(bench.query("SELECT * FROM main.t").getList("t")).hasSize(1);
  }
}
