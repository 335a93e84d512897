/** Gives each test an empty database of its own on every engine at hand. */
@NullMarked
package io.reldas.testing;

import org.jspecify.annotations.NullMarked;
