/** What crosses the wire: JSON, entity tags and problem documents. */
@NullMarked
package io.reldas.http.wire;

import org.jspecify.annotations.NullMarked;
