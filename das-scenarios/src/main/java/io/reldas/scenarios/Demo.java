package io.reldas.scenarios;

import static io.reldas.scenarios.Requests.add;

import io.reldas.DasException;
import io.reldas.core.ConflictException;
import io.reldas.core.Plan;
import io.reldas.core.Query;
import io.reldas.core.RelationalDas;
import io.reldas.core.Resolution;
import io.reldas.graph.DataGraph;
import io.reldas.graph.DataObject;
import io.reldas.pdo.Pdo;
import java.io.PrintWriter;
import java.util.function.Supplier;

/** The company story that {@code das demo} tells. */
public final class Demo {
  private final DemoTables tables;
  private final PrintWriter out;
  private final RelationalDas das;
  private int chapters;
  private boolean afterBlock;

  private Demo(DemoTables tables, PrintWriter out) {
    this.tables = tables;
    this.out = out;
    this.das = new RelationalDas(tables.metadata());
  }

  /**
   * Tells the story in three new tables, which are dropped even if it fails or is interrupted.
   *
   * @param database opens a connection; called a second time only if the first is lost
   * @param prefix begins the tables' names: letters, digits and underscores
   */
  public static void run(Supplier<Pdo> database, String prefix, PrintWriter out) {
    if (!prefix.matches("\\w*")) {
      throw new DasException("The prefix of the demo's tables must be a plain name: " + prefix);
    }
    try (DemoTables tables = new DemoTables(database, prefix)) {
      tables.create();
      new Demo(tables, out).tell();
    }
  }

  private void tell() {
    chapter("Build a graph, and save it");
    DataObject acme = add(das.createRootDataObject(), "company", "Acme");
    DataObject shoe = add(acme, "department", "Shoe");
    acme.set("employee_of_the_month", add(shoe, "employee", "Sue"));
    add(shoe, "employee", "Sam");
    say("Acme refers to Sue, whose key does not exist yet, so an UPDATE closes the cycle.");
    save(acme);

    chapter("Read one join as a graph");
    say("Any SELECT will do, if it has the key of each table:");
    show(tables.rename(WholeCompany.JOIN));
    DataObject root = read();
    say("The rows repeat the company and the department. The graph has each once:");
    show(root.getDataGraph());

    chapter("Edit it away from the database");
    byte[] session = root.getDataGraph().toBytes();
    say("The graph goes into a web session as " + session.length + " bytes, and holds no lock.");
    acme = DataGraph.fromBytes(session).getRootObject().getList("company").get(0);
    reorganise(acme);
    say("Restored and edited, it knows what changed:");
    show(acme.getChangeSummary());

    chapter("Save only the changes");
    say("Each UPDATE also matches the values that were read, to notice other writers.");
    save(acme);

    collide(acme);
    out.println();
  }

  private static void reorganise(DataObject acme) {
    DataObject it = add(acme, "department", "IT");
    acme.set("employee_of_the_month", add(it, "employee", "Billy"));
    it.getList("employee").add(acme.getDataObject("department[name='Shoe']/employee[name='Sam']"));
    acme.set("department[name='Shoe']/name", "Footwear");
  }

  private void collide(DataObject acme) {
    chapter("Catch a collision");
    String rival = tables.rename("update company set name = 'Acme Ltd'");
    say("We rename the company to MegaCorp, and Sue to Susan. Meanwhile someone else runs:");
    acme.set("name", "MegaCorp");
    acme.set("department[name='Footwear']/employee[name='Sue']/name", "Susan");
    show(rival);
    tables.use(pdo -> pdo.exec(rival));
    try {
      tables.use(pdo -> das.applyChanges(pdo, acme));
      throw new DasException("The database let a conflicting save through");
    } catch (ConflictException e) {
      say("Our save is refused as a whole, and says why:");
      show(e.conflicts().get(0));
    }

    chapter("Merge, and save again");
    say("A rebase reads their version. We accept their company name, and keep our other edit.");
    tables.use(pdo -> das.rebase(pdo, acme)).resolveAll(Resolution.THEIRS);
    save(acme);
    say("The database now holds:");
    show(read().getDataGraph());
  }

  private DataObject read() {
    Query join =
        Query.of(tables.rename(WholeCompany.JOIN))
            .columns(WholeCompany.COLUMNS.toArray(String[]::new));
    return tables.use(pdo -> das.executeQuery(pdo, join));
  }

  private void save(DataObject object) {
    Plan plan = tables.use(pdo -> das.plan(pdo, object));
    show(plan.toString().replaceAll(" +(WHERE|AND|--) ", "\n  $1 "));
    say("Saved in one transaction: " + tables.use(pdo -> das.applyChanges(pdo, object)) + ".");
  }

  private void chapter(String title) {
    String heading = ++chapters + ". " + title;
    out.println();
    out.println(heading);
    out.println("-".repeat(heading.length()));
    afterBlock = false;
  }

  private void say(String text) {
    if (afterBlock) {
      out.println();
    }
    out.println(text);
    afterBlock = false;
  }

  private void show(Object block) {
    out.println();
    block.toString().lines().forEach(line -> out.println("    " + line));
    afterBlock = true;
  }
}
