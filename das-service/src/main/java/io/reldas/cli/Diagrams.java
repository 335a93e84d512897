package io.reldas.cli;

import io.reldas.metadata.Column;
import io.reldas.metadata.Containment;
import io.reldas.metadata.ForeignKey;
import io.reldas.metadata.Metadata;
import io.reldas.metadata.Table;
import io.reldas.metadata.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/**
 * A model as diagram source: a box per table, a diamond per containment, an arrow per reference.
 */
final class Diagrams {
  private record Edge(int from, int to, String label, boolean contains, boolean many) {}

  private Diagrams() {}

  static String mermaid(Metadata metadata) {
    StringJoiner lines = new StringJoiner("\n  ", "classDiagram\n  ", "\n");
    List<Table> tables = metadata.tables();
    for (int i = 0; i < tables.size(); i++) {
      lines.add("class t" + i + "[\"" + forMermaid(tables.get(i).typeName()) + "\"]");
      for (String column : columns(tables.get(i))) {
        lines.add("t" + i + " : " + forMermaid(column));
      }
    }
    for (Edge edge : edges(metadata)) {
      String arrow = !edge.contains ? " --> " : edge.many ? " *-- \"*\" " : " *-- \"0..1\" ";
      lines.add("t" + edge.from + arrow + "t" + edge.to + " : " + forMermaid(edge.label));
    }
    return lines.toString();
  }

  static String dot(Metadata metadata) {
    StringJoiner lines = new StringJoiner(";\n  ", "digraph model {\n  ", ";\n}\n");
    lines.add("node [shape=record, fontname=Helvetica]").add("edge [fontname=Helvetica]");
    List<Table> tables = metadata.tables();
    for (int i = 0; i < tables.size(); i++) {
      String columns =
          columns(tables.get(i)).stream()
              .map(column -> forDot(column) + "\\l")
              .collect(Collectors.joining());
      lines.add(
          "t" + i + " [label=\"{" + forDot(tables.get(i).typeName()) + "|" + columns + "}\"]");
    }
    for (Edge edge : edges(metadata)) {
      String style =
          edge.contains
              ? "dir=back, arrowtail=diamond, headlabel=\"" + (edge.many ? "*" : "0..1") + "\""
              : "style=dashed";
      lines.add(
          "t"
              + edge.from
              + " -> t"
              + edge.to
              + " [label=\""
              + forDot(edge.label)
              + "\", "
              + style
              + "]");
    }
    return lines.toString();
  }

  private static List<String> columns(Table table) {
    List<Column> foreign =
        table.foreignKeys().stream().flatMap(key -> key.columns().stream()).toList();
    return table.columns().stream()
        .map(
            column ->
                column.propertyName()
                    + (column.type() == ValueType.ANY
                        ? ""
                        : " " + column.type().name().toLowerCase(Locale.ROOT))
                    + (table.primaryKey().contains(column) ? " PK" : "")
                    + (foreign.contains(column) ? " FK" : ""))
        .toList();
  }

  private static List<Edge> edges(Metadata metadata) {
    List<Table> tables = metadata.tables();
    List<Edge> edges = new ArrayList<>();
    for (Containment nested : metadata.containments()) {
      edges.add(
          new Edge(
              tables.indexOf(nested.parent()),
              tables.indexOf(nested.child()),
              nested.propertyName(),
              true,
              !nested.single()));
    }
    for (Table table : tables) {
      for (ForeignKey key : table.foreignKeys()) {
        if (!key.backsContainment()) {
          edges.add(
              new Edge(
                  tables.indexOf(table),
                  tables.indexOf(key.target()),
                  key.propertyName(),
                  false,
                  false));
        }
      }
    }
    return edges;
  }

  private static String forMermaid(String name) {
    return asEntities(name, "#");
  }

  private static String forDot(String name) {
    return asEntities(name.replace("\\", "\\\\"), "&#");
  }

  /** Both languages read numeric entities, which keeps a name from being taken for syntax. */
  private static String asEntities(String name, String opening) {
    return name.codePoints()
        .mapToObj(
            c ->
                Character.isLetterOrDigit(c) || c == '_' || c == ' '
                    ? Character.toString(c)
                    : opening + c + ";")
        .collect(Collectors.joining());
  }
}
