package io.reldas.core.internal.engine.generic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.core.Plan;
import io.reldas.core.RelationalDas;
import io.reldas.graph.DataObject;
import io.reldas.metadata.Metadata;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.sql.Connection;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.hibernate.community.dialect.CUBRIDDialect;
import org.hibernate.community.dialect.InformixDialect;
import org.hibernate.dialect.DB2Dialect;
import org.hibernate.dialect.Dialect;
import org.hibernate.dialect.OracleDialect;
import org.hibernate.dialect.SQLServerDialect;
import org.hibernate.dialect.SybaseASEDialect;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The engines that no test has a server for: their SQL, and their drivers by an {@link Imitation}.
 */
class UnservedEnginesTest {
  record Expected(Dialect hibernate, String quoted, String lock, String blob) {}

  static Stream<Expected> engines() {
    return Stream.of(
        new Expected(
            new DB2Dialect(),
            "\"a\"\"]b\"",
            "t WHERE id IN (?) FOR READ ONLY WITH RS USE AND KEEP UPDATE LOCKS",
            "BLOB"),
        new Expected(new OracleDialect(), "\"a\"\"]b\"", "t WHERE id IN (?) FOR UPDATE", "BLOB"),
        new Expected(
            new SQLServerDialect(),
            "[a\"]]b]",
            "t with (updlock,holdlock,rowlock) WHERE id IN (?)",
            "VARBINARY(MAX)"),
        new Expected(new SybaseASEDialect(), "\"a\"\"]b\"", "t holdlock WHERE id IN (?)", "IMAGE"),
        new Expected(new InformixDialect(), "\"a\"\"]b\"", "t WHERE id IN (?) FOR UPDATE", "BLOB"),
        new Expected(new CUBRIDDialect(), "[a\"]]b]", "t WHERE id IN (?) FOR UPDATE", "BLOB"));
  }

  @ParameterizedTest
  @MethodSource("engines")
  void quotingLocksAndLimitsComeFromHibernate(Expected expected) {
    GenericEngine dialect = new GenericEngine(expected.hibernate);
    assertThat(dialect.quote("a\"]b")).isEqualTo(expected.quoted);
    assertThat(dialect.lockingSelect("v", "t", "id IN (?)", "id"))
        .isEqualTo("SELECT v FROM " + expected.lock);
    assertThat(dialect.createReceiptTable("r")).endsWith("outcome " + expected.blob + ")");
    assertThat(dialect.maxParameters()).isGreaterThanOrEqualTo(1000);
  }

  @DatabaseTest(Engine.H2)
  void aLifeCycleRunsOnEachImitation(TestDatabase db) {
    for (Imitation engine :
        List.of(Imitation.ORACLE, Imitation.SQL_SERVER, Imitation.DB2, Imitation.INFORMIX)) {
      db.execute(
          "SET MODE REGULAR",
          "CREATE TABLE p (seq {AUTO}, n INT, star INT)",
          "CREATE TABLE c (seq {AUTO}, pid INT NOT NULL REFERENCES p(seq))",
          "ALTER TABLE p ADD FOREIGN KEY (star) REFERENCES c(seq)");
      RelationalDas das = new RelationalDas(Metadata.introspect(db.connection(), "p", "p>c"));
      Connection imitation = engine.over(db);
      DataObject parent = das.createRootDataObject().createDataObject("p");
      parent.set("star", parent.createDataObject("c"));
      String open = engine.equals(Imitation.SQL_SERVER) ? "[" : "\"";
      UnaryOperator<String> quoted =
          sql -> sql.replace("<", open).replace(">", open.replace('[', ']'));
      assertThat(das.plan(imitation, parent).statements())
          .map(Plan.Statement::sql)
          .containsExactly(
              quoted.apply("INSERT INTO <P> (<STAR>) VALUES (?)"),
              quoted.apply("INSERT INTO <C> (<PID>) VALUES (?)"),
              quoted.apply("UPDATE <P> SET <STAR> = ? WHERE <SEQ> = ?"));
      das.applyChanges(imitation, parent);
      assertThat(db.rows("SELECT star FROM p")).as(engine.product()).containsExactly("1");

      // Both tables have these names, and only DB2's driver says whose they are.
      parent =
          das.executeQuery(imitation, "SELECT p.seq, n, star, c.seq FROM p JOIN c ON c.pid = p.seq")
              .getList("p")
              .get(0);
      parent.set("n", 5);
      assertThat(das.plan(imitation, parent).statements())
          .map(Plan.Statement::sql)
          .containsExactly(
              quoted.apply(
                  "UPDATE <P> SET <N> = ? WHERE <SEQ> = ? AND <N> IS NULL AND <STAR> = ?"));
      parent.delete();
      das.applyChanges(imitation, parent);
      assertThat(db.count("p") + db.count("c")).isZero();
      db.execute("DROP ALL OBJECTS");
    }
  }

  @DatabaseTest(Engine.H2)
  void db2ReadsANullDate(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id INT PRIMARY KEY, d DATE)",
        "INSERT INTO t VALUES (1, NULL), (2, DATE '2024-02-29')");
    DataObject root =
        over("id, d").executeQuery(Imitation.DB2.over(db), "SELECT * FROM t ORDER BY id");
    assertThat(root.getList("t"))
        .map(row -> row.get("d"))
        .containsExactly(null, LocalDate.of(2024, 2, 29));
  }

  @DatabaseTest(Engine.H2)
  void oracleFindsAPaddedKeyAndKeepsItsOwnTypes(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id CHAR(5) PRIMARY KEY, z TIMESTAMP WITH TIME ZONE, f REAL)",
        "INSERT INTO t VALUES ('ab', '2024-01-01 10:00:00+02', 0.5), (' ', NULL, 1)");
    Connection oracle = Imitation.ORACLE.over(db);
    RelationalDas das = over("id, z, f");
    DataObject root = das.executeQuery(oracle, "SELECT * FROM t ORDER BY f");
    assertThat(root.get("t.0/z")).isEqualTo(OffsetDateTime.parse("2024-01-01T10:00+02:00"));
    assertThat(root.get("t.0/f")).isEqualTo(0.5f);
    root.getList("t").forEach(row -> row.set("f", Float.NaN));
    das.applyChanges(oracle, root);
    assertThat(db.rows("SELECT f FROM t")).containsExactly("NaN", "NaN");
  }

  @DatabaseTest(Engine.H2)
  void oracleRetriesADeadlock(TestDatabase db) {
    db.execute(
        "CREATE SEQUENCE tries",
        "CREATE TABLE t (id INT PRIMARY KEY, v INT DEFAULT CASE WHEN NEXT VALUE FOR tries <= 2 THEN"
            + " SIGNAL('40001', 'deadlock') ELSE 0 END)");
    RelationalDas das = over("id, v");
    DataObject row = das.createRootDataObject().createDataObject("t");
    row.set("id", 1);
    das.applyChanges(Imitation.ORACLE.over(db), row);
    assertThat(db.rows("SELECT id, NEXTVAL('TRIES') FROM t")).containsExactly("1|4");
  }

  @DatabaseTest(Engine.H2)
  void oracleFollowsSynonyms(TestDatabase db) {
    db.execute(
        "CREATE SCHEMA owner",
        "CREATE SCHEMA other",
        "CREATE TABLE owner.stored (id INT PRIMARY KEY, v INT)",
        "INSERT INTO owner.stored VALUES (1, 0)");
    Connection oracle = Imitation.ORACLE.over(db);
    db.execute(
        "INSERT INTO all_synonyms VALUES ('PUBLIC', 'T', 'OTHER', 'VIA', NULL), ('OTHER', 'VIA',"
            + " 'OWNER', 'STORED', NULL)");
    RelationalDas das = over("id, v");
    DataObject row = das.createRootDataObject().createDataObject("t");
    row.set("id", 2);
    row.set("v", 5);
    assertThat(das.plan(oracle, row).statements()).hasSize(1);
    // H2's own synonym, which its metadata does not list as a table either.
    db.execute("CREATE SYNONYM t FOR owner.stored");
    das.applyChanges(oracle, row);
    DataObject root = das.executeQuery(oracle, "SELECT * FROM t ORDER BY id");
    root.set("t.0/v", 7);
    das.applyChanges(oracle, root);
    assertThat(db.rows("SELECT * FROM owner.stored ORDER BY id")).containsExactly("1|7", "2|5");
  }

  @DatabaseTest(Engine.H2)
  void sqlServerTakesAGivenIdentityAndNeverReportsItAsAnotherKey(TestDatabase db) {
    db.execute(
        "CREATE TABLE t (id INT DEFAULT 40 PRIMARY KEY, seq INT GENERATED BY DEFAULT AS IDENTITY"
            + " UNIQUE)",
        "CREATE TABLE loose (id UUID DEFAULT RANDOM_UUID() PRIMARY KEY, v INT)");
    RelationalDas das = new RelationalDas(Metadata.introspect(db.connection(), null));
    Connection server = Imitation.SQL_SERVER.over(db);
    DataObject root = das.createRootDataObject();
    DataObject given = root.createDataObject("t");
    given.set("id", 1);
    given.set("seq", 90);
    DataObject defaulted = root.createDataObject("t");
    das.applyChanges(server, root);
    assertThat(defaulted.getInt("id")).isEqualTo(40);
    assertThat(db.rows("SELECT id FROM t WHERE seq = 90")).containsExactly("1");

    root.createDataObject("loose").set("v", 1);
    assertThatThrownBy(() -> das.applyChanges(server, root)).hasMessageContaining("set the key");
    assertThat(db.count("loose")).isZero();
  }

  private static RelationalDas over(String columns) {
    return new RelationalDas(
        Metadata.parse("tables: [{name: t, columns: [" + columns + "], PK: id}]"));
  }
}
