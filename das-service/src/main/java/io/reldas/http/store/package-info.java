/** Where graphs wait between requests. */
@NullMarked
package io.reldas.http.store;

import org.jspecify.annotations.NullMarked;
