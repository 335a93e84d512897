package io.reldas.benchmarks;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A fingerprint of rows that does not depend on their order. */
final class Digest {
  private long rows;
  private long sum;

  void add(String row) {
    long hash = 0;
    for (int i = 0; i < row.length(); i++) {
      hash = Long.rotateLeft((hash ^ row.charAt(i)) * 0x9E3779B97F4A7C15L, 29);
    }
    rows++;
    sum += hash;
  }

  void row(@Nullable Object... values) {
    add(Arrays.toString(values));
  }

  @Override
  public String toString() {
    return rows + " rows #" + Long.toHexString(sum);
  }
}
