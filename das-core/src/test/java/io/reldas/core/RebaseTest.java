package io.reldas.core;

import static io.reldas.core.Bench.add;
import static io.reldas.core.Resolution.MINE;
import static io.reldas.core.Resolution.THEIRS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reldas.graph.ChangeType;
import io.reldas.graph.DataObject;
import io.reldas.testing.AllEngines;
import io.reldas.testing.DatabaseTest;
import io.reldas.testing.TestDatabase;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;

class RebaseTest {
  private static final String STAFF = "SELECT name, grade, dept_id FROM employee ORDER BY id";

  private TestDatabase db;
  private Bench bench;
  private DataObject acme;
  private DataObject shoe;
  private DataObject it;
  private DataObject sue;

  @BeforeEach
  void load(TestDatabase database) {
    db = database;
    bench = Bench.company(db);
    acme = bench.loadCompany().getDataObject("company.0");
    shoe = acme.getDataObject("department.0");
    it = acme.getDataObject("department.1");
    sue = shoe.getDataObject("employee.0");
  }

  @AllEngines
  void takesInWhatDoesNotOverlap() {
    sue.set("name", "Susan");
    shoe.set("name", "Boots");
    it.unset("employee.0");
    db.execute(
        "UPDATE employee SET grade = 8, dept_id = 2 WHERE id = 1",
        "UPDATE department SET name = 'Boots' WHERE id = 1",
        "DELETE FROM employee WHERE id > 1",
        "UPDATE company SET name = 'Mega'");

    assertThat(rebase().conflicts()).isEmpty();

    assertThat(sue.getContainer()).isSameAs(it);
    assertThat(shoe.getList("employee")).isEmpty();
    assertThat(acme.getString("name")).isEqualTo("Mega");
    assertThat(bench.planned(acme)).containsExactly("UPDATE employee");
    bench.save(acme);
    assertThat(db.rows(STAFF)).containsExactly("Susan|8|2");
  }

  @DatabaseTest
  void anOverlapStaysAConflictUntilEachColumnIsSettled() {
    shoe.set("name", "Boots");
    sue.set("name", "Susan");
    sue.set("grade", 5);
    it.getList("employee").add(sue);
    db.execute(
        "UPDATE employee SET name = 'Suzy', grade = 6 WHERE id = 1",
        "UPDATE department SET name = 'Clogs', location = 'Z' WHERE id = 1");
    RebaseResult merged = rebase();
    assertThat(merged.conflicts())
        .map(Conflict::toString)
        .containsExactly(
            "department(id=1) was changed by someone else: name was 'Shoe', ours 'Boots', theirs"
                + " 'Clogs'",
            "employee(id=1) was changed by someone else: name was 'Sue', ours 'Susan', theirs"
                + " 'Suzy'; grade was 1, ours 5, theirs 6");
    assertThat(bench.conflicts(acme)).hasSize(2);

    merged.resolveWith(merged.conflicts().get(0), "name", "Boots and clogs");
    merged.resolve(merged.conflicts().get(0), "name", THEIRS);
    assertThat(bench.conflicts(acme)).hasSize(1);
    assertThatThrownBy(() -> merged.resolveWith(merged.conflicts().get(0), "grade", "high"))
        .hasMessageContaining("whole number");
    merged.resolve(merged.conflicts().get(0), "grade", MINE);

    assertThat(merged.conflicts()).isEmpty();
    bench.save(acme);
    assertThat(db.rows(STAFF)).startsWith("Suzy|5|2");
    assertThat(db.rows("SELECT name, location FROM department WHERE id = 1"))
        .containsExactly("Boots and clogs|Z");
  }

  @DatabaseTest
  void ourEditAgainstTheirDelete() {
    sue.set("grade", 5);
    shoe.set("employee.1/grade", 6);
    db.execute("DELETE FROM employee WHERE dept_id = 1", "DELETE FROM department WHERE id = 1");
    RebaseResult merged = rebase();
    assertThat(merged.conflicts())
        .map(Conflict::kind)
        .containsExactly(Conflict.Kind.DELETED, Conflict.Kind.DELETED);
    merged.resolve(merged.conflicts().get(1), THEIRS);
    merged.resolve(merged.conflicts().get(0), MINE);
    bench.save(acme);
    assertThat(db.rows(STAFF)).containsExactly("Sue|5|1", "Billy|3|2");
    assertThat(db.rows("SELECT name FROM department WHERE id = 1")).containsExactly("Shoe");
  }

  @DatabaseTest
  void ourDeleteAgainstTheirEdit() {
    shoe.delete();
    it.unset("employee.0");
    db.execute("UPDATE employee SET grade = 9 WHERE id <> 2");
    RebaseResult merged = rebase();
    assertThat(merged.conflicts())
        .map(Conflict::ourChange)
        .containsExactly(ChangeType.DELETION, ChangeType.DELETION);
    for (Conflict conflict : merged.conflicts()) {
      merged.resolve(conflict, conflict.object() == sue ? THEIRS : MINE);
    }
    assertThat(sue.getInt("grade")).isEqualTo(9);
    bench.save(acme);
    assertThat(db.rows(STAFF)).containsExactly("Sue|9|1", "Bob|2|1");
  }

  @DatabaseTest
  void aRowThatTheyMovedOutOfWhatWeDeleted() {
    shoe.delete();
    db.execute("UPDATE employee SET dept_id = 2 WHERE id = 1");
    rebase().resolveAll(THEIRS);
    bench.save(acme);
    assertThat(db.rows(STAFF)).containsExactly("Sue|1|2", "Billy|3|2");
    assertThat(db.count("department")).isEqualTo(1);
  }

  @DatabaseTest
  void theirMoveToAParentThatWeNeverLoaded() {
    sue.set("grade", 5);
    DataObject copy = Bench.restored(sue);
    db.execute(
        "INSERT INTO company (name) VALUES ('Mega')",
        "INSERT INTO department (name, co_id) VALUES ('Hats', 2)",
        "UPDATE employee SET dept_id = 3 WHERE id = 1");
    assertThat(rebase().conflicts()).isEmpty();
    assertThat(sue.getInt("../../id")).isEqualTo(2);
    assertThat(sue.isSet("../name")).isFalse();

    assertThat(bench.save(copy, ApplyOption.MERGE).merged()).isTrue();
    assertThat(copy.getInt("company[id=2]/department[id=3]/employee.0/grade")).isEqualTo(5);
    copy.unset("company.0/department.0");
    bench.save(copy);
    assertThat(db.rows(STAFF)).containsExactly("Sue|5|3", "Billy|3|2");
  }

  @DatabaseTest
  void twoMovesOfOneRow() {
    DataObject bob = shoe.getDataObject("employee.1");
    it.getList("employee").addAll(List.of(sue, bob));
    db.execute(
        "INSERT INTO department (name, co_id) VALUES ('Hats', 1)",
        "UPDATE employee SET dept_id = 3 WHERE id < 3");
    RebaseResult merged = rebase();
    assertThat(merged.conflicts().get(0).columns())
        .singleElement()
        .hasToString("dept_id was 1, ours 2, theirs 3");
    merged.resolve(merged.conflicts().get(0), MINE);
    merged.resolve(merged.conflicts().get(0), THEIRS);
    assertThat(bob.getInt("../id")).isEqualTo(3);
    bench.save(acme);
    assertThat(db.rows(STAFF)).containsExactly("Sue|1|2", "Bob|2|3", "Billy|3|2");
  }

  @DatabaseTest
  void ourChildUnderAParentThatTheyDeleted() {
    add(it, "employee", "name", "Ann");
    it.getList("employee").add(sue);
    DataObject copy = Bench.restored(acme);
    db.execute("DELETE FROM employee WHERE id = 3", "DELETE FROM department WHERE id = 2");

    RebaseResult givenUp = bench.das.rebase(db.connection(), copy);
    assertThat(givenUp.conflicts())
        .map(Conflict::kind)
        .containsExactly(Conflict.Kind.PARENT_DELETED, Conflict.Kind.PARENT_DELETED);
    givenUp.resolveAll(THEIRS);
    assertThat(copy.getChangeSummary().isEmpty()).isTrue();
    assertThat(copy.getList("company.0/department"))
        .singleElement()
        .satisfies(left -> assertThat(left.getList("employee")).hasSize(2));

    rebase().resolveAll(MINE);
    bench.save(acme);
    assertThat(db.rows(STAFF)).containsExactly("Sue|1|2", "Bob|2|1", "Ann|null|2");
  }

  @DatabaseTest
  void ourReferenceToARowThatTheyDeleted() {
    acme.set("star", sue);
    acme.set("name", "Mega");
    db.execute("DELETE FROM employee WHERE id = 1");
    assertThat(bench.conflicts(acme))
        .map(Conflict::kind)
        .containsExactly(Conflict.Kind.PARENT_DELETED);
    rebase().resolveAll(THEIRS);
    bench.save(acme);
    assertThat(db.rows("SELECT name, star FROM company")).containsExactly("Mega|null");
    assertThat(shoe.getList("employee")).hasSize(1);
  }

  @DatabaseTest
  void theirChildUnderAParentThatWeDeleted() {
    shoe.delete();
    it.delete();
    db.execute("INSERT INTO employee (name, dept_id) VALUES ('Ann', 1), ('Cy', 2)");
    RebaseResult merged = rebase();
    assertThat(merged.conflicts())
        .map(Conflict::kind)
        .containsExactly(Conflict.Kind.CHILD_ADDED, Conflict.Kind.CHILD_ADDED);
    for (Conflict conflict : merged.conflicts()) {
      merged.resolve(conflict, conflict.object() == it ? THEIRS : MINE);
    }
    assertThat(it.getString("employee.1/name")).isEqualTo("Cy");
    bench.save(acme);
    assertThat(db.rows(STAFF)).containsExactly("Billy|3|2", "Cy|null|2");
  }

  @DatabaseTest
  void theMergeOptionSavesOnlyWhenNothingOverlaps() {
    sue.set("name", "Susan");
    shoe.set("name", "Boots");
    it.unset("employee.0");
    db.execute(
        "UPDATE employee SET grade = 8 WHERE id = 1",
        "UPDATE department SET name = 'Clogs' WHERE id = 1",
        "DELETE FROM employee WHERE id = 3");
    assertThat(bench.conflicts(acme, ApplyOption.MERGE))
        .map(Conflict::object)
        .containsExactly(shoe);
    shoe.set("name", "Clogs");
    bench.save(acme, ApplyOption.MERGE);
    assertThat(sue.getInt("grade")).isEqualTo(8);
    assertThat(db.rows(STAFF)).containsExactly("Susan|8|1", "Bob|2|1");
  }

  private RebaseResult rebase() {
    return bench.das.rebase(db.connection(), acme);
  }

  @AllEngines
  void paddedKeysAreFoundAgain() {
    Bench padded =
        Bench.create(
            db,
            "CREATE TABLE t (code CHAR(8) NOT NULL PRIMARY KEY, a INT, b INT)",
            "INSERT INTO t VALUES ('x', 0, 0)",
            "INSERT INTO t VALUES ('y', 0, 0)");
    DataObject root = padded.load("t");
    add(root, "t", "code", "z");
    root.getList("t").forEach(row -> row.set("a", 1));
    db.execute("UPDATE t SET b = 2");
    assertThat(padded.das.rebase(db.connection(), root).conflicts()).isEmpty();
    padded.save(root);
    assertThat(db.rows("SELECT * FROM t ORDER BY code"))
        .containsExactly("x|1|2", "y|1|2", "z|1|null");
  }

  @DatabaseTest
  void theirReferenceToARowThatWeDeleted() {
    it.delete();
    DataObject copy = Bench.restored(acme);
    db.execute("UPDATE company SET star = 3");
    RebaseResult merged = bench.das.rebase(db.connection(), copy);
    assertThat(merged.conflicts())
        .singleElement()
        .hasToString(
            "company(id=1) was changed by someone else: star was null, ours null, theirs 3");
    merged.resolveAll(THEIRS);
    assertThat(copy.getString("company.0/star/name")).isEqualTo("Billy");
    assertThat(copy.getChangeSummary().isEmpty()).isTrue();

    rebase().resolveAll(MINE);
    bench.save(acme);
    assertThat(db.rows("SELECT star, (SELECT COUNT(*) FROM department) FROM company"))
        .containsExactly("null|1");
  }

  @DatabaseTest
  void aRowThatIsInsertedAgainBringsWhatItRefersTo() {
    acme.set("star", sue);
    bench.save(acme);
    add(it, "employee", "name", "Ann");
    db.execute(
        "UPDATE company SET star = NULL",
        "DELETE FROM employee",
        "DELETE FROM department",
        "DELETE FROM company");
    rebase().resolveAll(MINE);
    bench.save(acme);
    assertThat(db.rows("SELECT name FROM employee ORDER BY name")).containsExactly("Ann", "Sue");
  }

  @DatabaseTest
  void theirChildAndGrandchildUnderWhatWeDeleted() {
    acme.delete();
    db.execute(
        "INSERT INTO department (name, co_id) VALUES ('Hats', 1)",
        "INSERT INTO employee (name, dept_id) VALUES ('Ann', 3)");
    rebase().resolveAll(MINE);
    assertThat(bench.save(acme).deleted()).isEqualTo(8);
  }
}
