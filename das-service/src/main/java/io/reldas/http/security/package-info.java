/** Who is calling, and from where. */
@NullMarked
package io.reldas.http.security;

import org.jspecify.annotations.NullMarked;
