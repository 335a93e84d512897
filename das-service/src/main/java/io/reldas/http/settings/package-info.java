/** The settings file, read and checked once. */
@NullMarked
package io.reldas.http.settings;

import org.jspecify.annotations.NullMarked;
