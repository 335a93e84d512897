package io.reldas.graph;

import io.reldas.metadata.ValueType;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.jspecify.annotations.Nullable;

/** A column, a reference or a containment of a {@link Type}. */
public interface Property {
  /** The name used in paths. */
  String getName();

  /** The position in {@link Type#getProperties}. */
  int getIndex();

  /** The type that has this property. */
  Type getContainingType();

  /** The type of the objects referred to or contained; null for a plain column. */
  @Nullable Type getTargetType();

  /** The declared kind of a column's values; {@code ANY} if the metadata does not say. */
  ValueType getValueType();

  /** Whether this is a list. */
  boolean isMany();

  /** Whether this property owns its objects. */
  boolean isContainment();

  /** Whether setting it is refused. */
  boolean isReadOnly();

  /** The Ecore feature. */
  EStructuralFeature getEFeature();
}
