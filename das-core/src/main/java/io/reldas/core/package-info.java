/** The service that reads graphs from a database and saves their changes. */
@NullMarked
package io.reldas.core;

import org.jspecify.annotations.NullMarked;
