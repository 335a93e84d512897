/** PostgreSQL. */
@NullMarked
package io.reldas.core.internal.engine.postgresql;

import org.jspecify.annotations.NullMarked;
