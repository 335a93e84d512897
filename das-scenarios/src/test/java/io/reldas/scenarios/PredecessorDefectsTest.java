package io.reldas.scenarios;

import static io.reldas.scenarios.Requests.add;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.core.ConflictException;
import io.reldas.core.ConstraintException;
import io.reldas.core.RelationalDas;
import io.reldas.graph.ChangeType;
import io.reldas.graph.DataObject;
import io.reldas.metadata.Metadata;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;

/** Cases that the source of PHP's SDO_DAS_Relational 1.2.4 gets wrong. */
class PredecessorDefectsTest {
  private static final String START = "Acme*Sue Acme/Empty Acme/IT Acme/Shoe IT/Billy Shoe/Sue";
  private static final String BEST = "employee_of_the_month";

  private final RelationalDas das = new RelationalDas(Company.metadata());
  private TestDatabase database;
  private Connection connection;

  @BeforeEach
  void fill(TestDatabase given) {
    database = given;
    connection = given.connection();
    CompanyRows.create(database, true);
    database.execute(
        "insert into company (id, name) values (101, 'Acme')",
        "insert into department (id, name, co_id) values (201, 'Shoe', 101), (202, 'IT', 101),"
            + " (203, 'Empty', 101)",
        "insert into employee (id, name, dept_id) values (301, 'Sue', 201), (302, 'Billy', 202)",
        "update company set employee_of_the_month = 301");
  }

  @DatabaseTest
  void readingPrintsNothing() {
    PrintStream out = System.out;
    PrintStream err = System.err;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    try (PrintStream capture = new PrintStream(printed, true, UTF_8)) {
      System.setOut(capture);
      System.setErr(capture);
      assertThat(readAcme().getString("name")).isEqualTo("Acme");
    } finally {
      System.setOut(out);
      System.setErr(err);
    }
    assertThat(printed.toString(UTF_8)).isEmpty();
  }

  @DatabaseTest
  void aReferenceIsNotTakenForTheParentLink() {
    DataObject acme = readAcme();
    assertThat(acme.getContainer()).isSameAs(acme.getDataGraph().getRootObject());
    assertThat(acme.getDataObject(BEST))
        .isSameAs(acme.getDataObject("department[id=201]/employee.0"));
  }

  @DatabaseTest
  void aReferenceToARowOutsideTheResultKeepsItsKey() {
    DataObject root =
        das.executeQuery(
            connection,
            "select id, name, employee_of_the_month from company",
            "company.id",
            "company.name",
            "company." + BEST);
    assertThat(root.getInt("company.0/" + BEST)).isEqualTo(301);
    root.set("company.0/name", "Mega");
    das.applyChanges(connection, root);
    assertThat(CompanyRows.of(database)).isEqualTo(START.replace("Acme", "Mega"));
  }

  @DatabaseTest
  void theEmptySideOfAnOuterJoinMakesNoObject() {
    assertThat(readAcme().getList("department[name='Empty']/employee")).isEmpty();
  }

  @DatabaseTest
  void aColumnThatWasNotSelectedCanBeSet() {
    database.execute("update department set location = 'Old' where id = 201");
    DataObject acme = readAcme();
    acme.set("department[id=201]/location", "New");
    das.applyChanges(connection, acme);
    assertThat(CompanyRows.of(database)).isEqualTo(START.replace("/Shoe", "/Shoe@New"));
  }

  @DatabaseTest
  void theOnlyChangeMayBeAReferenceToANewObject() {
    DataObject acme = readAcme();
    acme.set(BEST, add(acme.getDataObject("department[id=202]"), "employee", "Ann"));
    das.applyChanges(connection, acme);
    assertThat(CompanyRows.of(database))
        .isEqualTo(START.replace("*Sue", "*Ann").replace("IT/Billy", "IT/Ann IT/Billy"));
  }

  @DatabaseTest
  void theUpdateOfAReferenceToANewObjectIsGuarded() {
    DataObject acme = readAcme();
    acme.set(BEST, add(acme.getDataObject("department[id=202]"), "employee", "Ann"));
    database.execute("update company set employee_of_the_month = 302");
    assertThatThrownBy(() -> das.applyChanges(connection, acme))
        .isInstanceOf(ConflictException.class);
    assertThat(CompanyRows.of(database)).isEqualTo(START.replace("*Sue", "*Billy"));
  }

  @DatabaseTest
  void aConcurrentMoveIsSeen() {
    DataObject acme = readAcme();
    acme.set("department[id=202]/employee.0/name", "William");
    database.execute("update employee set dept_id = 203 where id = 302");
    assertThatThrownBy(() -> das.applyChanges(connection, acme))
        .isInstanceOf(ConflictException.class);
    assertThat(CompanyRows.of(database)).isEqualTo(START.replace("IT/Billy", "Empty/Billy"));
  }

  @DatabaseTest
  void aMovedObjectKeepsItsRow() {
    database.execute("update employee set SN = 'B7' where id = 302");
    DataObject acme = readAcme();
    DataObject billy = acme.getList("department[id=202]/employee").remove(0);
    acme.getList("department[id=203]/employee").add(billy);
    assertThat(acme.getChangeSummary().getChangeType(billy)).isEqualTo(ChangeType.MODIFICATION);
    das.applyChanges(connection, acme);
    assertThat(database.rows("select id, dept_id, SN from employee where name = 'Billy'"))
        .containsExactly("302|203|B7");
  }

  @DatabaseTest
  void generatedKeysDoNotOutliveARollback() {
    database.execute("create unique index one_of_each_name on employee (name)");
    DataObject acme = readAcme();
    DataObject sales = add(acme, "department", "Sales");
    DataObject twin = add(sales, "employee", "Sue");
    assertThatThrownBy(() -> das.applyChanges(connection, acme))
        .isInstanceOf(ConstraintException.class);
    assertThat(sales.isSet("id")).isFalse();
    assertThat(CompanyRows.of(database)).isEqualTo(START);

    twin.set("name", "Ann");
    das.applyChanges(connection, acme);
    assertThat(database.rows("select dept_id from employee where name = 'Ann'"))
        .containsExactly(sales.getString("id"));
  }

  @DatabaseTest
  void theCallersTransactionIsNotCommitted() throws SQLException {
    connection.setAutoCommit(false);
    DataObject acme = readAcme();
    acme.set("name", "Mega");
    das.applyChanges(connection, acme);
    assertThat(readAcme().getString("name")).isEqualTo("Mega");
    connection.rollback();
    connection.setAutoCommit(true);
    assertThat(CompanyRows.of(database)).isEqualTo(START);
  }

  @DatabaseTest
  void identifiersAreQuoted() {
    UnaryOperator<String> quoted =
        sql -> database.engine().speaksMysql() ? sql : sql.replace('`', '"');
    database.execute(quoted.apply("create table `order` (id {AUTO}, `select by` varchar(9))"));
    RelationalDas orders =
        new RelationalDas(
            List.of(Map.of("name", "order", "columns", List.of("id", "select by"), "PK", "id")));
    DataObject order = orders.createRootDataObject().createDataObject("order");
    order.set("select by", "first");
    orders.applyChanges(connection, order);
    order.set("select by", "second");
    orders.applyChanges(connection, order);
    assertThat(database.rows(quoted.apply("select `select by` from `order`")))
        .containsExactly("second");
  }

  @DatabaseTest
  void childrenMayComeBeforeTheirParents() {
    RelationalDas backwards =
        new RelationalDas(
            Metadata.parse(
                """
                tables:
                  - {name: employee, columns: [id, name, dept_id], PK: id, FK: {from: dept_id, to: department}}
                  - {name: department, columns: [id, name, co_id], PK: id, FK: {from: co_id, to: company}}
                  - {name: company, columns: [id, name], PK: id}
                containment: [{parent: department, child: employee}, {parent: company, child: department}]
                """));
    DataObject root =
        backwards.executeQuery(
            connection,
            "select e.id, d.id, c.id from employee e, department d, company c where e.dept_id ="
                + " d.id and d.co_id = c.id;",
            "employee.id",
            "department.id",
            "company.id");
    root.set("company.0/department[id=202]/employee[id=302]/name", "Bill");
    add(add(add(root, "company", "Zed"), "department", "Zoo"), "employee", "Zoe");
    backwards.applyChanges(connection, root);
    assertThat(CompanyRows.of(database))
        .isEqualTo("Acme*Sue Zed Acme/Empty Acme/IT Acme/Shoe Zed/Zoo IT/Bill Shoe/Sue Zoo/Zoe");
  }

  private DataObject readAcme() {
    return das.executeQuery(
            connection, WholeCompany.JOIN, WholeCompany.COLUMNS.toArray(String[]::new))
        .getDataObject("company[id=101]");
  }
}
