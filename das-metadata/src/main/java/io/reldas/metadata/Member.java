package io.reldas.metadata;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What one property of a table's objects stands for. */
sealed interface Member {
  String name();

  /** The declaration behind it, for a message. */
  String origin();

  /** A table's properties, in order. */
  static List<Member> of(Table table) {
    Set<Column> hidden = new HashSet<>();
    Map<Column, List<Member>> standIns = new HashMap<>();
    List<Member> composites = new ArrayList<>();
    for (ForeignKey key : table.foreignKeys()) {
      if (key.backsContainment()) {
        hidden.addAll(key.columns());
      } else if (key.isComposite()) {
        composites.add(new Reference(key));
      } else {
        standIns
            .computeIfAbsent(key.columns().get(0), column -> new ArrayList<>())
            .add(new Reference(key));
      }
    }
    List<Member> members = new ArrayList<>();
    for (Column column : table.columns()) {
      if (!hidden.contains(column)) {
        members.addAll(standIns.getOrDefault(column, List.of(new Value(column))));
      }
    }
    members.addAll(composites);
    table.children().forEach(containment -> members.add(new Children(containment)));
    return members;
  }

  record Value(Column column) implements Member {
    @Override
    public String name() {
      return column.propertyName();
    }

    @Override
    public String origin() {
      return "column " + Problems.quote(column.name());
    }
  }

  record Reference(ForeignKey key) implements Member {
    @Override
    public String name() {
      return key.propertyName();
    }

    @Override
    public String origin() {
      return "FK " + key;
    }
  }

  record Children(Containment containment) implements Member {
    @Override
    public String name() {
      return containment.propertyName();
    }

    @Override
    public String origin() {
      return "containment " + containment;
    }
  }
}
