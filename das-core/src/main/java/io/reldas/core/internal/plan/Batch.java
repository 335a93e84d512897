package io.reldas.core.internal.plan;

import java.util.List;

/**
 * Consecutive steps of one shape.
 *
 * @param independent whether they may run in any order, and so as one statement
 */
public record Batch(Shape shape, List<Step> steps, boolean independent) {}
