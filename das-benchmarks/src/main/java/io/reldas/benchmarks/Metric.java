package io.reldas.benchmarks;

/** What is measured of one turn. Each is divided by the units of its lane. */
enum Metric {
  MILLISECONDS("ms"),
  ALLOCATED("bytes allocated"),
  RETAINED("bytes of heap"),
  STORED("bytes stored"),
  STATEMENTS("statements"),
  ROUND_TRIPS("round trips");

  final String unit;

  Metric(String unit) {
    this.unit = unit;
  }
}
