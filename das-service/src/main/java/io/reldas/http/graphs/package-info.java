/** Graphs in a caller's session: editing, saving and merging them. */
@NullMarked
package io.reldas.http.graphs;

import org.jspecify.annotations.NullMarked;
