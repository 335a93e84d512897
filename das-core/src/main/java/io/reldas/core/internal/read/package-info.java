/** From SQL to a graph: match the columns, pass over the rows, place the objects. Not for users. */
@NullMarked
package io.reldas.core.internal.read;

import org.jspecify.annotations.NullMarked;
