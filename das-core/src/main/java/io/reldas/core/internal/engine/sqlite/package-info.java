/** SQLite. */
@NullMarked
package io.reldas.core.internal.engine.sqlite;

import org.jspecify.annotations.NullMarked;
