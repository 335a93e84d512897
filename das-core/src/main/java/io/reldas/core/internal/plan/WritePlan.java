package io.reldas.core.internal.plan;

import io.reldas.metadata.internal.catalog.TableFacts.Deferral;
import io.reldas.metadata.internal.catalog.TableName;
import java.util.List;
import java.util.Map;

/**
 * The statements of a save.
 *
 * @param tables the same rows by table
 * @param lockFirst whether the existing rows must be locked and compared before the first statement
 * @param triggered whether the statements may set off code that changes any of the rows
 * @param deferred the constraints that have to be deferred while they run, as they are declared
 * @param rules what the database will do to objects that refer to deleted ones
 * @param reorderable whether each row has one statement, ordered by nothing but its edges
 */
public record WritePlan(
    List<Row> rows,
    List<TableRows> tables,
    List<Batch> batches,
    boolean lockFirst,
    boolean triggered,
    Map<TableName, Deferral> deferred,
    DeleteRules rules,
    boolean reorderable) {}
