/** What a database's catalog says of its tables. Not for users. */
@NullMarked
package io.reldas.metadata.internal.catalog;

import org.jspecify.annotations.NullMarked;
