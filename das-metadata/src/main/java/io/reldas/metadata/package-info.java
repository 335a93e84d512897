/** Tables, keys and containments: read from arrays, files or a database, and held as Ecore. */
@NullMarked
package io.reldas.metadata;

import org.jspecify.annotations.NullMarked;
