/** How graphs are held and edited. Not for users. */
@NullMarked
package io.reldas.graph.internal;

import org.jspecify.annotations.NullMarked;
