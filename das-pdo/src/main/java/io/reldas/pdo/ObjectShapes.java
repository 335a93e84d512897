package io.reldas.pdo;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Maps rows to records and beans. Names match without regard to letter case or underscores. */
final class ObjectShapes {
  private ObjectShapes() {}

  /** Works out a mapping once for each result rather than for each row. */
  private static final class PerResult<P> {
    private final Function<Columns, P> planner;
    private volatile Map.@Nullable Entry<Columns, P> last;

    PerResult(Function<Columns, P> planner) {
      this.planner = planner;
    }

    P of(Row row) {
      Map.Entry<Columns, P> known = last;
      if (known == null || !known.getKey().equals(row.columns())) {
        known = Map.entry(row.columns(), planner.apply(row.columns()));
        last = known;
      }
      return known.getValue();
    }
  }

  private interface Reflective<T extends @Nullable Object> {
    T run() throws ReflectiveOperationException;
  }

  private interface Setter {
    void set(Object target, Row row) throws ReflectiveOperationException;
  }

  static <T> FetchMode<T> of(Class<T> type) {
    if (type.isRecord()) {
      return record(type);
    }
    Constructor<T> constructor = constructor(type);
    return bean(() -> call(constructor::newInstance));
  }

  static <T> FetchMode<T> bean(Supplier<? extends T> factory) {
    Map<Class<?>, PerResult<List<Setter>>> plans = new ConcurrentHashMap<>();
    return row -> {
      T target = factory.get();
      List<Setter> setters =
          plans
              .computeIfAbsent(
                  target.getClass(), type -> new PerResult<>(columns -> setters(type, columns)))
              .of(row);
      return call(
          () -> {
            for (Setter setter : setters) {
              setter.set(target, row);
            }
            return target;
          });
    };
  }

  private static <T> FetchMode<T> record(Class<T> type) {
    RecordComponent[] components = type.getRecordComponents();
    Class<?>[] types =
        Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
    Constructor<T> constructor = constructor(type, types);
    PerResult<int[]> plan =
        new PerResult<>(
            columns ->
                Arrays.stream(components)
                    .mapToInt(component -> columnOf(component, columns))
                    .toArray());
    return row -> {
      int[] columns = plan.of(row);
      @Nullable Object[] arguments = new Object[columns.length];
      for (int i = 0; i < columns.length; i++) {
        arguments[i] = row.get(columns[i], types[i]);
      }
      return call(() -> constructor.newInstance(arguments));
    };
  }

  private static int columnOf(RecordComponent component, Columns columns) {
    int exact = columns.names().lastIndexOf(component.getName());
    if (exact >= 0) {
      return exact;
    }
    for (int i = columns.size() - 1; i >= 0; i--) {
      if (alike(columns.names().get(i), component.getName())) {
        return i;
      }
    }
    throw new IllegalArgumentException(
        component.getDeclaringRecord().getSimpleName()
            + " needs a column "
            + component.getName()
            + "; the result has "
            + columns.names());
  }

  private static List<Setter> setters(Class<?> type, Columns columns) {
    return IntStream.range(0, columns.size())
        .mapToObj(i -> setter(type, columns.names().get(i), i))
        .toList();
  }

  private static Setter setter(Class<?> type, String column, int index) {
    List<Method> methods =
        Arrays.stream(type.getMethods())
            .filter(method -> !method.isBridge() && !Modifier.isStatic(method.getModifiers()))
            .toList();
    List<Method> setters =
        methods.stream()
            .filter(
                method ->
                    method.getParameterCount() == 1 && alike("set" + column, method.getName()))
            .toList();
    if (setters.size() == 1) {
      Method setter = accessible(setters.get(0));
      Class<?> wanted = setter.getParameterTypes()[0];
      return (target, row) -> setter.invoke(target, row.get(index, wanted));
    }
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      Field[] fields = owner.getDeclaredFields();
      // One spelt exactly as the column comes first.
      Arrays.sort(fields, Comparator.comparing(field -> !field.getName().equals(column)));
      for (Field field : fields) {
        if (alike(column, field.getName())
            && (field.getModifiers() & (Modifier.STATIC | Modifier.FINAL)) == 0) {
          accessible(field);
          return (target, row) -> field.set(target, row.get(index, field.getType()));
        }
      }
    }
    for (Method method : methods) {
      if (method.getName().equals("set")
          && List.of(method.getParameterTypes()).equals(List.of(String.class, Object.class))) {
        accessible(method);
        return (target, row) -> method.invoke(target, column, row.get(index));
      }
    }
    throw new IllegalArgumentException(
        type.getSimpleName()
            + " has no single setter, no field and no set(String, Object) for the column "
            + column);
  }

  private static boolean alike(String column, String member) {
    return column.replace("_", "").equalsIgnoreCase(member.replace("_", ""));
  }

  private static <T> Constructor<T> constructor(Class<T> type, Class<?>... parameters) {
    try {
      return accessible(type.getDeclaredConstructor(parameters));
    } catch (NoSuchMethodException e) {
      throw new IllegalArgumentException(
          type.getSimpleName() + " has no constructor without arguments; pass a Supplier", e);
    }
  }

  private static <M extends java.lang.reflect.AccessibleObject> M accessible(M member) {
    if (!member.trySetAccessible()) {
      throw new IllegalArgumentException(member + " is out of reach; open its package");
    }
    return member;
  }

  private static <T> T call(Reflective<T> step) {
    try {
      return step.run();
    } catch (ReflectiveOperationException e) {
      if (e.getCause() instanceof RuntimeException own) {
        throw own;
      }
      throw new PdoException(new ErrorInfo("HY000", null, "The row's object could not be made"), e);
    }
  }
}
