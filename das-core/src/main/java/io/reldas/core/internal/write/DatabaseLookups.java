package io.reldas.core.internal.write;

import io.reldas.core.internal.mapping.Caches;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.core.internal.mapping.UniqueKey;
import io.reldas.core.internal.plan.Lookups;
import io.reldas.core.internal.plan.Row;
import io.reldas.core.internal.read.FetchedRows;
import io.reldas.core.internal.read.RowFetcher;
import io.reldas.core.internal.session.Session;
import io.reldas.core.internal.session.StatementFailure;
import io.reldas.metadata.internal.catalog.Catalog;
import io.reldas.metadata.internal.catalog.TableName;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Answers the planner's questions on a session's connection. It locks and writes nothing. */
record DatabaseLookups(Session session) implements Lookups {
  private static final Caches.Kind<TableName, Set<String>> REFERRED_COLUMNS = new Caches.Kind<>();

  @Override
  public List<@Nullable Object @Nullable []> read(
      TableMapping table, List<Row> rows, BitSet columns) {
    FetchedRows found =
        new RowFetcher(session, table)
            .byKey(rows.stream().<@Nullable Object[]>map(row -> row.was).toList(), columns, false);
    return rows.stream().<@Nullable Object @Nullable []>map(row -> found.get(row.was)).toList();
  }

  @Override
  public List<@Nullable Object[]> holders(
      TableMapping table, int[] columns, List<@Nullable Object[]> wanted) {
    BitSet selected = new BitSet();
    Arrays.stream(columns).forEach(selected::set);
    return new RowFetcher(session, table).where(columns, wanted, selected, false);
  }

  /** The catalog has to search all tables for this, so it is asked only when a cycle needs it. */
  @Override
  public Set<String> referredColumns(TableMapping table) {
    return REFERRED_COLUMNS.get(session.caches(), table.facts.identity(), this::readReferred);
  }

  @Override
  public Map<Row, List<Object>> excluding(
      TableMapping table, UniqueKey constraint, List<Row> rows) {
    return new ExclusionQuery(session, table, constraint).run(rows);
  }

  private Set<String> readReferred(TableName table) {
    try {
      return Catalog.of(session.lease.connection).referredColumns(table);
    } catch (SQLException e) {
      throw new StatementFailure("the catalog query for the keys to " + table, e, List.of());
    }
  }
}
