package io.reldas.graph;

/** What happened to an object. */
public enum ChangeType {
  NONE,
  MODIFICATION,
  ADDITION,
  DELETION
}
