package io.reldas.metadata.internal.catalog;

import io.reldas.metadata.internal.catalog.TableFacts.Action;
import io.reldas.metadata.internal.catalog.TableFacts.Deferral;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What JDBC metadata leaves unsaid. The defaults are for an engine of which nothing is known. */
interface JdbcExtras {
  /** The schemas searched for an unqualified name after the connection's own. */
  default List<String> searchPath() throws SQLException {
    return List.of();
  }

  /** The names of a schema's tables that only this connection has, if JDBC does not list them. */
  default List<String> sessionTables(@Nullable String schema) throws SQLException {
    return List.of();
  }

  /**
   * What a synonym stands for, which may be another synonym; null if there is none of this name.
   *
   * @param schema null to look where the connection would
   */
  default @Nullable TableName synonymTarget(@Nullable String schema, String name)
      throws SQLException {
    return null;
  }

  /** As {@link CatalogSource#viewTexts}. */
  default List<String> viewTexts(TableName view) throws SQLException {
    return List.of();
  }

  default boolean triggered(@Nullable String schema, String table) throws SQLException {
    return true;
  }

  /** Corrects the columns that JDBC reported. */
  default List<ColumnDraft> columns(
      @Nullable String schema, String table, List<ColumnDraft> reported) throws SQLException {
    return reported;
  }

  /** Constraints by the name under which JDBC reports them: a unique one's is its index's. */
  default Map<String, Constraint> constraints(@Nullable String schema, String table)
      throws SQLException {
    return Map.of();
  }

  /** The unique indexes in which NULL collides with NULL. */
  default Set<String> indexesHoldingNulls(@Nullable String schema, String table)
      throws SQLException {
    return Set.of();
  }

  /** The ON UPDATE actions of foreign keys by name, where JDBC reports them wrongly. */
  default Map<String, Action> updateActions(@Nullable String schema, String table)
      throws SQLException {
    return Map.of();
  }

  /** A constraint under its own name. */
  record Constraint(String name, boolean unique, Deferral deferral, boolean enforced) {}

  static <K, V> Map<K, V> byKey(List<Map.Entry<K, V>> entries) {
    return entries.stream()
        .collect(
            Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue, (first, second) -> first));
  }
}
