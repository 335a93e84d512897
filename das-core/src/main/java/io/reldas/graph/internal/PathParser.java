package io.reldas.graph.internal;

import io.reldas.DasException;
import io.reldas.graph.internal.value.Values;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Parses SDO paths.
 *
 * <pre>
 * path  = [ "#/" | "/" ] step { "/" step }
 * step  = ".." | name | name "[" n "]" | name "." n | name "[" name "=" value "]"
 * value = bare text | 'text' | "text"      a quote inside is doubled
 * </pre>
 */
public final class PathParser {
  /** Room for a path to the bottom of a chain of 100,000 objects. */
  public static final int MAX_LENGTH = 4_000_000;

  /** One step of a path. */
  public sealed interface Step {}

  /** To the root. */
  public record ToRoot() implements Step {}

  /** To the container. */
  public record Up() implements Step {}

  /**
   * To a property; the name may end in a position such as {@code .0}, which only a type can tell.
   */
  public record Named(String name) implements Step {}

  /** To a list's object by position, counted from 0. */
  public record Indexed(String name, int index) implements Step {}

  /** To a list's first object whose property has a value; a null value is a bare {@code null}. */
  public record Matching(String name, String property, @Nullable String value) implements Step {}

  private final String path;
  private int at;

  private PathParser(String path) {
    this.path = path;
  }

  /** The steps of a path, or a {@link DasException} that gives the position of its fault. */
  public static List<Step> parse(String path) {
    if (path.length() > MAX_LENGTH) {
      throw new DasException("A path may be " + MAX_LENGTH + " characters long at most");
    }
    return new PathParser(path).steps();
  }

  /** A position written in digits, or -1. */
  static int position(String digits) {
    boolean valid =
        !digits.isEmpty()
            && digits.length() < 10
            && digits.chars().allMatch(c -> c >= '0' && c <= '9');
    return valid ? Integer.parseInt(digits) : -1;
  }

  private List<Step> steps() {
    List<Step> steps = new ArrayList<>();
    if (skip("#/") || skip("/")) {
      steps.add(new ToRoot());
      if (at == path.length()) {
        return steps;
      }
    }
    do {
      steps.add(step());
    } while (skip("/"));
    if (at < path.length()) {
      throw expected("'/' or the end");
    }
    return steps;
  }

  private Step step() {
    String name = until("/[");
    if (name.isEmpty()) {
      throw expected("a property name");
    }
    if (name.equals("..")) {
      return new Up();
    }
    if (!skip("[")) {
      return new Named(name);
    }
    String subject = until("=]").strip();
    Step step;
    if (skip("=")) {
      step = new Matching(name, subject, value());
    } else if (position(subject) >= 1) {
      step = new Indexed(name, position(subject) - 1);
    } else {
      throw expected("a position counted from 1, or property=value,");
    }
    if (!skip("]")) {
      throw expected("']'");
    }
    return step;
  }

  private @Nullable String value() {
    skipSpaces();
    String quote = skip("'") ? "'" : skip("\"") ? "\"" : null;
    if (quote == null) {
      String bare = until("]").strip();
      return bare.equals("null") ? null : bare;
    }
    StringBuilder text = new StringBuilder(until(quote));
    while (skip(quote + quote)) {
      text.append(quote).append(until(quote));
    }
    if (!skip(quote)) {
      throw expected("a closing " + quote);
    }
    skipSpaces();
    return text.toString();
  }

  private void skipSpaces() {
    while (at < path.length() && path.charAt(at) == ' ') {
      at++;
    }
  }

  private String until(String stops) {
    int start = at;
    while (at < path.length() && stops.indexOf(path.charAt(at)) < 0) {
      at++;
    }
    return path.substring(start, at);
  }

  private boolean skip(String text) {
    boolean found = path.startsWith(text, at);
    if (found) {
      at += text.length();
    }
    return found;
  }

  private DasException expected(String what) {
    return new DasException(
        "The path " + Values.describe(path) + " needs " + what + " at character " + (at + 1));
  }
}
