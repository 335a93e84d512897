package io.reldas.core.internal.plan;

import io.reldas.metadata.internal.catalog.TableName;
import java.util.List;
import java.util.Set;

/**
 * The statements of a save.
 *
 * @param tables the same rows by table
 * @param lockFirst whether the existing rows must be locked and compared before the first statement
 * @param triggered whether the statements may set off code that changes any of the rows
 * @param deferred the constraints to defer while they run
 */
public record WritePlan(
    List<Row> rows,
    List<TableRows> tables,
    List<Batch> batches,
    boolean lockFirst,
    boolean triggered,
    Set<TableName> deferred) {}
