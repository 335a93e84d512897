package io.reldas.core;

import io.reldas.core.RandomTables.Key;
import io.reldas.core.RandomTables.Table;
import io.reldas.testing.Engine;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A random query over {@link RandomTables}.
 *
 * <p>An ordinary one is what people write: it joins by foreign keys, selects every table's key, and
 * brings each row's container. It is then dressed in aliases, comments, subqueries, CTEs and unions
 * that leave its meaning alone. The others may also join by anything, leave keys out, and pass one
 * column or table off as another.
 */
final class RandomQuery {
  /** One mention of a table, with the name under which each of its columns can be reached. */
  private record Use(Table table, String alias, Map<String, String> names) {
    String column(String column) {
      return alias + "." + names.get(column);
    }
  }

  final boolean ordinary;
  final String sql;

  private final Random random;
  private final RandomTables schema;
  private final Engine engine;
  private final List<Use> uses = new ArrayList<>();
  private final List<String> ctes = new ArrayList<>();
  private final List<String> conditions = new ArrayList<>();
  private final List<String> aliases =
      new ArrayList<>(List.of("x", "y", "z", "w", "p", "q", "r", "s"));
  private final StringBuilder from = new StringBuilder();
  private final Set<Use> withParent = new HashSet<>();
  private final boolean commas;

  RandomQuery(Random random, RandomTables schema, Engine engine) {
    this.random = random;
    this.schema = schema;
    this.engine = engine;
    this.ordinary = random.nextBoolean();
    if (oneIn(3)) {
      // Aliases that are other tables' names.
      List<String> names =
          schema.tables.stream().map(table -> table.name).collect(Collectors.toList());
      Collections.shuffle(names, random);
      aliases.addAll(0, names);
    }
    this.commas = oneIn(8);
    from.append(source(pick(schema.tables)));
    for (int joins = random.nextInt(3); joins > 0; joins--) {
      joinAnother();
    }
    for (int i = 0; i < uses.size() && uses.size() < 7; i++) {
      Key container = uses.get(i).table.container;
      if (container != null && !withParent.contains(uses.get(i)) && (ordinary || !oneIn(4))) {
        join(uses.get(i), container, true);
      }
    }
    this.sql = decorate(dress());
  }

  private void joinAnother() {
    Use old = pick(uses);
    Key key =
        pick(
            schema.keys.stream()
                .filter(k -> k.from() == old.table || k.to() == old.table)
                .toList());
    join(old, key, key.from() == old.table && (key.to() != old.table || random.nextBoolean()));
  }

  /** Joins a new use to an old one by a key, which is the old one's if {@code upward}. */
  private void join(Use old, Key key, boolean upward) {
    String source = source(upward ? key.to() : key.from());
    Use added = uses.get(uses.size() - 1);
    Use child = upward ? old : added;
    Use parent = upward ? added : old;
    if (key == child.table.container) {
      withParent.add(child);
    }
    String condition = condition(child, key, parent);
    String name = child.names.get(key.column());
    boolean mergeable =
        name.equals(parent.names.get(key.target()))
            && uses.stream().filter(use -> use.names.containsValue(name)).count() == 2;
    if (commas) {
      from.append(", ").append(source);
      conditions.add("(" + condition + ")");
    } else if (!ordinary && uses.size() == 2 && oneIn(12)) {
      from.append(" NATURAL ").append(joinWord()).append(source);
    } else {
      // A container that a subquery leaves out would leave its child with no place in the graph.
      boolean needed =
          ordinary
              && upward
              && key == child.table.container
              && !source.startsWith(parent.table.name);
      from.append(' ')
          .append(needed ? "JOIN " : joinWord())
          .append(source)
          .append(mergeable && !oneIn(3) ? " USING (" + name + ")" : " ON " + condition);
    }
  }

  private String joinWord() {
    boolean full = engine == Engine.POSTGRESQL || engine == Engine.SQLITE;
    return ordinary
        ? pick(List.of("JOIN ", "INNER JOIN ", "LEFT JOIN ", "LEFT OUTER JOIN "))
        : pick(
            List.of("JOIN ", "JOIN ", "LEFT JOIN ", "RIGHT JOIN ", full ? "FULL JOIN " : "JOIN "));
  }

  private String condition(Use child, Key key, Use parent) {
    String own = child.column(key.column());
    String target = parent.column(key.target());
    String proper = random.nextBoolean() ? own + " = " + target : target + " = " + own;
    if (ordinary || random.nextBoolean()) {
      return oneIn(5)
          ? "(" + proper + ") AND " + child.column("v") + " BETWEEN 0 AND 999999"
          : proper;
    }
    String other = anyNumber(child) + " = " + anyNumber(parent);
    return pick(
        List.of(
            other,
            other + " /* AND " + proper + " */",
            other + " AND " + own + " IS NOT NULL",
            other + " AND (" + proper + " OR " + own + " > 2)",
            other
                + " AND CASE WHEN "
                + own
                + " > 0 AND "
                + proper
                + " AND 1 = 1 THEN 1 ELSE 2 END > 0",
            own + " = " + target + " + 1",
            own + " + 0 = " + target,
            own + " = " + anyNumber(pick(uses.subList(0, uses.size() - 1))) + " AND " + other));
  }

  /** Adds a use of a table, and gives its text for the FROM clause. */
  private String source(Table table) {
    Map<String, String> names = new LinkedHashMap<>();
    table.columns.forEach(column -> names.put(column, column));
    String alias = aliases.remove(0);
    uses.add(new Use(table, alias, names));
    if (!oneIn(4)) {
      return table.name + (oneIn(3) ? " AS " : " ") + alias;
    }
    String inner = "SELECT * FROM " + table.name;
    if (oneIn(2)) {
      List<String> labels = new ArrayList<>(table.columns);
      Collections.shuffle(labels, random);
      List<String> items = new ArrayList<>();
      for (String column : table.columns) {
        names.put(column, labels.remove(0));
        items.add(column + " AS " + names.get(column));
      }
      inner = "SELECT " + String.join(", ", items) + " FROM " + table.name;
    } else if (!ordinary && oneIn(2)) {
      Table other = pick(schema.tables);
      inner +=
          " UNION ALL SELECT "
              + table.columns.stream()
                  .map(column -> other.columns.contains(column) ? column : "a")
                  .collect(Collectors.joining(", "))
              + " FROM "
              + other.name;
    } else if (oneIn(2)) {
      inner += " ORDER BY num LIMIT 4";
    }
    return subquery(inner) + " " + alias;
  }

  private String subquery(String query) {
    if (random.nextBoolean()) {
      return "(" + query + ")";
    }
    ctes.add("c" + ctes.size() + " AS (" + query + ")");
    return "c" + (ctes.size() - 1);
  }

  private String dress() {
    int form = random.nextInt(6);
    boolean nested = form < 2;
    String list = !nested && oneIn(3) ? "*" : items(nested);
    if (oneIn(4)) {
      conditions.add("'-- " + uses.get(0).column("a") + " = ''x'' from t0' <> 'JOIN /*'");
    }
    String select = "SELECT " + (oneIn(8) ? "DISTINCT " : "") + list + " FROM " + from;
    String query = select + where(conditions);
    if (form == 1 || form == 2) {
      String second =
          ordinary || list.equals("*") || oneIn(2)
              ? select
              : select.replaceFirst("\\w+\\.(a|num|v)\\b", anyNumber(pick(uses)));
      query +=
          (random.nextBoolean() ? " UNION " : " UNION ALL ")
              + second
              + where(
                  Stream.concat(
                          conditions.stream(),
                          Stream.of(uses.get(0).column("num") + " IS NOT NULL"))
                      .toList());
    }
    if (nested) {
      query = "SELECT * FROM " + subquery(query) + " " + aliases.get(0);
    }
    return (ctes.isEmpty() ? "" : "WITH " + String.join(", ", ctes) + " ") + query;
  }

  /** A select list. That of a subquery needs labels that differ. */
  private String items(boolean distinctLabels) {
    List<String> items = new ArrayList<>();
    Set<String> labels = new HashSet<>();
    for (Use use : uses) {
      if (!distinctLabels && oneIn(4)) {
        items.add(use.alias + ".*");
        continue;
      }
      for (String column : use.table.columns) {
        boolean needed =
            use.table.key.contains(column) || column.equals("num") || column.equals("v");
        if (needed ? !ordinary && oneIn(25) : oneIn(3)) {
          continue;
        }
        String value = use.column(column);
        String label = oneIn(6) ? pick(use.table.columns) : column;
        if (!ordinary && !column.equals("name") && oneIn(15)) {
          value =
              pick(
                  List.of(
                      anyNumber(pick(uses)),
                      value + " + 0",
                      value + " + 1",
                      "COALESCE(" + value + ", 1)",
                      "(" + value + ")"));
        }
        while (distinctLabels && !labels.add(label)) {
          label += "x";
        }
        items.add(
            value + (value.endsWith("." + label) ? "" : oneIn(3) ? " " + label : " AS " + label));
      }
    }
    Collections.shuffle(items, random);
    return String.join(", ", items);
  }

  private String decorate(String query) {
    String commented =
        oneIn(3)
            ? query.replace(" FROM ", " /* FROM t1 JOIN t0 USING (id) */ FROM -- t0, ' \n ")
            : query;
    return oneIn(4)
        ? "-- UNION\n"
            + commented
                .replace("SELECT", "select")
                .replace(" JOIN ", "\njoin ")
                .replace(" ON ", " on ")
        : commented;
  }

  private static String where(List<String> conditions) {
    return conditions.isEmpty() ? "" : " WHERE " + String.join(" AND ", conditions);
  }

  private String anyNumber(Use use) {
    return use.column(
        pick(use.table.columns.stream().filter(column -> !column.equals("name")).toList()));
  }

  private <T> T pick(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }

  private boolean oneIn(int chances) {
    return random.nextInt(chances) == 0;
  }
}
