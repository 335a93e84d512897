package io.reldas.core.internal.engine.generic;

import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.core.Plan;
import io.reldas.core.RelationalDas;
import io.reldas.graph.DataObject;
import io.reldas.metadata.Metadata;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.util.Map;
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

/** The SQL for engines that no test has a server for. */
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

  /** H2 imitates these engines' syntax, and is made to give their names. */
  @DatabaseTest(Engine.H2)
  void aLifeCycleRunsOnAnImitation(TestDatabase db) {
    Map<String, String> modes =
        Map.of(
            "Oracle",
            "Oracle",
            "Microsoft SQL Server",
            "MSSQLServer",
            "DB2/LINUXX8664",
            "DB2",
            "Informix Dynamic Server",
            "REGULAR");
    modes.forEach(
        (product, mode) -> {
          db.execute(
              "SET MODE " + mode,
              "CREATE TABLE p (id {AUTO}, n INT, star INT)",
              "CREATE TABLE c (id {AUTO}, pid INT NOT NULL REFERENCES p(id))",
              "ALTER TABLE p ADD FOREIGN KEY (star) REFERENCES c(id)");
          RelationalDas das = new RelationalDas(Metadata.introspect(db.connection(), "p", "p>c"));
          db.execute(
              "CREATE SCHEMA sys",
              "CREATE TABLE sys.databases AS SELECT 'x' name, 160 compatibility_level",
              "CREATE ALIAS db_name FOR 'java.lang.System.lineSeparator'");
          Connection imitation = imitate(Connection.class, db.connection(), product);
          DataObject parent = das.createRootDataObject().createDataObject("p");
          parent.set("star", parent.createDataObject("c"));
          String open = product.startsWith("Microsoft") ? "[" : "\"";
          UnaryOperator<String> quoted =
              sql -> sql.replace("<", open).replace(">", open.replace('[', ']'));
          assertThat(das.plan(imitation, parent).statements())
              .map(Plan.Statement::sql)
              .containsExactly(
                  quoted.apply("INSERT INTO <P> (<STAR>) VALUES (?)"),
                  quoted.apply("INSERT INTO <C> (<PID>) VALUES (?)"),
                  quoted.apply("UPDATE <P> SET <STAR> = ? WHERE <ID> = ?"));
          das.applyChanges(imitation, parent);
          assertThat(db.rows("SELECT star FROM p")).as(product).containsExactly("1");
          parent.set("n", 5);
          assertThat(das.plan(imitation, parent).statements())
              .map(Plan.Statement::sql)
              .containsExactly(
                  quoted.apply(
                      "UPDATE <P> SET <N> = ? WHERE <ID> = ? AND <N> IS NULL AND <STAR> = ?"));
          parent.delete();
          das.applyChanges(imitation, parent);
          assertThat(db.count("p") + db.count("c")).isZero();
          db.execute("DROP ALL OBJECTS");
        });
  }

  private static <T> T imitate(Class<T> type, T real, String product) {
    return type.cast(
        Proxy.newProxyInstance(
            UnservedEnginesTest.class.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              try {
                return switch (method.getName()) {
                  case "getMetaData" ->
                      imitate(DatabaseMetaData.class, ((Connection) real).getMetaData(), product);
                  case "getDatabaseProductName" -> product;
                  case "getDatabaseMajorVersion" -> 19;
                  default -> method.invoke(real, arguments);
                };
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            }));
  }
}
