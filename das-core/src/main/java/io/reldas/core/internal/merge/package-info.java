/** Compares our changes with those of others, and merges them. Not for users. */
@NullMarked
package io.reldas.core.internal.merge;

import org.jspecify.annotations.NullMarked;
