/**
 * What the rest of the library needs from a database engine. Each subpackage implements it for one.
 */
@NullMarked
package io.reldas.core.internal.engine;

import org.jspecify.annotations.NullMarked;
