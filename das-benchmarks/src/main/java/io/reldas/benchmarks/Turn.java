package io.reldas.benchmarks;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs one trial, and takes the measures that JMH does not. */
final class Turn<T> {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private final Trial<T> trial;
  private final List<Traffic> traffic;
  private final Map<Metric, Long> measures = new EnumMap<>(Metric.class);
  private long heapBefore;
  private long allocated;
  private @Nullable T result;

  Turn(Trial<T> trial, Stage stage) {
    this.trial = trial;
    this.traffic = stage.traffic();
    traffic.forEach(Traffic::reset);
  }

  /** Collects the garbage of earlier turns, so that this one is not charged for it. */
  void settle() {
    heapBefore = liveHeap();
  }

  void run() throws Exception {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    result = trial.timed().call();
    allocated = THREADS.getCurrentThreadAllocatedBytes() - before;
  }

  /** Checks the result, and returns the measures. */
  Map<Metric, Long> finish(boolean weigh) throws Exception {
    measures.put(Metric.ALLOCATED, allocated);
    if (weigh) {
      measures.put(Metric.RETAINED, liveHeap() - heapBefore);
    }
    if (result instanceof Trial.Stored stored) {
      measures.put(Metric.STORED, (long) stored.bytes());
    }
    for (Traffic counted : traffic) {
      measures.merge(Metric.STATEMENTS, (long) counted.statements(), Long::sum);
      measures.merge(Metric.ROUND_TRIPS, (long) counted.roundTrips(), Long::sum);
    }
    trial.check().accept(Objects.requireNonNull(result));
    return measures;
  }

  private static long liveHeap() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
