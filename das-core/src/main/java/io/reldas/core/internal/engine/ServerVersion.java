package io.reldas.core.internal.engine;

import java.util.Arrays;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A server's version, in the text that the server itself gives. */
public record ServerVersion(String text) {
  /**
   * MariaDB before 11 puts "5.5.5-" in front for old clients, and not every driver takes it off.
   */
  private static final Pattern NUMBERS =
      Pattern.compile("(?:5\\.5\\.5-)?(\\d{1,6})\\.(\\d{1,6})(?:\\.(\\d{1,6}))?");

  /** Whether it is this version or a later one; false if the text has no number. */
  public boolean isAtLeast(int major, int minor, int patch) {
    Matcher found = NUMBERS.matcher(text);
    if (!found.find()) {
      return false;
    }
    int[] numbers =
        IntStream.of(1, 2, 3)
            .map(group -> Integer.parseInt(Objects.toString(found.group(group), "0")))
            .toArray();
    return Arrays.compare(numbers, new int[] {major, minor, patch}) >= 0;
  }
}
