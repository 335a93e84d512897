/** The service's settings, shared by its parts. Not for users. */
@NullMarked
package io.reldas.core.internal;

import org.jspecify.annotations.NullMarked;
