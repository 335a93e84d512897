/** Data objects read as the application's own records. */
@NullMarked
package io.reldas.records;

import org.jspecify.annotations.NullMarked;
