package io.reldas.pdo;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An immutable set of attribute values. */
public final class Options {
  /** No attributes. */
  public static final Options NONE = new Options(Map.of());

  private final Map<Attribute<?>, Object> values;

  private Options(Map<Attribute<?>, Object> values) {
    this.values = values;
  }

  /** One attribute. */
  public static <T> Options of(Attribute<T> attribute, T value) {
    return NONE.with(attribute, value);
  }

  /** These options with one added or replaced. */
  public <T> Options with(Attribute<T> attribute, T value) {
    Map<Attribute<?>, Object> changed = new LinkedHashMap<>(values);
    changed.put(attribute, attribute.check(value));
    return new Options(changed);
  }

  /** These options, overridden by {@code others}. */
  public Options with(Options others) {
    if (others.values.isEmpty()) {
      return this;
    }
    Map<Attribute<?>, Object> changed = new LinkedHashMap<>(values);
    changed.putAll(others.values);
    return new Options(changed);
  }

  /** The value, or null if it is not set. */
  public <T> @Nullable T get(Attribute<T> attribute) {
    Object value = values.get(attribute);
    return value == null ? null : attribute.check(value);
  }

  /** The value, or {@code fallback} if it is not set. */
  public <T> T get(Attribute<T> attribute, T fallback) {
    T value = get(attribute);
    return value == null ? fallback : value;
  }

  Set<Attribute<?>> keys() {
    return values.keySet();
  }
}
