/** The model joined with what the catalog says of each table. Not for users. */
@NullMarked
package io.reldas.core.internal.mapping;

import org.jspecify.annotations.NullMarked;
