/** The built-in drivers. Not for users. */
@NullMarked
package io.reldas.pdo.internal.drivers;

import org.jspecify.annotations.NullMarked;
