package io.reldas.core.internal.write;

import io.reldas.core.internal.plan.Step;
import java.util.List;

/** Divides steps among statements by count and by size, to stay within the engine's limits. */
final class Chunks {
  /** Well below MariaDB's default packet size of 16 MB, allowing for escaping. */
  private static final int MAX_BYTES = 2 << 20;

  private Chunks() {}

  /** Where the chunk that starts at {@code from} ends. */
  static int end(List<Step> steps, int from, int maxSteps) {
    int limit = (int) Math.min(steps.size(), (long) from + Math.max(1, maxSteps));
    long bytes = 0;
    int to = from;
    while (to < limit && bytes < MAX_BYTES) {
      long size = size(steps.get(to));
      if (to > from && size > MAX_BYTES) {
        break;
      }
      bytes += size;
      to++;
    }
    return to;
  }

  private static long size(Step step) {
    long size = 0;
    for (int input = 0; input < step.shape().inputs.length; input++) {
      Object value = step.input(input);
      size +=
          value instanceof String text
              ? text.length()
              : value instanceof byte[] bytes ? bytes.length : 4;
    }
    return size;
  }
}
