package io.reldas.cli;

import java.io.PrintWriter;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** A line on the terminal that says what is taking time. Quick work and scripts see nothing. */
final class Progress {
  private static final long QUIET_MILLIS = 1000;
  private static final long TICK_MILLIS = 200;

  private Progress() {}

  static <T> T during(Shell shell, String activity, Supplier<T> work) {
    if (shell.terminal() == null) {
      return work.get();
    }
    CountDownLatch done = new CountDownLatch(1);
    CompletableFuture<Void> drawing =
        CompletableFuture.runAsync(
            () -> draw(shell.err(), activity, done), task -> new Thread(task, "progress").start());
    try {
      return work.get();
    } finally {
      done.countDown();
      drawing.join();
    }
  }

  private static void draw(PrintWriter terminal, String activity, CountDownLatch done) {
    long start = System.nanoTime();
    String line = "";
    try {
      for (int tick = 0;
          !done.await(tick == 0 ? QUIET_MILLIS : TICK_MILLIS, TimeUnit.MILLISECONDS);
          tick++) {
        long seconds = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start);
        line = "|/-\\".charAt(tick % 4) + " " + activity + ", " + seconds + " s";
        terminal.append("\r").append(line).flush();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (!line.isEmpty()) {
      terminal.append("\r").append(" ".repeat(line.length())).append("\r").flush();
    }
  }
}
