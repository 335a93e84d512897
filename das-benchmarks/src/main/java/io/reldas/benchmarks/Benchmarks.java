package io.reldas.benchmarks;

import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.Options;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command behind {@code das-benchmarks/run}. */
@Command(
    name = "das-benchmarks/run",
    sortOptions = false,
    description =
        "Runs the benchmarks and prints one Markdown table of ratios. Progress goes to standard"
            + " error.")
public final class Benchmarks implements Callable<Integer> {
  private static final List<Engine> ENGINES =
      List.of(Engine.POSTGRESQL, Engine.MARIADB, Engine.SQLITE, Engine.H2);

  @Option(
      names = "--works",
      split = ",",
      paramLabel = "NAME",
      description = "The works to run; all by default.")
  List<String> works = new ArrayList<>();

  @Option(
      names = "--engines",
      split = ",",
      paramLabel = "ENGINE",
      description = "Of postgresql, mariadb, sqlite and h2; by default all that are at hand.")
  List<Engine> engines = new ArrayList<>();

  @Option(
      names = "--contenders",
      split = ",",
      paramLabel = "NAME",
      description = "Only those whose names start so, such as das,jdbc.")
  List<String> contenders = new ArrayList<>();

  @Option(
      names = "--effort",
      paramLabel = "EFFORT",
      description = "smoke, quick, normal (the default) or thorough.")
  Effort effort = Effort.NORMAL;

  @Option(
      names = "--postgresql",
      paramLabel = "JDBC_URL",
      description = "A server to use instead of an embedded one.")
  @Nullable String postgresql;

  @Option(
      names = "--mariadb",
      paramLabel = "JDBC_URL",
      description = "A MariaDB server; without one that engine is left out.")
  @Nullable String mariadb;

  @Option(names = "--list", description = "Lists the works.")
  boolean list;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this help.")
  boolean help;

  @Parameters(
      paramLabel = "JMH_OPTION",
      description = "After --, options for JMH, such as -prof jfr.")
  List<String> jmhOptions = new ArrayList<>();

  private final Report report = new Report();
  private boolean failed;

  private Benchmarks() {}

  /**
   * Exits with 1 if a work failed, 2 for wrong arguments, and otherwise 0, whether or not targets
   * are met.
   */
  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new Benchmarks())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(arguments));
  }

  @Override
  public Integer call() throws IOException {
    Map<String, String> titles = new LinkedHashMap<>();
    Works.on(Engine.POSTGRESQL, effort.rows).forEach(work -> titles.put(work.name(), work.title()));
    titles.put(PdoFetch.NAME, PdoFetch.TITLE);
    if (list) {
      titles.forEach((name, title) -> System.out.printf("%-12s%s%n", name, title));
      return 0;
    }
    useServer(Engine.POSTGRESQL, postgresql);
    useServer(Engine.MARIADB, mariadb);
    require(
        titles.keySet().containsAll(works), "--works takes " + String.join(", ", titles.keySet()));
    require(ENGINES.containsAll(engines), "--engines takes postgresql, mariadb, sqlite and h2");
    require(engines.stream().allMatch(Engine::isAvailable), "MariaDB needs --mariadb JDBC_URL");
    Forks forks = new Forks(parseJmhOptions(), effort);
    List<Engine> chosen =
        engines.isEmpty() ? ENGINES.stream().filter(Engine::isAvailable).toList() : engines;
    require(
        fetchIsChosen() || chosen.stream().anyMatch(engine -> !worksOn(engine).isEmpty()),
        "No chosen work has these engines and contenders");
    // JMH copies the forks' output to ours, where only the table belongs.
    PrintStream table = System.out;
    System.setOut(System.err);
    for (Engine engine : chosen) {
      run(forks, engine);
    }
    table.println(report);
    return failed ? 1 : 0;
  }

  private List<Work> worksOn(Engine engine) {
    return Works.on(engine, effort.rows).stream()
        .filter(work -> works.isEmpty() || works.contains(work.name()))
        .map(work -> work.only(contenders))
        .filter(work -> !work.lanes().isEmpty())
        .toList();
  }

  private void run(Forks forks, Engine engine) throws IOException {
    if (engine == Engine.POSTGRESQL && postgresql == null) {
      // The embedded server lives as long as this JVM, and the forks share it.
      try (TestDatabase embedded = TestDatabase.create(engine)) {
        useServer(engine, embedded.url());
      }
    }
    for (Work work : worksOn(engine)) {
      try {
        report.add(
            work.title(),
            label(engine),
            work.per(),
            work.comparisons(),
            forks.run(work, engine, contenders));
      } catch (RunnerException e) {
        fail(work.title(), engine, e);
      }
    }
    if (fetchIsChosen()) {
      try {
        report.add(
            PdoFetch.TITLE,
            label(engine),
            "fetch",
            PdoFetch.COMPARISONS,
            PdoFetch.run(forks, engine, effort));
      } catch (RunnerException e) {
        fail(PdoFetch.TITLE, engine, e);
      }
    }
  }

  private boolean fetchIsChosen() {
    return works.isEmpty() ? contenders.isEmpty() : works.contains(PdoFetch.NAME);
  }

  private void fail(String title, Engine engine, RunnerException cause) {
    failed = true;
    System.err.println(title + " failed: " + cause.getMessage());
    report.note(title, label(engine), "**failed**; see the log");
  }

  private Options parseJmhOptions() {
    try {
      Options options = new CommandLineOptions(jmhOptions.toArray(String[]::new));
      require(
          options.getIncludes().isEmpty(),
          "Choose works with --works, not as " + options.getIncludes());
      return options;
    } catch (CommandLineOptionException e) {
      throw new CommandLine.ParameterException(new CommandLine(this), "JMH: " + e.getMessage(), e);
    }
  }

  private void require(boolean condition, String message) {
    if (!condition) {
      throw new CommandLine.ParameterException(new CommandLine(this), message);
    }
  }

  private static void useServer(Engine engine, @Nullable String url) {
    if (url != null) {
      System.setProperty(engine.property(), url);
    }
  }

  private static String label(Engine engine) {
    return switch (engine) {
      case POSTGRESQL -> "PostgreSQL";
      case MARIADB -> "MariaDB";
      case SQLITE -> "SQLite";
      default -> engine.name();
    };
  }
}
