package io.reldas.core;

import io.reldas.DasException;
import io.reldas.core.internal.DasSettings;
import io.reldas.core.internal.read.QuerySpec;
import io.reldas.graph.DataObject;
import io.reldas.graph.internal.Graph;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A query with its options. Immutable: each method returns a changed copy. */
public final class Query {
  final QuerySpec spec;

  private Query(QuerySpec spec) {
    this.spec = spec;
  }

  /**
   * A query, or a call of a procedure that returns result sets. Without values it is sent as it is.
   */
  public static Query of(String sql) {
    if (sql == null || sql.isBlank()) {
      throw new DasException("The SQL of a query cannot be null or blank");
    }
    return new Query(new QuerySpec(sql, null, List.of(), null, 0, 0));
  }

  /** With values for its {@code ?} placeholders; null is no values. */
  public Query values(@Nullable List<?> values) {
    return withValues(values == null ? List.of() : new ArrayList<>(values));
  }

  /** With values for its {@code :name} placeholders. */
  public Query values(Map<String, ?> values) {
    return withValues(values == null ? List.of() : new LinkedHashMap<>(values));
  }

  /**
   * With a column specifier: one {@code table.column} per result column, through all result sets in
   * turn. {@code table#role.column} tells apart the uses of a table in a self-join, and {@code -}
   * skips a column. Entries past the last column are ignored.
   */
  public Query columns(String... specifier) {
    List<String> entries = specifier == null ? List.of() : Arrays.asList(specifier.clone());
    for (int i = 0; i < entries.size(); i++) {
      if (entries.get(i) == null) {
        throw new DasException(
            "Entry "
                + (i + 1)
                + " of the column specifier is null; give table.column, or \"-\" to skip the"
                + " column");
      }
    }
    return new Query(
        new QuerySpec(
            spec.sql(),
            spec.values(),
            entries,
            spec.target(),
            spec.maxRows(),
            spec.timeoutSeconds()));
  }

  /**
   * Loading into the graph of this object. Rows that it already has only gain the columns they
   * lacked, and pending changes stay. A row whose parent key is selected finds its parent in the
   * graph.
   */
  public Query into(DataObject object) {
    return new Query(
        new QuerySpec(
            spec.sql(),
            spec.values(),
            spec.specifier(),
            Graph.of(object),
            spec.maxRows(),
            spec.timeoutSeconds()));
  }

  /** Refused past this many rows, instead of the service's limit. */
  public Query maxRows(long rows) {
    if (rows <= 0) {
      throw new DasException("maxRows must be positive: " + rows);
    }
    return new Query(
        new QuerySpec(
            spec.sql(),
            spec.values(),
            spec.specifier(),
            spec.target(),
            rows,
            spec.timeoutSeconds()));
  }

  /**
   * Cancelled after this time, rounded up to seconds, instead of the service's statement timeout.
   */
  public Query timeout(Duration timeout) {
    int seconds = DasSettings.seconds(timeout);
    return new Query(
        new QuerySpec(
            spec.sql(), spec.values(), spec.specifier(), spec.target(), spec.maxRows(), seconds));
  }

  @Override
  public String toString() {
    return spec.sql();
  }

  private Query withValues(Object values) {
    return new Query(
        new QuerySpec(
            spec.sql(),
            values,
            spec.specifier(),
            spec.target(),
            spec.maxRows(),
            spec.timeoutSeconds()));
  }
}
