package io.reldas.pdo;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A variable that a statement reads or writes, in place of a PHP reference. Not thread-safe.
 *
 * @param <T> the type that values are converted to
 */
public final class Ref<T> implements Supplier<@Nullable T> {
  private final Class<T> type;
  private @Nullable T value;

  private Ref(Class<T> type) {
    this.type = type;
  }

  /** A variable that holds null. */
  public static <T> Ref<T> of(Class<T> type) {
    return new Ref<>(type);
  }

  /** A variable that holds {@code value}. */
  public static <T> Ref<T> of(Class<T> type, @Nullable T value) {
    Ref<T> ref = new Ref<>(type);
    ref.set(value);
    return ref;
  }

  @Override
  public @Nullable T get() {
    return value;
  }

  /** Replaces the value. */
  public void set(@Nullable T value) {
    this.value = value;
  }

  Class<T> type() {
    return type;
  }

  void assign(@Nullable Object fetched) {
    value = Conversions.convert(fetched, type);
  }
}
