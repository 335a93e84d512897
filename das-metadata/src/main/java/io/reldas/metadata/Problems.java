package io.reldas.metadata;

import io.reldas.metadata.internal.Names;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;

/** Gathers what is wrong with one piece of metadata, so that it is all reported at once. */
final class Problems {
  private static final int MOST_LISTED = 12;
  private static final int LONGEST_QUOTED = 200;

  /** Characters that would make a wrong name look right, or break a line of a log. */
  private static final Pattern UNSEEN = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Z}&&[^ ]]");

  private final String source;
  private final List<String> found = new ArrayList<>();

  Problems() {
    this("The metadata");
  }

  Problems(String source) {
    this.source = source;
  }

  void add(String place, String problem) {
    found.add(place + ": " + problem);
  }

  /** Reports a name that is none of {@code known}, with the nearest or else the choices. */
  void unknown(String place, String kind, String name, Collection<String> known) {
    String hint = "";
    // Each search reads every name, so thousands of mistakes would take quadratic time.
    if (found.size() < MetadataException.MOST_SHOWN) {
      boolean few = !known.isEmpty() && known.size() <= MOST_LISTED;
      hint =
          Names.nearest(name, known)
              .map(nearest -> "; did you mean " + quote(nearest) + "?")
              .orElse(few ? "; expected one of " + String.join(", ", known) : "");
    }
    add(place, "unknown " + kind + " " + quote(name) + hint);
  }

  /** The exception for a problem after which nothing more can be checked. */
  MetadataException fatal(String place, String problem) {
    add(place, problem);
    return new MetadataException(source, found);
  }

  void throwIfAny() {
    if (!found.isEmpty()) {
      throw new MetadataException(source, found);
    }
  }

  static String quote(String name) {
    String shown =
        name.length() > LONGEST_QUOTED ? name.substring(0, LONGEST_QUOTED) + "..." : name;
    return '"'
        + UNSEEN.matcher(shown).replaceAll(c -> String.format("<U+%04X>", c.group().codePointAt(0)))
        + '"';
  }
}
