package io.reldas.metadata;

import io.reldas.metadata.ModelSpec.ContainmentSpec;
import org.jspecify.annotations.Nullable;

/** Rows of one table nested under the row they refer to. Immutable; equal only to itself. */
public final class Containment {
  private final Table child;
  private final ForeignKey key;
  private @Nullable String as;
  private final boolean single;

  Containment(Table child, ForeignKey key, @Nullable String as, boolean single) {
    this.child = child;
    this.key = key;
    this.as = as;
    this.single = single;
  }

  /** The containing table; in a tree, the child table itself. */
  public Table parent() {
    return key.target();
  }

  /** The contained table. */
  public Table child() {
    return child;
  }

  /** The child's foreign key to the parent. */
  public ForeignKey key() {
    return key;
  }

  /** The parent's property: {@code as}, else the child's type name. */
  public String propertyName() {
    return as != null ? as : child.typeName();
  }

  /** Whether the property holds at most one object instead of a list. */
  public boolean single() {
    return single;
  }

  boolean isNamed() {
    return as != null;
  }

  void name(String name) {
    as = name;
  }

  ContainmentSpec spec() {
    String unusual = child.typeName().equals(as) ? null : as;
    return new ContainmentSpec(
        parent().typeName(), child.typeName(), Column.names(key.columns()), unusual, single);
  }

  @Override
  public String toString() {
    return parent() + ">" + child;
  }
}
