package io.reldas.hibernate;

import io.reldas.DasException;
import io.reldas.metadata.Metadata;
import io.reldas.metadata.MetadataBuilder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Collects tables and containments, and makes metadata of those that fit together. */
final class DraftModel {
  private static final Pattern CONTAINMENT =
      Pattern.compile("([^>]+)>([^(]+)(?:\\(\\s*via\\s([^)]+)\\)\\s*)?");

  /** A collection whose rows live and die with their owner. */
  record Ownership(
      String place, String name, DraftTable parent, DraftTable child, List<String> via) {}

  final Set<String> warnings = new LinkedHashSet<>();
  final List<Ownership> ownerships = new ArrayList<>();
  private final Map<String, DraftTable> tables = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  DraftTable add(String expression) {
    return tables.computeIfAbsent(expression, DraftTable::new);
  }

  @Nullable DraftTable find(String expression) {
    return tables.get(expression);
  }

  void warn(String place, String problem) {
    warnings.add(place + ": " + problem);
  }

  Metadata build(String[] containments) {
    if (tables.isEmpty()) {
      throw new DasException("The EntityManagerFactory maps no table that can be used " + warnings);
    }
    Collection<DraftTable> all = tables.values();
    for (DraftTable table : all) {
      if (table.schema != null
          && all.stream().filter(other -> other.name.equalsIgnoreCase(table.name)).count() > 1) {
        table.typeName = table.schema + "_" + table.name;
      }
    }
    MetadataBuilder builder = Metadata.builder();
    all.forEach(table -> builder.table(table.name, table::declare));
    Map<String, String> parents = new HashMap<>();
    Set<String> trees = new HashSet<>();
    for (String containment : containments) {
      Matcher parts = CONTAINMENT.matcher(containment);
      if (!parts.matches()) {
        throw new DasException(
            "A containment is written parent>child or parent>child(via column), not "
                + containment);
      }
      String parent = parts.group(1).strip();
      String child = parts.group(2).strip();
      String via = parts.group(3);
      claim(parent, child, parents, trees);
      builder.containment(
          parent,
          child,
          details -> {
            if (via != null) {
              details.via(via.strip().split("\\s*,\\s*", -1));
            }
          });
    }
    for (Ownership owned : ownerships) {
      if (claim(owned.parent.typeName, owned.child.typeName, parents, trees)) {
        String name = owned.parent.hasColumn(owned.name) ? owned.name + "_2" : owned.name;
        builder.containment(
            owned.parent.typeName,
            owned.child.typeName,
            details -> details.as(name).via(owned.via.toArray(String[]::new)));
      } else {
        warn(owned.place, "not a containment, as " + owned.child.typeName + " is nested already");
      }
    }
    return builder.build();
  }

  /** A table may contain itself once, and have one other parent that it does not contain. */
  private static boolean claim(
      String parentName, String childName, Map<String, String> parents, Set<String> trees) {
    String parent = parentName.toLowerCase(Locale.ROOT);
    String child = childName.toLowerCase(Locale.ROOT);
    if (parent.equals(child)) {
      return trees.add(child);
    }
    for (String above = parent; above != null; above = parents.get(above)) {
      if (above.equals(child)) {
        return false;
      }
    }
    return parents.putIfAbsent(child, parent) == null;
  }
}
