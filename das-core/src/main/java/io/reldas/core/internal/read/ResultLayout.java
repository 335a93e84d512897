package io.reldas.core.internal.read;

import io.reldas.core.internal.session.Session;
import io.reldas.graph.internal.Model;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A result set matched to a model. It serves again for the same SQL while the driver describes the
 * result alike.
 *
 * @param uses containers first
 */
record ResultLayout(
    Model model, List<String> specifier, List<Heading> headings, List<TableUse> uses) {
  /** Matches a result set that follows so many columns of earlier ones, or refuses it. */
  static ResultLayout of(
      Session session, Model model, QuerySpec query, List<Heading> headings, int columnsBefore) {
    List<ResultColumn> matched =
        new ColumnMatcher(session, model, query.sql(), query.specifier())
            .match(headings, columnsBefore);
    Map<List<Object>, List<ResultColumn>> byUse = new LinkedHashMap<>();
    for (ResultColumn column : JoinKeys.complete(matched, query.sql())) {
      byUse
          .computeIfAbsent(List.of(column.type(), column.role()), unused -> new ArrayList<>())
          .add(column);
    }
    List<TableUse> uses = new ArrayList<>();
    byUse.values().forEach(columns -> uses.add(new TableUse(columns, query.sql())));
    uses.sort(Comparator.comparingInt(use -> Staging.depth(use.type)));
    uses.forEach(use -> use.connect(uses, columnsBefore > 0));
    return new ResultLayout(model, query.specifier(), headings, List.copyOf(uses));
  }

  boolean serves(Model wanted, QuerySpec query, List<Heading> described) {
    return model == wanted && specifier.equals(query.specifier()) && headings.equals(described);
  }
}
