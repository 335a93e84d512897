/** Column values: their classes, comparison and conversion. Not for users. */
@NullMarked
package io.reldas.graph.internal.value;

import org.jspecify.annotations.NullMarked;
