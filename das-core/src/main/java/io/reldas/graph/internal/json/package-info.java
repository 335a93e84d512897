/** Graphs as JSON documents, and edited documents back into graphs. Not for users. */
@NullMarked
package io.reldas.graph.internal.json;

import org.jspecify.annotations.NullMarked;
