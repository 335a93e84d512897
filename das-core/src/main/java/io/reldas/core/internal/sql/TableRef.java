package io.reldas.core.internal.sql;

import io.reldas.metadata.internal.catalog.TableFacts;
import java.util.List;

/**
 * One mention of a table or view in a query. In each row of the result, all of its columns come
 * from the same row of the table. Equal only to itself, so the sides of a self-join differ.
 */
public final class TableRef {
  public final TableFacts facts;

  /** What the query calls it. */
  public final String alias;

  /** Whether the query names its schema. */
  public final boolean qualified;

  /** Whether the rows of tables that inherit from it are left out. */
  public final boolean only;

  /** For a table that both sides of a UNION read: its mention on each side. Otherwise empty. */
  final List<TableRef> branches;

  private boolean optional;

  TableRef(TableFacts facts, String alias, boolean qualified, boolean only) {
    this.facts = facts;
    this.alias = alias;
    this.qualified = qualified;
    this.only = only;
    this.branches = List.of();
  }

  /** The rows that either side of a UNION takes from one table. */
  TableRef(TableRef left, TableRef right) {
    this.facts = left.facts;
    this.alias = left.alias;
    this.qualified = left.qualified;
    this.only = left.only && right.only;
    this.branches = List.of(left, right);
    this.optional = left.optional || right.optional;
  }

  /** Whether an outer join can leave it without a row. */
  public boolean isOptional() {
    return optional;
  }

  void makeOptional() {
    optional = true;
  }

  @Override
  public String toString() {
    return alias;
  }
}
