/** What differs between engines: SQL text, values and errors. Not for users. */
@NullMarked
package io.reldas.core.internal.dialect;

import org.jspecify.annotations.NullMarked;
