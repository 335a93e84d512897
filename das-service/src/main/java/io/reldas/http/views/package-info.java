/** Views bound to the model: reading them, and what may be written through them. */
@NullMarked
package io.reldas.http.views;

import org.jspecify.annotations.NullMarked;
