/** The exception that every failure of the service extends. */
@NullMarked
package io.reldas;

import org.jspecify.annotations.NullMarked;
