package io.reldas.graph.internal.value;

/**
 * A value that the user sees in one form while the guard needs another: the result of a converter,
 * or a local time whose instant is what the engine stores.
 */
public record ShownAndStored(Object value, Object stored) {}
