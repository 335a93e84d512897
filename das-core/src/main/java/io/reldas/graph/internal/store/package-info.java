/** The stored form of graphs and receipts, as docs/formats.md defines it. Not for users. */
@NullMarked
package io.reldas.graph.internal.store;

import org.jspecify.annotations.NullMarked;
