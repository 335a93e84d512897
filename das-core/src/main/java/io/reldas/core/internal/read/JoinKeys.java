package io.reldas.core.internal.read;

import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.NodeType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a query's text says of how its tables are joined, where the result alone would mislead. */
final class JoinKeys {
  private static final Pattern MERGING_JOIN = Pattern.compile("(?i)\\b(USING|NATURAL)\\b");
  private static final Pattern OUTER_JOIN =
      Pattern.compile("(?i)\\b(LEFT|RIGHT|FULL)\\s+(OUTER\\s+)?JOIN\\b");

  private static final Pattern FROM = Pattern.compile("(?i)\\bFROM\\b");

  private JoinKeys() {}

  /**
   * A join with USING gives its column once, for one table. The other table's key is lent it here.
   */
  static List<ResultColumn> complete(List<ResultColumn> columns, String sql) {
    List<ResultColumn> all = new ArrayList<>(columns);
    for (NodeType type : columns.stream().map(ResultColumn::type).distinct().toList()) {
      int[] missing =
          Arrays.stream(type.key)
              .filter(
                  slot ->
                      columns.stream()
                          .noneMatch(column -> column.type() == type && column.slot() == slot))
              .toArray();
      // A key that is wholly lent would make an object of an outer join's empty side.
      if (missing.length == 0
          || !MERGING_JOIN.matcher(sql).find()
          || (missing.length == type.key.length && OUTER_JOIN.matcher(sql).find())) {
        continue;
      }
      for (int slot : missing) {
        columns.stream()
            .filter(column -> isSameKey(column, type, slot))
            .findFirst()
            .ifPresent(
                lender ->
                    all.add(
                        new ResultColumn(lender.index(), type, slot, "", lender.sqlType(), false)));
      }
    }
    return all;
  }

  /** Another key between a containment's two tables that the query names while it omits theirs. */
  static @Nullable Link joinedInstead(Link containment, String sql) {
    return Stream.concat(
            containment.from.inbound.stream().filter(link -> link.from == containment.to),
            containment.to.inbound.stream().filter(link -> link.from == containment.from))
        .filter(link -> link.hasFeature() && joinsBy(link, sql) && !joinsBy(containment, sql))
        .findFirst()
        .orElse(null);
  }

  /** A column that is named like its target has to be mentioned on both sides, or be merged. */
  private static boolean joinsBy(Link link, String sql) {
    String column = link.from.column(link.columns[0]).name();
    Matcher from = FROM.matcher(sql);
    String joins = from.find() ? sql.substring(from.end()) : "";
    long mentions =
        Pattern.compile("(?iu)(?<![\\w$])" + Pattern.quote(column) + "(?![\\w$])")
            .matcher(joins)
            .results()
            .count();
    boolean namesake = column.equalsIgnoreCase(link.to.column(link.to.key[0]).name());
    return namesake ? mentions > 1 || MERGING_JOIN.matcher(joins).find() : mentions > 0;
  }

  private static boolean isSameKey(ResultColumn column, NodeType type, int slot) {
    NodeType other = column.type();
    return other != type
        && other.column(column.slot()).name().equalsIgnoreCase(type.column(slot).name())
        && (other.links.stream().anyMatch(link -> link.to == type && link.covers(column.slot()))
            || type.links.stream().anyMatch(link -> link.to == other && link.covers(slot)));
  }
}
