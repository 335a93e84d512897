package io.reldas.benchmarks;

/**
 * One contender in one work.
 *
 * @param units what its measures are divided by: the repeats in a turn, or the rows handled
 */
record Lane(String name, int units, Preparation preparation) {
  /** The untimed steps before a turn. */
  interface Preparation {
    Trial<?> prepare(Stage stage) throws Exception;
  }
}
