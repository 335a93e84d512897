package io.reldas.graph.internal;

import java.util.List;
import java.util.UUID;

/**
 * What a save sent before its commit went unanswered, and the id of the receipt it would have left.
 */
public record UnansweredSave(UUID receipt, List<RowChange> rows) {}
