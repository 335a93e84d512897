package io.reldas.core.internal.sql;

import io.reldas.core.internal.mapping.Spelling;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The names that a FROM clause, or a part of one, provides.
 *
 * @param relations its tables and subqueries, for qualified names
 * @param columns what {@code *} gives, which is also where a bare name is looked for
 */
record Scope(List<Relation> relations, Columns columns) {
  static final Scope EMPTY = new Scope(List.of(), new Columns(List.of(), true, true));
  static final Scope UNKNOWN = new Scope(List.of(), Columns.UNKNOWN);

  /** A table or subquery under the name that the query uses; the schema may be empty. */
  record Relation(String schema, String alias, Columns columns) {}

  static Scope of(String schema, String alias, Columns columns) {
    return new Scope(List.of(new Relation(schema, alias, columns)), columns);
  }

  /** Both scopes side by side. */
  Scope with(Scope other) {
    return with(other, columns.then(other.columns));
  }

  /** The relations of both scopes, with the columns that their join gives. */
  Scope with(Scope other, Columns joined) {
    return new Scope(Stream.concat(relations.stream(), other.relations.stream()).toList(), joined);
  }

  /** The columns behind a qualifier such as {@code e} or {@code sales.orders}; all for none. */
  Columns columnsOf(List<String> qualifier) {
    if (qualifier.isEmpty()) {
      return columns;
    }
    List<Relation> named = candidates(qualifier);
    return named.size() == 1 ? named.get(0).columns : Columns.UNKNOWN;
  }

  /** The column that a name, qualified or not, means here; null if that is not certain. */
  @Nullable Output find(List<String> name) {
    return columnsOf(name.subList(0, name.size() - 1)).find(name.get(name.size() - 1));
  }

  /** Whether a name cannot mean anything here, so that it is to be looked for further out. */
  boolean lacks(List<String> name) {
    return name.size() > 1
        ? !relations.isEmpty() && candidates(name.subList(0, name.size() - 1)).isEmpty()
        : columns.complete() && Spelling.all(columns.known(), Output::name, name.get(0)).isEmpty();
  }

  private List<Relation> candidates(List<String> qualifier) {
    List<Relation> named =
        Spelling.all(relations, Relation::alias, qualifier.get(qualifier.size() - 1));
    return qualifier.size() == 1
        ? named
        : Spelling.all(named, Relation::schema, qualifier.get(qualifier.size() - 2));
  }
}
