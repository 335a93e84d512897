/** MySQL and MariaDB. */
@NullMarked
package io.reldas.core.internal.engine.mysql;

import org.jspecify.annotations.NullMarked;
