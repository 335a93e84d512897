package io.reldas.scenarios;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An example program under its name in PHP's SDO package. There, 1c is one company, mc many, d
 * departments and e employees; C, R, U, D and A are create, read, update, delete and add.
 *
 * @param after the scenario whose rows this one starts from; null for empty tables
 */
public record Scenario(String name, @Nullable String after, Consumer<Stage> program) {
  private static final List<Scenario> ALL =
      List.of(
          new Scenario("example-1", null, ManualExamples::createCompany),
          new Scenario("example-2", "example-1", ManualExamples::readCompany),
          new Scenario("example-3", "example-1", ManualExamples::updateCompany),
          new Scenario("example-4", "example-3", ManualExamples::deleteCompany),
          new Scenario("example-5", null, ManualExamples::createWithDepartment),
          new Scenario("example-6", "example-5", ManualExamples::replaceDepartment),
          new Scenario("example-7", "example-6", ManualExamples::deleteWithDepartment),
          new Scenario("example-8", null, ManualExamples::createWithEmployee),
          new Scenario("example-9", "example-8", ManualExamples::updateAllLevels),
          new Scenario("example-10", "example-9", ManualExamples::deleteAllLevels),
          new Scenario("example-11", "example-1", ManualExamples::readWithPlaceholder),
          new Scenario("1c-C", null, stage -> new OneCompany(stage).create()),
          new Scenario("1c-CD", null, stage -> new OneCompany(stage).createAndDelete()),
          new Scenario("1c-CRU", null, stage -> new OneCompany(stage).createFindAndRename()),
          new Scenario("1c-CRUD", null, stage -> new OneCompany(stage).lifeCycle()),
          new Scenario("1c-CRUCollisionD", null, stage -> new OneCompany(stage).collide()),
          new Scenario("1c-CRUDDuffSQL", null, stage -> new OneCompany(stage).surviveBadSql()),
          new Scenario("1c-DCsamePK", "1c-C", stage -> new OneCompany(stage).reuseKey()),
          new Scenario("1c-R", "1c-C", stage -> new OneCompany(stage).read()),
          new Scenario("1c-RA", "1c-C", stage -> new OneCompany(stage).readAndAdd()),
          new Scenario("1c-RD", "1c-RA", stage -> new OneCompany(stage).readAndDelete()),
          new Scenario("1c-RU", "example-3", stage -> new OneCompany(stage).restoreName()),
          new Scenario("1c-RUnull", "1c-C", stage -> new OneCompany(stage).changeAndChangeBack()),
          new Scenario("1c-RUunsetPrimitive", "1c-C", stage -> new OneCompany(stage).unsetColumn()),
          new Scenario("mc-C", null, stage -> new ManyCompanies(stage).create()),
          new Scenario("mc-R", "mc-C", stage -> new ManyCompanies(stage).read()),
          new Scenario("mc-RU", "mc-C", stage -> new ManyCompanies(stage).reverseNames()),
          new Scenario("mc-RD", "mc-C", stage -> new ManyCompanies(stage).deleteAll()),
          new Scenario("1cd-C", null, stage -> new CompanyWithDepartments(stage).create()),
          new Scenario(
              "1cd-RA", "1cd-C", stage -> new CompanyWithDepartments(stage).renameAndAdd()),
          new Scenario("1cd-CRUD", null, stage -> new CompanyWithDepartments(stage).lifeCycle()),
          new Scenario(
              "1cd-CRUDnull", null, stage -> new CompanyWithDepartments(stage).nullColumn()),
          new Scenario("1cde-C", null, stage -> new WholeCompany(stage).create()),
          new Scenario("1cde-R", "1cde-C", stage -> new WholeCompany(stage).show()),
          new Scenario("1cde-CRU", null, stage -> new WholeCompany(stage).renameAllLevels()),
          new Scenario("1cde-CRUD", null, stage -> new WholeCompany(stage).lifeCycle()),
          new Scenario("1cde-CRUDdetach", null, stage -> new WholeCompany(stage).swapEmployees()),
          new Scenario("1cde-CRUDnull", null, stage -> new WholeCompany(stage).nullReference()),
          new Scenario("1e-CRUD", null, OneEmployee::lifeCycle),
          new Scenario("contacts", null, Contacts::editAcrossRequests));

  /** The manual's examples, the scenarios, and the contacts example. */
  public static List<Scenario> all() {
    return ALL;
  }

  /** The scenario of this name, in any letter case. */
  public static Optional<Scenario> named(String name) {
    return ALL.stream().filter(scenario -> scenario.name.equalsIgnoreCase(name)).findFirst();
  }

  /** What to run, in order, on empty tables: those that this one follows, and then itself. */
  public List<Scenario> fromEmptyTables() {
    return after == null
        ? List.of(this)
        : Stream.concat(named(after).orElseThrow().fromEmptyTables().stream(), Stream.of(this))
            .toList();
  }
}
