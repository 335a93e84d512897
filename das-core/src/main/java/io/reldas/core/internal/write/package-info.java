/** Runs a plan in one transaction and tells the graph what was stored. Not for users. */
@NullMarked
package io.reldas.core.internal.write;

import org.jspecify.annotations.NullMarked;
