package io.reldas.benchmarks;

import java.util.List;

/**
 * The trials that write. Each must leave what one plain SQL statement leaves, and is then undone.
 */
final class Saves {
  private static final int REQUEST_EMPLOYEES = 18;
  private static final int REQUEST_EDITS = 2;

  private Saves() {}

  static Trial<?> update(Site site, Library library, int count) throws Exception {
    return edit(site, library, count, count, 1);
  }

  /** Loads employees once, then renames and saves some of them so many times. */
  static Trial<?> edit(Site site, Library library, int loaded, int count, int repeats)
      throws Exception {
    Contender.Selection selection = site.contender(library).load(loaded).first(count);
    return renaming(site, count, repeats, selection::rename);
  }

  /**
   * Reads twenty objects, stores and restores them, edits two and saves. Plain JDBC stores nothing.
   */
  static Trial<?> request(Site site, Library library, int repeats) throws Exception {
    Contender contender = site.contender(library);
    return renaming(
        site,
        REQUEST_EDITS,
        repeats,
        prefix -> {
          Contender.Loaded loaded = contender.load(REQUEST_EMPLOYEES);
          if (library != Library.JDBC) {
            loaded = contender.restore(loaded.store());
          }
          loaded.first(REQUEST_EDITS).rename(prefix);
        });
  }

  static Trial<?> insert(Site site, Library library, int count) throws Exception {
    Contender.Selection selection = site.contender(library).load(count).first(count);
    String added = "employee WHERE id > " + site.shape.employees();
    Runnable verify =
        verifier(
            site,
            count,
            "INSERT INTO employee (name, sn, manager, dept_id) SELECT CONCAT('New ', id),"
                + " CONCAT('N', id), FALSE, dept_id FROM employee WHERE id <= "
                + count,
            () -> site.database.execute("DELETE FROM " + added));
    return new Trial<>(
        selection::addColleagues,
        keys -> {
          List<String> stored =
              site.database.rows("SELECT id FROM " + added + " ORDER BY LENGTH(sn), sn");
          Trial.agree(
              "The keys match their rows",
              true,
              stored.equals(keys.stream().map(String::valueOf).toList()));
          verify.run();
        });
  }

  static Trial<?> delete(Site site, Library library, int count) throws Exception {
    Contender.Selection selection = site.contender(library).load(count).first(count);
    Runnable verify =
        verifier(
            site,
            count,
            "DELETE FROM employee WHERE id <= " + count,
            () -> site.tables.seedEmployees(count));
    return new Trial<>(
        () -> {
          selection.delete();
          return selection;
        },
        done -> verify.run());
  }

  private interface Renaming {
    void save(String prefix) throws Exception;
  }

  /** The prefixes count down, so that any number of repeats ends in the same names. */
  private static Trial<?> renaming(Site site, int count, int repeats, Renaming renaming)
      throws Exception {
    String rename = "UPDATE employee SET name = CONCAT('%s', id) WHERE id <= " + count;
    Runnable verify =
        verifier(
            site,
            count,
            rename.replace("%s", "Edit 1 of "),
            () -> site.database.execute(rename.replace("%s", "Employee ")));
    return new Trial<>(
        () -> {
          for (int left = repeats; left > 0; left--) {
            renaming.save("Edit " + left + " of ");
          }
          return renaming;
        },
        done -> verify.run());
  }

  /**
   * Learns the right result from the reference statement; returns what checks for it and undoes it.
   */
  private static Runnable verifier(Site site, int count, String reference, Runnable undo)
      throws Exception {
    String expected =
        site.expected(
            reference,
            () -> {
              site.database.execute(reference);
              String state = site.tables.state(count);
              undo.run();
              site.tables.tidy();
              return state;
            });
    return () -> {
      Trial.agree("The table after the save", expected, site.tables.state(count));
      undo.run();
      site.tables.tidy();
    };
  }
}
