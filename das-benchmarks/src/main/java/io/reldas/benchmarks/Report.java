package io.reldas.benchmarks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The Markdown table. A ratio is the median of the rounds' ratios; its range is their extremes. */
final class Report {
  private final List<String> lines = new ArrayList<>();

  Report() {
    row("Work", "Engine", "Measure", "Ours", "Against", "Ratio", "Range", "Target", "Met");
    lines.add("|---|---|---|---|---|--:|--:|--:|---|");
  }

  void add(String title, String engine, String per, List<Comparison> comparisons, Samples samples) {
    Set<String> shown = new HashSet<>();
    for (Comparison comparison : comparisons) {
      Metric metric = comparison.metric();
      List<Double> ours = samples.of(comparison.ours(), metric);
      if (ours.isEmpty()) {
        continue;
      }
      boolean micros = metric == Metric.MILLISECONDS && median(ours) < 0.1;
      double factor = micros ? 1000 : 1;
      String measure = (micros ? "microseconds" : metric.unit) + " per " + per;
      String ourCell = comparison.ours() + ": " + number(median(ours) * factor);
      String peer = comparison.theirs();
      List<Double> theirs = peer == null ? List.of() : samples.of(peer, metric);
      if (!theirs.isEmpty()) {
        List<Double> ratios =
            IntStream.range(0, ours.size())
                .mapToObj(round -> ours.get(round) / theirs.get(round))
                .toList();
        row(
            title,
            engine,
            measure,
            ourCell,
            peer + ": " + number(median(theirs) * factor),
            number(median(ratios)),
            range(ratios, 1),
            target(comparison.limit()),
            verdict(ratios, comparison.limit()));
      } else if (shown.add(measure + ourCell)) {
        // The limit of a ratio says nothing of a figure whose peer was left out of the run.
        Double limit = peer == null ? comparison.limit() : null;
        row(
            title,
            engine,
            measure,
            ourCell,
            "",
            "",
            range(ours, factor),
            target(limit),
            verdict(ours, limit));
      }
    }
  }

  /** A row for a work that gave no figures. */
  void note(String title, String engine, String outcome) {
    row(title, engine, "", "", "", "", "", "", outcome);
  }

  @Override
  public String toString() {
    return String.join("\n", lines);
  }

  private void row(String... cells) {
    lines.add("| " + String.join(" | ", cells) + " |");
  }

  private static String target(@Nullable Double limit) {
    return limit == null ? "" : "at most " + number(limit);
  }

  private static String verdict(List<Double> values, @Nullable Double limit) {
    if (limit == null) {
      return "";
    }
    boolean mixed = Collections.min(values) <= limit && Collections.max(values) > limit;
    return (median(values) <= limit ? "yes" : "**no**") + (mixed ? ", rounds differ" : "");
  }

  private static String range(List<Double> values, double factor) {
    return number(Collections.min(values) * factor)
        + " to "
        + number(Collections.max(values) * factor);
  }

  private static double median(List<Double> values) {
    List<Double> sorted = values.stream().sorted().toList();
    return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
  }

  private static String number(double value) {
    if (value >= 1000 || value == Math.rint(value)) {
      return String.format(Locale.ROOT, "%,.0f", value);
    }
    if (value >= 10) {
      return String.format(Locale.ROOT, "%.1f", value);
    }
    return value < 0.1
        ? String.format(Locale.ROOT, "%.2g", value)
        : String.format(Locale.ROOT, "%.2f", value);
  }
}
