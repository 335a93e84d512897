/** Picks the engine for a connection. Only this package knows them all. */
@NullMarked
package io.reldas.core.internal.engine.choice;

import org.jspecify.annotations.NullMarked;
