package io.reldas.core.internal.engine.postgresql;

import io.reldas.core.internal.engine.Engine;
import io.reldas.core.internal.engine.RowStatement;
import io.reldas.core.internal.engine.SqlColumn;
import io.reldas.metadata.internal.catalog.TableFacts.Exclusion;
import java.util.List;
import java.util.stream.Collectors;

/** Writes the query that {@link Engine#exclusionQuery} describes. */
record ExclusionSql(
    Engine engine,
    String table,
    Exclusion exclusion,
    List<? extends SqlColumn> key,
    List<? extends SqlColumn> given) {
  /** The new values get their columns' names, so the catalog's expressions read them as a row. */
  String text(int rows) {
    List<String> terms = exclusion.expressions();
    String values =
        RowStatement.join(0, given.size(), i -> ", " + typedPlaceholder(given.get(i)), "");
    return """
    SELECT das_held.*, das_new.das_row
    FROM (SELECT das_row%s
          FROM (SELECT *%s FROM (VALUES %s) das_sent (das_row%s)) das_whole
          WHERE %s) das_new,
      LATERAL (SELECT %s FROM %s WHERE (%s)%s) das_held
    """
        .formatted(
            RowStatement.join(0, terms.size(), i -> ", " + terms.get(i) + " AS das_" + i, ""),
            exclusion.generated().entrySet().stream()
                .map(made -> ", " + made.getValue() + " AS " + engine.quote(made.getKey()))
                .collect(Collectors.joining()),
            RowStatement.join(0, rows, row -> "(" + row + values + ")", ", "),
            RowStatement.join(0, given.size(), i -> ", " + given.get(i).quoted(), ""),
            exclusion.condition(),
            RowStatement.join(0, key.size(), i -> key.get(i).select(), ", "),
            table,
            exclusion.condition(),
            RowStatement.join(0, terms.size(), this::comparison, ""));
  }

  private String comparison(int term) {
    return " AND (%s) %s das_new.das_%d"
        .formatted(exclusion.expressions().get(term), exclusion.operators().get(term), term);
  }

  private static String typedPlaceholder(SqlColumn column) {
    return "CAST(? AS " + column.facts().castName() + ")";
  }
}
