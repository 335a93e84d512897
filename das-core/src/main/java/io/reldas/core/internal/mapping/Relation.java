package io.reldas.core.internal.mapping;

import io.reldas.metadata.internal.catalog.TableFacts.ForeignKeyFacts;
import org.jspecify.annotations.Nullable;

/**
 * A foreign key between two mapped tables, from the catalog or else only from the model.
 *
 * @param facts null for a key that the database does not enforce
 */
public record Relation(int[] columns, int[] targetColumns, @Nullable ForeignKeyFacts facts) {}
