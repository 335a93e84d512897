package io.reldas.benchmarks;

import io.reldas.testing.Engine;
import java.util.List;
import java.util.Locale;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Brings {@link PdoFetchBenchmark}, whose two sides run in JVMs of their own, into the table. */
final class PdoFetch {
  static final String NAME = "pdo";
  static final String TITLE = "Fetch 100,000 rows through PDO";
  static final List<Comparison> COMPARISONS =
      List.of(new Comparison(Metric.MILLISECONDS, "PDO", "JDBC", 1.1));
  private static final Work.Plan PLAN = Work.Plan.of(4, 5);
  private static final TimeValue ITERATION = TimeValue.milliseconds(500);

  private PdoFetch() {}

  static Samples run(Forks forks, Engine engine, Effort effort) throws RunnerException {
    ChainedOptionsBuilder options =
        forks
            .options(PdoFetchBenchmark.class, PLAN.heapMegabytes())
            .param("engine", engine.name())
            .warmupIterations(effort.warmups(PLAN))
            .warmupTime(ITERATION)
            .measurementIterations(effort.rounds(PLAN))
            .measurementTime(ITERATION);
    Samples samples = new Samples();
    for (RunResult side : forks.run(options)) {
      String lane = side.getPrimaryResult().getLabel().toUpperCase(Locale.ROOT);
      for (BenchmarkResult fork : side.getBenchmarkResults()) {
        for (IterationResult iteration : fork.getIterationResults()) {
          samples.add(lane, Metric.MILLISECONDS, iteration.getPrimaryResult().getScore());
        }
      }
    }
    return samples;
  }
}
