package io.reldas.benchmarks;

import io.reldas.graph.DataObject;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Changes to one long list, in memory. */
enum ListChange {
  CLEAR("clear"),
  REMOVE_FIRST("remove the first until empty"),
  REVERSE("reverse"),
  SORT("sort"),
  MOVE_TO_FRONT("move each to the front");

  final String label;

  ListChange(String label) {
    this.label = label;
  }

  /** The site has one department, of which so many employees are loaded. */
  Trial<?> trial(Site site, int size) {
    DataObject root = ((DasContender) site.contender(Library.DAS)).read(size);
    List<DataObject> list = root.getList("company.0/department.0/employee");
    List<DataObject> before = List.copyOf(list);
    return new Trial<>(
        () -> apply(list, before),
        changed -> {
          Trial.agree("The items loaded", size, before.size());
          Trial.agree(
              "The list is as an ArrayList would be",
              true,
              expected(before).equals(new ArrayList<>(changed)));
          Trial.agree(
              "There is nothing to save", !changed.isEmpty(), root.getChangeSummary().isEmpty());
        });
  }

  private List<DataObject> apply(List<DataObject> list, List<DataObject> before) {
    switch (this) {
      case CLEAR -> list.clear();
      case REMOVE_FIRST -> before.forEach(item -> list.remove(0));
      case REVERSE -> Collections.reverse(list);
      case SORT -> list.sort(Comparator.comparingInt(item -> Integer.reverse(item.getInt("id"))));
      case MOVE_TO_FRONT -> before.forEach(item -> list.add(0, item));
    }
    return list;
  }

  private List<DataObject> expected(List<DataObject> before) {
    return switch (this) {
      case CLEAR, REMOVE_FIRST -> List.of();
      case REVERSE, MOVE_TO_FRONT -> REVERSE.apply(new ArrayList<>(before), before);
      case SORT -> apply(new ArrayList<>(before), before);
    };
  }
}
