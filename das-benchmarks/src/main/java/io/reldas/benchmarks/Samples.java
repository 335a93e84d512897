package io.reldas.benchmarks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The measures of one work: for each lane and metric, one value per round. */
final class Samples {
  private record Key(String lane, Metric metric) {}

  private final Map<Key, List<Double>> values = new HashMap<>();

  void add(String lane, Metric metric, double value) {
    values.computeIfAbsent(new Key(lane, metric), key -> new ArrayList<>()).add(value);
  }

  /** Empty if the lane did not run. */
  List<Double> of(String lane, Metric metric) {
    return values.getOrDefault(new Key(lane, metric), List.of());
  }
}
