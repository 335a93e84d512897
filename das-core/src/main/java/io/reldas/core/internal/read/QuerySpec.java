package io.reldas.core.internal.read;

import io.reldas.graph.internal.Graph;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a query.
 *
 * @param values a list or a map by name; null for SQL that is sent as it is
 * @param target the graph to load into, or null for a new one
 * @param maxRows 0 for the service's limit
 * @param timeoutSeconds 0 for none
 */
public record QuerySpec(
    String sql,
    @Nullable Object values,
    List<String> specifier,
    @Nullable Graph target,
    long maxRows,
    int timeoutSeconds) {}
