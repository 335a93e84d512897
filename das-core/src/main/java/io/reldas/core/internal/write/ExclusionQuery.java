package io.reldas.core.internal.write;

import static java.util.Objects.requireNonNull;

import io.reldas.DasException.Kind;
import io.reldas.core.internal.mapping.MappedColumn;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.core.internal.mapping.UniqueKey;
import io.reldas.core.internal.plan.Row;
import io.reldas.core.internal.read.RowFetcher;
import io.reldas.core.internal.session.Session;
import io.reldas.core.internal.session.StatementFailure;
import io.reldas.core.internal.session.Transaction;
import io.reldas.graph.internal.PendingKey;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.internal.SqlStates;
import io.reldas.metadata.internal.catalog.TableFacts.Exclusion;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Asks which stored rows stand in the way of new values under an exclusion constraint. Only the
 * server can apply the constraint's expressions and operators, and it has an index for just this
 * search.
 */
final class ExclusionQuery {
  private static final int ROWS_PER_STATEMENT = 500;

  private final Session session;
  private final TableMapping table;
  private final Exclusion exclusion;

  /** The columns whose values are sent: all that the constraint involves but generated ones. */
  private final int[] given;

  ExclusionQuery(Session session, TableMapping table, UniqueKey constraint) {
    this.session = session;
    this.table = table;
    this.exclusion = requireNonNull(constraint.exclusion());
    this.given =
        Arrays.stream(constraint.columns())
            .filter(column -> !exclusion.generated().containsKey(table.column(column).facts.name()))
            .toArray();
  }

  /**
   * By row, the keys of those in its way. A value that the server refuses gives no answer here, and
   * is left for the row's own statement to report.
   */
  Map<Row, List<Object>> run(List<Row> rows) {
    Map<Row, List<Object>> found = new LinkedHashMap<>();
    Transaction attempt = isInTransaction() ? Transaction.nested(session.lease) : null;
    try {
      for (int from = 0; from < rows.size(); from += ROWS_PER_STATEMENT) {
        fetch(rows.subList(from, Math.min(rows.size(), from + ROWS_PER_STATEMENT)), found);
      }
      if (attempt != null) {
        attempt.finish();
      }
    } catch (StatementFailure e) {
      Kind kind = session.engine.classify(e.error);
      if ((attempt != null && !attempt.undo(e))
          || kind == Kind.UNIQUE
          || SqlStates.isInterruption(kind)) {
        throw e;
      }
    }
    return found;
  }

  private boolean isInTransaction() {
    try {
      return session.lease.inCallersTransaction || !session.lease.connection.getAutoCommit();
    } catch (SQLException e) {
      throw new StatementFailure("the question for auto-commit", e, List.of());
    }
  }

  private void fetch(List<Row> rows, Map<Row, List<Object>> found) {
    String sql =
        session.engine.exclusionQuery(
            table.quoted, exclusion, columns(table.type.key), columns(given), rows.size());
    session.trace(sql, () -> rows.stream().map(row -> Values.key(row.now, given)).toList());
    try (PreparedStatement statement = session.prepare(sql)) {
      int index = 1;
      for (Row row : rows) {
        for (int column : given) {
          Object value = row.now[column];
          boolean known = value != null && !(value instanceof PendingKey);
          table
              .column(column)
              .bind(statement, index++, known ? requireNonNull(value) : Values.NULL);
        }
      }
      try (ResultSet result = statement.executeQuery()) {
        int[] key = table.type.key;
        while (result.next()) {
          Object holder = Values.key(RowFetcher.read(table, result, key), key);
          Row row = rows.get(result.getInt(key.length + 1));
          if (holder != null) {
            found.computeIfAbsent(row, unused -> new ArrayList<>()).add(holder);
          }
        }
      }
    } catch (SQLException e) {
      throw new StatementFailure(sql, e, List.of());
    }
  }

  private List<MappedColumn> columns(int[] positions) {
    return Arrays.stream(positions).mapToObj(table::column).toList();
  }
}
