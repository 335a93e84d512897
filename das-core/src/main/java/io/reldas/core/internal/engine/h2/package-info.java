/** H2. */
@NullMarked
package io.reldas.core.internal.engine.h2;

import org.jspecify.annotations.NullMarked;
