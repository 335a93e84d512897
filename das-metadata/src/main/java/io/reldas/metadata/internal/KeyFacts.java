package io.reldas.metadata.internal;

import io.reldas.metadata.internal.catalog.TableFacts;
import io.reldas.metadata.internal.catalog.TableFacts.ForeignKeyFacts;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** What the catalog says of a key that metadata declares. All column names are exact. */
public final class KeyFacts {
  private KeyFacts() {}

  /** Whether no two rows of a table can have the same values in these columns. */
  public static boolean isUnique(TableFacts table, List<String> columns) {
    return (!table.primaryKey().isEmpty() && columns.containsAll(table.primaryKey()))
        || table.uniqueKeys().stream()
            .anyMatch(key -> key.plain() && columns.containsAll(key.columns()));
  }

  /** A table's foreign keys on just these columns, in any order. */
  public static List<ForeignKeyFacts> on(TableFacts table, List<String> columns) {
    return table.foreignKeys().stream()
        .filter(key -> Set.copyOf(key.columns()).equals(Set.copyOf(columns)))
        .toList();
  }

  /** Whether a foreign key on the columns {@code from} pairs each with the one in {@code to}. */
  public static boolean pairs(ForeignKeyFacts key, List<String> from, List<String> to) {
    return key.targetColumns().size() == key.columns().size()
        && IntStream.range(0, from.size())
            .allMatch(
                i -> key.targetColumns().get(key.columns().indexOf(from.get(i))).equals(to.get(i)));
  }
}
