package io.reldas.metadata;

import static java.util.Objects.requireNonNullElse;

import io.reldas.metadata.internal.Names;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One map of a metadata document. A getter reports a value of the wrong shape and skips it. */
final class Fields {
  private final Map<String, @Nullable Object> values = new HashMap<>();
  private final String place;
  private final Problems problems;

  /** Reads a map whose keys must be among {@code known}, in any letter case. */
  Fields(Map<?, ?> map, String place, Problems problems, String... known) {
    this.place = place;
    this.problems = problems;
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      String written = String.valueOf(entry.getKey());
      String key = Stream.of(known).filter(written::equalsIgnoreCase).findFirst().orElse(null);
      if (key == null) {
        problems.unknown(place, "key", written, List.of(known));
      } else if (values.containsKey(key)) {
        problems.add(place, Problems.quote(key) + " is given twice");
      } else {
        values.put(key, entry.getValue());
      }
    }
  }

  /** Whether the key is there, even with no value. */
  boolean has(String key) {
    return values.containsKey(key);
  }

  @Nullable Object get(String key) {
    return values.get(key);
  }

  /** Reports the key if it has no value, and says whether it has one. */
  boolean require(String key) {
    if (get(key) == null) {
      problems.add(place, Problems.quote(key) + " is missing");
    }
    return get(key) != null;
  }

  @Nullable String requiredName(String key) {
    return require(key) ? name(key) : null;
  }

  @Nullable String name(String key) {
    return get(key) == null ? null : name(get(key), place + ", " + key, problems);
  }

  /** One name or a list of them; empty when absent or faulty. */
  List<String> names(String key) {
    List<?> items = oneOrMany(key);
    if (items.isEmpty() && get(key) != null) {
      problems.add(place + ", " + key, "the list is empty; name at least one column");
    }
    List<String> names = new ArrayList<>();
    for (Object item : items) {
      String name = name(item, place + ", " + key, problems);
      if (name != null) {
        names.add(name);
      }
    }
    return names.size() == items.size() ? names : List.of();
  }

  List<?> oneOrMany(String key) {
    Object value = get(key);
    return value == null ? List.of() : requireNonNullElse(asList(value), List.of(value));
  }

  /** A list that must have entries; empty when it is faulty. */
  List<?> list(String key) {
    List<?> items = asList(get(key));
    if (items == null) {
      problems.add(place + ", " + key, "expected a list, found " + describe(get(key)));
    } else if (items.isEmpty()) {
      problems.add(place + ", " + key, "the list is empty");
    }
    return items == null ? List.of() : items;
  }

  boolean flag(String key) {
    Object value = get(key);
    String word =
        value instanceof String || value instanceof Boolean ? Names.fold(value.toString()) : "";
    boolean set = Set.of("true", "yes", "on").contains(word);
    if (value != null && !set && !Set.of("false", "no", "off").contains(word)) {
      problems.add(place + ", " + key, "expected true or false, found " + describe(value));
    }
    return set;
  }

  static @Nullable String name(@Nullable Object value, String place, Problems problems) {
    if (value instanceof CharSequence text && !text.isEmpty()) {
      return text.toString();
    }
    String hint = value == null ? "; a name such as \"null\" needs quotes" : "";
    problems.add(place, "expected a name, found " + describe(value) + hint);
    return null;
  }

  static @Nullable List<?> asList(@Nullable Object value) {
    if (value instanceof Collection<?> items) {
      return new ArrayList<>(items);
    }
    if (value != null && value.getClass().isArray()) {
      return IntStream.range(0, Array.getLength(value)).mapToObj(i -> Array.get(value, i)).toList();
    }
    return null;
  }

  static String describe(@Nullable Object value) {
    if (value == null) {
      return "nothing";
    }
    if (value instanceof CharSequence) {
      return "the text " + Problems.quote(value.toString());
    }
    if (value instanceof Number || value instanceof Boolean) {
      return "the value " + value;
    }
    if (value instanceof Map) {
      return "a map";
    }
    return asList(value) != null ? "a list" : "a " + value.getClass().getSimpleName();
  }
}
