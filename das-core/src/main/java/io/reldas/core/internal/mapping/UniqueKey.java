package io.reldas.core.internal.mapping;

import io.reldas.metadata.internal.catalog.TableFacts.UniqueFacts;
import org.jspecify.annotations.Nullable;

/**
 * A set of columns whose values no two rows share.
 *
 * @param facts null for the primary key
 */
public record UniqueKey(int[] columns, @Nullable UniqueFacts facts) {}
