/** Modules that let Jackson 2 and Jackson 3 write data objects and graphs. */
@NullMarked
package io.reldas.jackson;

import org.jspecify.annotations.NullMarked;
