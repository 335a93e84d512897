package io.reldas.metadata.internal.catalog;

import io.reldas.metadata.internal.catalog.TableFacts.Exclusion;
import io.reldas.metadata.internal.catalog.TableFacts.UniqueFacts;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** A PostgreSQL table's exclusion constraints, with those behind its WITHOUT OVERLAPS keys. */
final class PostgresExclusions {
  private static final String CONSTRAINTS =
      """
      SELECT k.conname, k.condeferrable, k.condeferred,
        ARRAY(SELECT pg_catalog.pg_get_indexdef(k.conindid, place, false)
              FROM pg_catalog.generate_series(1, i.indnkeyatts) place ORDER BY place),
        ARRAY(SELECT pg_catalog.format('OPERATOR(%I.%s)', n.nspname, o.oprname)
              FROM unnest(k.conexclop) WITH ORDINALITY used(id, place)
                JOIN pg_catalog.pg_operator o ON o.oid = used.id
                JOIN pg_catalog.pg_namespace n ON n.oid = o.oprnamespace
              ORDER BY used.place),
        COALESCE(pg_catalog.pg_get_expr(i.indpred, i.indrelid), 'true')
      FROM pg_catalog.pg_constraint k JOIN pg_catalog.pg_index i ON i.indexrelid = k.conindid
      WHERE k.conrelid = ?::oid AND k.conexclop IS NOT NULL
      ORDER BY 1
      """;

  private static final String COLUMNS =
      """
      SELECT a.attname, pg_catalog.quote_ident(a.attname),
        COALESCE(pg_catalog.pg_get_expr(d.adbin, d.adrelid), '')
      FROM pg_catalog.pg_attribute a
        LEFT JOIN pg_catalog.pg_attrdef d
          ON d.adrelid = a.attrelid AND d.adnum = a.attnum AND a.attgenerated <> ''
      WHERE a.attrelid = ?::oid AND a.attnum > 0 AND NOT a.attisdropped
      ORDER BY a.attnum
      """;

  /** A column, as the server prints it in expressions, and with its own if it is generated. */
  private record Column(String name, String printed, String expression) {
    /** A function or literal of the same spelling counts too, which costs only a needless value. */
    boolean isIn(String sql) {
      return Pattern.compile("(?<!\\w)" + Pattern.quote(printed) + "(?!\\w)").matcher(sql).find();
    }
  }

  private PostgresExclusions() {}

  static List<UniqueFacts> read(Queries queries, String table) throws SQLException {
    return queries.list(CONSTRAINTS, row -> constraint(row, columns(queries, table)), table);
  }

  private static List<Column> columns(Queries queries, String table) throws SQLException {
    return queries.list(
        COLUMNS, row -> new Column(row.getString(1), row.getString(2), row.getString(3)), table);
  }

  private static UniqueFacts constraint(ResultSet row, List<Column> all) throws SQLException {
    List<String> expressions = PostgresSource.strings(row, 4);
    String condition = row.getString(6);
    String text = String.join(" ", expressions) + " " + condition;
    Set<String> involved = new LinkedHashSet<>();
    Map<String, String> generated = new LinkedHashMap<>();
    for (Column column : all.stream().filter(one -> one.isIn(text)).toList()) {
      involved.add(column.name);
      if (!column.expression.isEmpty()) {
        generated.put(column.name, column.expression);
        all.stream()
            .filter(source -> source.expression.isEmpty() && source.isIn(column.expression))
            .forEach(source -> involved.add(source.name));
      }
    }
    List<String> bare =
        all.stream().filter(one -> expressions.contains(one.printed)).map(Column::name).toList();
    return new UniqueFacts(
        row.getString(1),
        List.copyOf(involved),
        false,
        PostgresSource.deferral(row, 2),
        false,
        new Exclusion(expressions, PostgresSource.strings(row, 5), condition, generated, bare));
  }
}
