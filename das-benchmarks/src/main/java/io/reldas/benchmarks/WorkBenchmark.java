package io.reldas.benchmarks;

import io.reldas.testing.Engine;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.runner.IterationType;

/**
 * Runs one work. Each JMH iteration is one turn of one lane, so the contenders alternate and a
 * machine that drifts slows all alike. JMH's own summary would mix the lanes; {@link Forks} takes
 * the iterations apart again.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init") // JMH fills the parameters and calls the setup methods.
public class WorkBenchmark {
  @Param("read")
  public String name;

  @Param("POSTGRESQL")
  public Engine engine;

  @Param("100000")
  public int rows;

  /** The beginnings of the lanes' names, between commas; empty for all. */
  @Param("")
  public String lanes;

  /** The file that receives the measures other than time; empty for none. */
  @Param("")
  public String measuresFile;

  private Work work;
  private Stage stage;
  private Lane lane;
  private @Nullable Turn<?> turn;
  private int warmups;
  private int measured;

  @Setup(Level.Trial)
  public void open() {
    work =
        Works.on(engine, rows).stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElseThrow()
            .only(List.of(lanes.split(",", -1)));
    stage = new Stage(engine, work.plan().distant());
    // JMH skips the teardown after a failure, and the scratch schemas must go all the same.
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
  }

  @Setup(Level.Iteration)
  public void prepare(IterationParams iteration) throws Exception {
    lane = work.laneOf(iteration.getType() == IterationType.WARMUP ? warmups++ : measured++);
    System.err.print(lane.name() + ": ");
    turn = new Turn<>(lane.preparation().prepare(stage), stage);
    turn.settle();
  }

  @Benchmark
  public void timed() throws Exception {
    Objects.requireNonNull(turn).run();
  }

  @TearDown(Level.Iteration)
  public void check(IterationParams iteration) throws Exception {
    Map<Metric, Long> measures =
        Objects.requireNonNull(turn).finish(work.measures(Metric.RETAINED));
    turn = null;
    if (iteration.getType() == IterationType.MEASUREMENT && !measuresFile.isEmpty()) {
      List<String> lines = new ArrayList<>();
      measures.forEach(
          (metric, value) ->
              lines.add(lane.name() + "\t" + metric + "\t" + (double) value / lane.units()));
      Files.write(Path.of(measuresFile), lines, StandardOpenOption.APPEND);
    }
  }

  @TearDown(Level.Trial)
  public synchronized void close() {
    turn = null;
    try {
      stage.close();
    } catch (SQLException e) {
      throw new IllegalStateException("The scratch database was not removed", e);
    }
  }
}
