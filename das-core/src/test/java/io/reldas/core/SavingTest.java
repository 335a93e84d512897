package io.reldas.core;

import static io.reldas.core.Bench.add;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.DasException;
import io.reldas.graph.ChangeType;
import io.reldas.graph.DataObject;
import io.reldas.testing.AllEngines;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

class SavingTest {
  @AllEngines
  void insertsACycleAndPassesKeysDown(TestDatabase db) {
    Bench bench = Bench.company(db);
    DataObject root = bench.das.createRootDataObject();
    DataObject mega = add(root, "company", "name", "Mega");
    DataObject ann = add(add(mega, "department", "name", "Hats"), "employee", "name", "Ann");
    mega.set("star", ann);

    assertThat(bench.planned(root))
        .containsExactly(
            "INSERT company", "INSERT department", "INSERT employee", "UPDATE company");
    assertThat(db.count("company")).isEqualTo(1);
    assertThat(bench.save(ann)).hasToString("3 inserted, 0 updated, 0 deleted");

    assertThat(
            db.rows(
                "SELECT c.id, c.star, d.name, e.id FROM company c JOIN department d ON d.co_id ="
                    + " c.id JOIN employee e ON e.dept_id = d.id WHERE e.name = 'Ann'"))
        .containsExactly("2|4|Hats|4");
    assertThat(ann.getInt("id")).isEqualTo(4);
    assertThat(ann.isSet("grade")).isTrue();
    assertThat(mega.getDataObject("star")).isSameAs(ann);
    ann.set("grade", "7");
    bench.save(root);
    mega.delete();
    assertThat(bench.planned(root))
        .containsExactly(
            "UPDATE company", "DELETE employee", "DELETE department", "DELETE company");
    bench.save(root);
    assertThat(db.rows("SELECT name FROM company")).containsExactly("Acme");
  }

  @AllEngines
  void unlinksAReferenceThatWasNeverSelected(TestDatabase db) {
    Bench bench = Bench.company(db);
    db.execute("UPDATE company SET star = 1");
    DataObject root =
        bench.query(
            "SELECT c.id, d.id, e.id FROM company c JOIN department d ON d.co_id = c.id JOIN"
                + " employee e ON e.dept_id = d.id");
    root.unset("company");
    assertThat(bench.save(root).deleted()).isEqualTo(6);
    assertThat(db.count("company") + db.count("department") + db.count("employee")).isZero();
  }

  @AllEngines
  void savesThroughAnotherServiceAndADataSource(TestDatabase db) {
    Bench bench = Bench.company(db);
    DataObject root = bench.loadCompany();
    root.set("company.0/department[name='Shoe']/employee.0/name", "Susan");
    root.getList("company.0/department[name='IT']/employee")
        .add(root.getDataObject("company.0/department.0/employee[name='Bob']"));

    new RelationalDas(bench.das.metadata()).applyChanges(db.dataSource(), Bench.restored(root));

    assertThat(db.rows("SELECT name, dept_id FROM employee ORDER BY id"))
        .containsExactly("Susan|1", "Bob|2", "Billy|2");
  }

  @AllEngines
  void reportsEveryConflictWithThreeValues(TestDatabase db) {
    Bench bench = Bench.company(db);
    DataObject root = bench.loadCompany();
    root.set("company.0/name", "Mega");
    root.set("company.0/department.0/employee.0/name", "Susan");
    root.set("company.0/department.0/employee.1/grade", 9);
    root.getDataObject("company.0/department.1/employee.0").delete();
    db.execute(
        "UPDATE employee SET name = 'Suzy', grade = 5 WHERE id = 1",
        "DELETE FROM employee WHERE id = 2",
        "UPDATE employee SET dept_id = 1 WHERE id = 3");

    ConflictException failure = bench.fails(root, ConflictException.class);

    assertThat(failure.conflicts())
        .map(Conflict::toString)
        .containsExactly(
            "employee(id=1) was changed by someone else: name was 'Sue', ours 'Susan', theirs"
                + " 'Suzy'; grade was 1, ours 1, theirs 5",
            "employee(id=2) was deleted by someone else: grade was 2, ours 9, theirs null",
            "employee(id=3) was changed by someone else: dept_id was 2, ours null, theirs 1");
    Conflict last = failure.conflicts().get(2);
    assertThat(last.table()).isEqualTo("employee");
    assertThat(last.key().get("id")).hasToString("3");
    assertThat(last.path()).isEqualTo("company[id=1]/department[id=2]/employee[id=3]");
    assertThat(last.ourChange()).isEqualTo(ChangeType.DELETION);
    assertThat(failure.sql()).isNotBlank();
    assertThat(failure.getMessage()).contains("3 conflicts").doesNotContain("Suzy");
    assertThat(db.rows("SELECT name FROM company")).containsExactly("Acme");
  }

  @AllEngines
  void namesTheObjectAndConstraintInARefusedBatch(TestDatabase db) {
    Bench bench =
        Bench.create(db, "CREATE TABLE t (id {AUTO}, q INT, CONSTRAINT positive_q CHECK (q > 0))");
    DataObject root = bench.das.createRootDataObject();
    for (int i = 1; i <= 60; i++) {
      add(root, "t", "q", i == 41 ? -1 : i);
    }

    ConstraintException failure = bench.fails(root, ConstraintException.class);

    assertThat(failure.object()).isSameAs(root.getList("t").get(40));
    assertThat(failure.constraint()).isEqualToIgnoringCase("positive_q");
    assertThat(failure.sqlState()).startsWith(db.engine() == Engine.MYSQL ? "HY000" : "23");
    assertThat(failure.getMessage()).contains("INSERT INTO");
    assertThat(db.count("t")).isZero();
  }

  @AllEngines
  void refusesAValueThatDoesNotConvertBeforeAnySql(TestDatabase db) {
    db.execute("CREATE TABLE t (id {AUTO}, q INT)");
    Bench bench = Bench.of(db, "tables: [{name: t, columns: [id, q], PK: id}]");
    DataObject row = add(bench.das.createRootDataObject(), "t", "q", "many");
    assertThat(bench.fails(row, DasException.class))
        .hasMessageContaining("q of new t")
        .hasMessageContaining("'many' is not a whole number");
    row.set("q", "12");
    bench.save(row);
    assertThat(row.get("q")).isInstanceOf(Number.class).hasToString("12");
    assertThatThrownBy(() -> row.set("q", 1.5)).hasMessageContaining("whole number");
  }

  @DatabaseTest
  void refusesADanglingReference(TestDatabase db) {
    Bench bench = Bench.company(db);
    db.execute("UPDATE company SET star = 1");
    DataObject root = bench.loadCompany();
    root.getDataObject("company.0/star").delete();
    assertThat(bench.fails(root, DasException.class))
        .hasMessageContaining("company(id=1) refers through star to employee(id=1)");
    root.set("company.0/star", 3);
    bench.save(root);
    assertThat(db.rows("SELECT star FROM company")).containsExactly("3");
  }

  @DatabaseTest
  void writesAColumnThatWasNotSelectedAndIgnoresOneThatIsUnset(TestDatabase db) {
    Bench bench = Bench.company(db);
    DataObject root =
        bench.query(
            "SELECT c.id, d.id, d.name FROM company c JOIN department d ON d.co_id = c.id ORDER BY"
                + " d.id");
    root.set("company.0/department.0/location", "Z");
    root.unset("company.0/department.0/name");
    root.unset("company.0/department.1/name");
    db.execute("UPDATE department SET name = 'Other'");

    assertThat(bench.save(root).updated()).isEqualTo(1);

    assertThat(db.rows("SELECT name, location FROM department ORDER BY id"))
        .containsExactly("Other|Z", "Other|B");
  }

  @DatabaseTest
  void aChildOfADeletedParentConflictsWithOrWithoutAConstraint(TestDatabase db) {
    db.execute(
        "CREATE TABLE p (id INT PRIMARY KEY)",
        "CREATE TABLE loose (id {AUTO}, pid INT)",
        "CREATE TABLE tight (id {AUTO}, pid INT REFERENCES p(id))");
    Bench bench =
        Bench.of(
            db,
            """
            tables:
              - {name: p, columns: [id], PK: id}
              - {name: loose, columns: [id, pid], PK: id, FK: {from: pid, to: p}}
              - {name: tight, columns: [id, pid], PK: id, FK: {from: pid, to: p}}
            containment: [{parent: p, child: loose}, {parent: p, child: tight}]
            """);
    for (String child : List.of("loose", "tight")) {
      db.execute("INSERT INTO p VALUES (1)");
      DataObject added = bench.load("p").createDataObject("p.0/" + child);
      db.execute("DELETE FROM p");
      assertThat(bench.conflicts(added))
          .singleElement()
          .satisfies(
              conflict -> {
                assertThat(conflict.kind()).isEqualTo(Conflict.Kind.PARENT_DELETED);
                assertThat(conflict.object()).isSameAs(added);
              });
      assertThat(db.count(child)).isZero();
    }
  }

  @AllEngines
  void givesEachOfManyNewRowsItsOwnKey(TestDatabase db) {
    db.execute(
        "CREATE TABLE p (id {AUTO}, name VARCHAR(9), amount NUMERIC(6,2))",
        "CREATE TABLE c (pid INT NOT NULL REFERENCES p(id), n INT NOT NULL, tag INT, PRIMARY KEY"
            + " (pid, n))");
    Bench bench = Bench.introspect(db, "p>c");
    DataObject root = bench.das.createRootDataObject();
    for (int i = 0; i < 600; i++) {
      // Rows that are alike, or differ only in a value that will be rounded, are the hard ones to
      // match.
      DataObject parent =
          add(root, "p", "name", "n" + i % 200, "amount", new BigDecimal(i % 400 + ".001"));
      add(parent, "c", "n", 1, "tag", i);
      add(parent, "c", "n", 2, "tag", i);
    }

    bench.save(root);

    List<String> expected = new ArrayList<>();
    for (int i = 0; i < 600; i++) {
      expected.add(root.getInt("p." + i + "/id") + "|n" + i % 200 + "|" + i % 400);
    }
    String whole = db.engine().speaksMysql() ? "FLOOR(amount)" : "CAST(amount AS INT)";
    assertThat(
            db.rows(
                "SELECT id, name, "
                    + whole
                    + " FROM p JOIN c ON pid = id WHERE n = 2 ORDER BY tag"))
        .isEqualTo(expected);
    root.unset("p");
    assertThat(bench.save(root).deleted()).isEqualTo(1800);
    assertThat(db.count("p")).isZero();
  }

  @DatabaseTest
  void savesManyRowsOfMixedShapes(TestDatabase db) {
    Bench bench = Bench.create(db, "CREATE TABLE t (id INT PRIMARY KEY, a INT, b VARCHAR(9))");
    DataObject root = bench.das.createRootDataObject();
    IntStream.range(0, 300)
        .forEach(i -> add(root, "t", "id", i, "a", 0, "b", i % 2 == 0 ? null : "x"));
    bench.save(root);
    for (DataObject row : root.getList("t")) {
      switch (row.getInt("id") % 3) {
        case 0 -> row.set("a", 1);
        case 1 -> row.set("b", "y");
        default -> row.delete();
      }
    }
    db.execute("UPDATE t SET b = 'X' WHERE id = 201");
    assertThat(bench.conflicts(root))
        .map(conflict -> conflict.object().getInt("id"))
        .containsExactly(201);
    db.execute("UPDATE t SET b = 'x' WHERE id = 201");

    bench.save(root);

    assertThat(List.of(db.count("t"), db.count("t WHERE a = 1"), db.count("t WHERE b = 'y'")))
        .containsExactly(200, 100, 100);
  }
}
