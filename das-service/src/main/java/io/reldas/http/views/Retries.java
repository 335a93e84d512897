package io.reldas.http.views;

import io.reldas.http.wire.Problem;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;

/** Runs work again, for a limited time, when it lost a race and left nothing behind. */
public final class Retries {
  private static final int LONGEST_PAUSE_SHIFT = 7;

  /** Thrown by work that wants another go. */
  public static final class Again extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Again() {
      super(null, null, false, false);
    }
  }

  private Retries() {}

  /** The result of the first run that does not throw {@link Again}. */
  public static <T> T within(Duration patience, Supplier<T> work) {
    long start = System.nanoTime();
    for (int attempt = 0; ; attempt++) {
      try {
        return work.get();
      } catch (Again again) {
        if (System.nanoTime() - start > patience.toNanos() || !pause(attempt)) {
          throw new Problem(
              Problem.Kind.UNAVAILABLE,
              "Other requests kept getting in first, so this one changed nothing");
        }
      }
    }
  }

  /** Waits at random, so that rivals part; false if the thread is interrupted. */
  private static boolean pause(int attempt) {
    try {
      Thread.sleep(
          ThreadLocalRandom.current().nextLong(4L << Math.min(attempt, LONGEST_PAUSE_SHIFT)));
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
