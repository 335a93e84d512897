/** The HTTP service: its life cycle, routes and editor page. */
@NullMarked
package io.reldas.http;

import org.jspecify.annotations.NullMarked;
