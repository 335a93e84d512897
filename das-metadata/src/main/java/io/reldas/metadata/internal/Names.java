package io.reldas.metadata.internal;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Suggests and invents names. */
public final class Names {
  private static final int LONGEST_COMPARED = 256;

  private Names() {}

  /**
   * The candidate that {@code name} most likely misspells, if any is close. The first wins a tie.
   */
  public static Optional<String> nearest(String name, Collection<String> candidates) {
    if (name.length() > LONGEST_COMPARED) {
      return Optional.empty();
    }
    String wanted = fold(Normalizer.normalize(name, Normalizer.Form.NFKC));
    String best = null;
    int bestDistance = Math.max(1, (wanted.length() + 1) / 3) + 1;
    for (String candidate : candidates) {
      if (Math.abs(candidate.length() - wanted.length()) < bestDistance) {
        int distance = distance(wanted, fold(candidate));
        if (distance < bestDistance) {
          best = candidate;
          bestDistance = distance;
        }
      }
    }
    return Optional.ofNullable(best);
  }

  /** The name, or else the first of {@code name_2}, {@code name_3}... that {@code claim} takes. */
  public static String unique(String name, Predicate<String> claim) {
    String candidate = name;
    for (int suffix = 2; !claim.test(candidate); suffix++) {
      candidate = name + "_" + suffix;
    }
    return candidate;
  }

  /** The form in which names are compared when case is ignored. */
  public static String fold(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  /** Edits between two texts, where swapping two neighbours counts as one. */
  private static int distance(String a, String b) {
    int[] twoAbove = new int[b.length() + 1];
    int[] above = IntStream.rangeClosed(0, b.length()).toArray();
    int[] row = new int[b.length() + 1];
    for (int i = 1; i <= a.length(); i++) {
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replace = above[j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        row[j] = Math.min(replace, Math.min(above[j], row[j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          row[j] = Math.min(row[j], twoAbove[j - 2] + 1);
        }
      }
      int[] spare = twoAbove;
      twoAbove = above;
      above = row;
      row = spare;
    }
    return above[b.length()];
  }
}
