package io.reldas.core.internal.engine;

import java.util.function.BooleanSupplier;

/**
 * Rows that take the same statement and do not depend on each other. No key of an UPDATE or DELETE
 * matches two rows, so a total count shows that each was written once.
 *
 * @param large whether the service's settings count them as enough for a set-based statement
 * @param compared whether they are locked and compared already, and so need no guards
 * @param storedExactly whether every written value is sure to be stored as it is; slow to find out
 */
public record RowSet(
    RowStatement statement, boolean large, boolean compared, BooleanSupplier storedExactly) {}
