package io.reldas.pdo;

/** How NULL and the empty string are fetched. Bound values are never affected. */
public enum NullHandling {
  /** Each stays what it is. */
  NATURAL,
  /** The empty string becomes null. */
  EMPTY_STRING,
  /** NULL becomes the empty string. */
  TO_STRING
}
