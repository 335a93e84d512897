/** The data graph: objects, lists, paths and the change summary. There is no SQL in it. */
@NullMarked
package io.reldas.graph;

import org.jspecify.annotations.NullMarked;
