package io.reldas.core.internal.engine;

import io.reldas.graph.internal.value.ShownAndStored;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A condition that holds while a column has its original value.
 *
 * @param template the SQL, with {@code {c}} for the column, {@code {v}} for each use of the value
 *     and {@code {t}} for the column's type; empty where the engine cannot compare the column
 * @param exact false if a changed value might pass, so that the row must be locked and compared
 * @param uses how many times the value is bound
 * @param digested whether the value is bound as its SHA-256 in hexadecimal
 */
public record Guard(String template, boolean exact, int uses, boolean digested) {
  private static final Pattern SLOTS = Pattern.compile("\\{[cvt]}");

  public static final Guard NONE = new Guard("", false);
  public static final Guard NOT_DISTINCT = new Guard("{c} IS NOT DISTINCT FROM {v}", true);

  public Guard(String template, boolean exact) {
    this(template, exact, template.split("\\{v}", -1).length - 1, false);
  }

  /** The guard that compares an expression for the column's digest with the original's. */
  public static Guard ofDigest(String digest) {
    return new Guard(digest + " <=> {v}", true, 1, true);
  }

  /** What to bind for a column's original value. */
  public Object operand(Object original) {
    if (!digested) {
      return original instanceof ShownAndStored pair ? pair.stored() : original;
    }
    byte[] bytes =
        original instanceof String text ? text.getBytes(StandardCharsets.UTF_8) : (byte[]) original;
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java platform has SHA-256", e);
    }
  }

  /** The condition for one column. Names are filled in one pass, so braces in them stay text. */
  public String render(String column, String value, @Nullable String type) {
    return SLOTS
        .matcher(template)
        .replaceAll(
            slot ->
                Matcher.quoteReplacement(
                    switch (slot.group().charAt(1)) {
                      case 'c' -> column;
                      case 'v' -> value;
                      default -> String.valueOf(type);
                    }));
  }
}
