/** Graphs as EMF objects and as XMI. */
@NullMarked
package io.reldas.emf;

import org.jspecify.annotations.NullMarked;
