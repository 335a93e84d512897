package io.reldas.graph;

import org.jspecify.annotations.Nullable;

/**
 * What a property held before it changed.
 *
 * @param value as {@link DataObject#get(String)} would have given it; a list is a fixed copy
 */
public record Setting(Property property, @Nullable Object value, boolean isSet) {}
