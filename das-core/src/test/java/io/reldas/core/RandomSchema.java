package io.reldas.core;

import io.reldas.metadata.Metadata;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Random tables with enforced keys, delete rules, unique constraints and cycles. Each row has a
 * unique tag, and a position {@code u} that is unique in its table or under its parent.
 */
final class RandomSchema {
  enum Key {
    GENERATED,
    NATURAL,
    WITH_PARENTS
  }

  /** A foreign key, whose columns are its name and a number. */
  record Link(
      String name,
      Table target,
      boolean contains,
      boolean required,
      String actions,
      boolean toUnique) {
    List<String> columns() {
      return IntStream.range(0, targetColumns().size()).mapToObj(i -> name + i).toList();
    }

    List<String> targetColumns() {
      return toUnique ? List.of("u") : target.keyColumns();
    }

    boolean cascades() {
      return actions.contains("DELETE CASCADE");
    }

    boolean clears() {
      return actions.contains("DELETE SET");
    }

    Map<String, ?> definition() {
      Map<String, Object> key = new HashMap<>(Map.of("from", columns(), "to", target.name));
      if (!contains) {
        key.put("as", name);
      }
      if (toUnique) {
        key.put("references", targetColumns());
      }
      return key;
    }
  }

  static final class Table {
    String name;
    Key key;
    Link parent;
    Link self;
    boolean requiredUnique;
    boolean referredByUnique;
    boolean uniqueUnderParent;
    final List<Link> references = new ArrayList<>();

    List<String> keyColumns() {
      return Stream.concat(
              key == Key.WITH_PARENTS ? parent.columns().stream() : Stream.empty(), Stream.of("id"))
          .toList();
    }

    List<Link> links() {
      return Stream.concat(Stream.of(parent, self).filter(Objects::nonNull), references.stream())
          .toList();
    }
  }

  private static final List<String> DELETE_RULES =
      List.of("", " ON DELETE SET NULL", " ON DELETE SET DEFAULT", " ON DELETE CASCADE");

  final List<Table> tables = new ArrayList<>();

  RandomSchema(Random random) {
    for (int i = 2 + random.nextInt(3); i > 0; i--) {
      Table table = new Table();
      table.name = "t" + (char) ('a' + random.nextInt(26)) + i;
      table.requiredUnique = random.nextBoolean();
      if (!tables.isEmpty() && random.nextInt(4) > 0) {
        String actions =
            (random.nextBoolean() ? " ON DELETE CASCADE" : "")
                + (random.nextBoolean() ? " ON UPDATE CASCADE" : "");
        table.parent =
            new Link(
                "p",
                tables.get(random.nextInt(tables.size())),
                true,
                random.nextInt(3) > 0,
                actions,
                false);
      }
      table.key =
          Key.values()[random.nextInt(table.parent != null && table.parent.required ? 3 : 2)];
      if (table.key != Key.WITH_PARENTS && random.nextInt(3) == 0) {
        table.self = new Link("up", table, true, false, "", false);
      }
      tables.add(table);
    }
    for (Table table : tables) {
      for (int i = random.nextInt(3); i > 0; i--) {
        Table target = tables.get(random.nextInt(tables.size()));
        boolean toUnique = random.nextInt(3) == 0;
        target.referredByUnique |= toUnique;
        String actions =
            DELETE_RULES.get(random.nextInt(DELETE_RULES.size()))
                + (toUnique && random.nextBoolean() ? " ON UPDATE CASCADE" : "");
        table.references.add(
            new Link("f" + (char) ('a' + i), target, false, false, actions, toUnique));
      }
    }
    for (Table table : tables) {
      table.uniqueUnderParent =
          table.parent != null && !table.referredByUnique && random.nextBoolean();
    }
  }

  Metadata create(TestDatabase db) {
    boolean inline = db.engine() == Engine.SQLITE;
    List<String> later = new ArrayList<>();
    List<Map<String, ?>> definitions = new ArrayList<>();
    List<Map<String, ?>> containments = new ArrayList<>();
    for (Table table : tables) {
      List<String> parts =
          new ArrayList<>(
              List.of(
                  table.key == Key.GENERATED ? "id {AUTO}" : "id INT NOT NULL",
                  "tag INT",
                  "n INT",
                  "s VARCHAR(9)",
                  "d NUMERIC(6,2)",
                  "rival INT",
                  "u INT" + (table.requiredUnique ? " NOT NULL" : "") + " CHECK (u > 0)"));
      table
          .links()
          .forEach(
              link ->
                  link.columns()
                      .forEach(
                          column ->
                              parts.add(
                                  column
                                      + " INT"
                                      + (link.required ? " NOT NULL" : " DEFAULT NULL"))));
      List<String> columns = parts.stream().map(part -> part.split(" ")[0]).toList();
      String scope =
          table.uniqueUnderParent ? String.join(", ", table.parent.columns()) + ", " : "";
      parts.add("UNIQUE (" + scope + "u)");
      if (table.key != Key.GENERATED) {
        parts.add("PRIMARY KEY (" + String.join(", ", table.keyColumns()) + ")");
      }
      for (Link link : table.links()) {
        String key =
            "FOREIGN KEY ("
                + String.join(", ", link.columns())
                + ") REFERENCES "
                + link.target.name
                + " ("
                + String.join(", ", link.targetColumns())
                + ")"
                // InnoDB has no SET DEFAULT. The columns' default is NULL, so the rules come to the
                // same.
                + (db.engine().speaksMysql()
                    ? link.actions.replace("DEFAULT", "NULL")
                    : link.actions);
        (inline ? parts : later).add(inline ? key : "ALTER TABLE " + table.name + " ADD " + key);
        if (link.contains) {
          containments.add(
              Map.of("parent", link.target.name, "child", table.name, "via", link.columns()));
        }
      }
      db.execute("CREATE TABLE " + table.name + " (" + String.join(", ", parts) + ")");
      definitions.add(
          Map.of(
              "name",
              table.name,
              "columns",
              columns,
              "PK",
              table.keyColumns(),
              "FK",
              table.links().stream().map(Link::definition).toList()));
    }
    later.forEach(db::execute);
    return Metadata.of(definitions, null, containments);
  }

  /** Each row with its links as the tags that they lead to, found by joins. */
  List<String> dump(TestDatabase db) {
    List<String> rows = new ArrayList<>();
    for (Table table : tables) {
      StringBuilder select =
          new StringBuilder(
              "SELECT t.tag, "
                  + (table.key == Key.GENERATED ? "0" : "t.id")
                  + ", t.n, t.s, ROUND(t.d * 100), t.rival, t.u");
      StringBuilder from = new StringBuilder(" FROM " + table.name + " t");
      for (Link link : table.links()) {
        select.append(", ").append(link.name).append(".tag");
        from.append(" LEFT JOIN ")
            .append(link.target.name)
            .append(' ')
            .append(link.name)
            .append(" ON 1 = 1");
        for (int i = 0; i < link.columns().size(); i++) {
          from.append(" AND t.")
              .append(link.columns().get(i))
              .append(" = ")
              .append(link.name)
              .append('.')
              .append(link.targetColumns().get(i));
        }
      }
      db.rows(select + from.toString()).forEach(row -> rows.add(row.replaceAll("\\.0+\\|", "|")));
    }
    Collections.sort(rows);
    return rows;
  }
}
