package io.reldas.benchmarks;

import java.util.concurrent.Callable;

/** The trials that leave the database as it is. */
final class Reads {
  private Reads() {}

  static Trial<Contender.Loaded> load(Site site, Library library) {
    Contender contender = site.contender(library);
    return new Trial<>(() -> contender.load(site.shape.employees()), loaded -> check(site, loaded));
  }

  /**
   * A drain keeps nothing to check, so its sum is compared with that of a drain that was checked.
   */
  static Trial<Long> drain(Site site, boolean streamed) {
    JdbcContender jdbc = (JdbcContender) site.contender(Library.JDBC);
    int employees = site.shape.employees();
    Callable<String> checkedSum =
        () -> {
          Digest digest = new Digest();
          long sum = jdbc.drain(employees, streamed, digest);
          Trial.agree("The rows drained", expected(site), digest.toString());
          return Long.toString(sum);
        };
    return new Trial<>(
        () -> jdbc.drain(employees, streamed, null),
        sum ->
            Trial.agree(
                "The drain's sum", site.expected("drain " + streamed, checkedSum), sum.toString()));
  }

  static Trial<Trial.Stored> storeAndRestore(Site site, Library library) throws Exception {
    Contender contender = site.contender(library);
    Contender.Loaded loaded = contender.load(site.shape.employees());
    return new Trial<>(
        () -> {
          byte[] stored = loaded.store();
          return new Trial.Stored(contender.restore(stored), stored.length);
        },
        stored -> check(site, stored.restored()));
  }

  private static void check(Site site, Contender.Loaded loaded) throws Exception {
    Digest digest = new Digest();
    loaded.describe(digest);
    Trial.agree("The objects", expected(site), digest.toString());
  }

  /** The join as it follows from the way the tables were filled. */
  private static String expected(Site site) throws Exception {
    Shape shape = site.shape;
    return site.expected(
        "join",
        () -> {
          Digest digest = new Digest();
          for (int e = 1; e <= shape.employees(); e++) {
            int d = shape.departmentsOf(e);
            int c = (d - 1) / shape.departmentsEach() + 1;
            digest.row(
                c,
                "Company " + c,
                d,
                "Department " + d,
                "Site " + d % 37,
                d % 100,
                e,
                "Employee " + e,
                "E" + (1_000_000 + e),
                e % 10 == 0);
          }
          return digest.toString();
        });
  }
}
