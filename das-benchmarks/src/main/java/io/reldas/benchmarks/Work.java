package io.reldas.benchmarks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;

/**
 * Lanes that take turns in one JVM, and the comparisons made between them.
 *
 * @param per what one unit of the lanes is, such as "row"
 */
record Work(
    String name,
    String title,
    String per,
    Plan plan,
    List<Lane> lanes,
    List<Comparison> comparisons) {
  /**
   * How a work is run at the normal effort.
   *
   * @param distant whether its connection has added latency
   */
  record Plan(int warmups, int rounds, int heapMegabytes, boolean distant) {
    static Plan of(int warmups, int rounds) {
      return new Plan(warmups, rounds, 2048, false);
    }
  }

  /**
   * This work with only the lanes whose names start with one of the words; all if there are none.
   */
  Work only(List<String> words) {
    Predicate<Lane> chosen =
        lane ->
            words.isEmpty()
                || words.stream()
                    .anyMatch(word -> lane.name().regionMatches(true, 0, word, 0, word.length()));
    return new Work(name, title, per, plan, lanes.stream().filter(chosen).toList(), comparisons);
  }

  /**
   * The lane of a turn. Every round has each lane once, in a shuffled order that is the same in
   * each run.
   */
  Lane laneOf(int turn) {
    List<Lane> order = new ArrayList<>(lanes);
    Random random = new Random(1);
    for (int round = 0; round <= turn / lanes.size(); round++) {
      Collections.shuffle(order, random);
    }
    return order.get(turn % lanes.size());
  }

  boolean measures(Metric metric) {
    return comparisons.stream().anyMatch(comparison -> comparison.metric() == metric);
  }
}
