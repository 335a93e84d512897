package io.reldas.benchmarks;

/** How long to measure. */
enum Effort {
  /**
   * One round on a hundredth of the data: shows that everything runs, and its figures mean nothing.
   */
  SMOKE(1000, 1),
  /** Full size, with at most one round of warm-up and two measured. */
  QUICK(100_000, 1),
  NORMAL(100_000, 1),
  /** Three JVMs for each work, with twice the warm-up. */
  THOROUGH(100_000, 3);

  final int rows;
  final int forks;

  Effort(int rows, int forks) {
    this.rows = rows;
    this.forks = forks;
  }

  int warmups(Work.Plan plan) {
    return switch (this) {
      case SMOKE -> 0;
      case QUICK -> Math.min(1, plan.warmups());
      case NORMAL -> plan.warmups();
      case THOROUGH -> 2 * plan.warmups();
    };
  }

  int rounds(Work.Plan plan) {
    return switch (this) {
      case SMOKE -> 1;
      case QUICK -> Math.min(2, plan.rounds());
      case NORMAL, THOROUGH -> plan.rounds();
    };
  }
}
