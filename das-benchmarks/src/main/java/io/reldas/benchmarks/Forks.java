package io.reldas.benchmarks;

import io.reldas.testing.Engine;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs works through JMH, each in fresh JVMs. JMH's log goes to the standard error stream. */
final class Forks {
  private final Options given;
  private final Effort effort;

  Forks(Options given, Effort effort) {
    this.given = given;
    this.effort = effort;
  }

  Samples run(Work work, Engine engine, List<String> lanes) throws IOException, RunnerException {
    Path measures = Files.createTempFile("das-measures", ".tsv");
    try {
      int width = work.lanes().size();
      Collection<RunResult> results =
          run(
              options(WorkBenchmark.class, work.plan().heapMegabytes())
                  .param("name", work.name())
                  .param("engine", engine.name())
                  .param("rows", Integer.toString(effort.rows))
                  .param("lanes", String.join(",", lanes))
                  .param("measuresFile", measures.toString())
                  .warmupIterations(effort.warmups(work.plan()) * width)
                  .measurementIterations(effort.rounds(work.plan()) * width));
      Samples samples = new Samples();
      for (BenchmarkResult fork : results.iterator().next().getBenchmarkResults()) {
        int turn = 0;
        for (IterationResult iteration : fork.getIterationResults()) {
          Lane lane = work.laneOf(turn++);
          samples.add(
              lane.name(),
              Metric.MILLISECONDS,
              iteration.getPrimaryResult().getScore() / lane.units());
        }
      }
      for (String line : Files.readAllLines(measures)) {
        String[] fields = line.split("\t", -1);
        samples.add(fields[0], Metric.valueOf(fields[1]), Double.parseDouble(fields[2]));
      }
      return samples;
    } finally {
      Files.delete(measures);
    }
  }

  ChainedOptionsBuilder options(Class<?> benchmark, int heapMegabytes) {
    List<String> jvm =
        new ArrayList<>(
            List.of(
                "-Xms" + heapMegabytes + "m",
                "-Xmx" + heapMegabytes + "m",
                "-XX:+AlwaysPreTouch",
                "-XX:+UseG1GC",
                // Or a full collection leaves some garbage in place, to be weighed as live.
                "-XX:MarkSweepDeadRatio=0",
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
                "-Dorg.jboss.logging.provider=slf4j"));
    for (Engine engine : Engine.values()) {
      String url = System.getProperty(engine.property());
      if (url != null) {
        jvm.add("-D" + engine.property() + "=" + url);
      }
    }
    return new OptionsBuilder()
        .parent(given)
        .include(benchmark.getName() + "\\.")
        .forks(given.getForkCount().orElse(effort.forks))
        .shouldFailOnError(true)
        .jvmArgs(jvm.toArray(String[]::new));
  }

  Collection<RunResult> run(ChainedOptionsBuilder options) throws RunnerException {
    // JMH closes the stream that it is given.
    PrintStream log =
        new PrintStream(System.err, true, StandardCharsets.UTF_8) {
          @Override
          public void close() {
            flush();
          }
        };
    return new Runner(
            options.build(),
            OutputFormatFactory.createFormatInstance(
                log, given.verbosity().orElse(VerboseMode.NORMAL)))
        .run();
  }
}
