/**
 * What a driver implements to add a DSN prefix. Start at {@link io.reldas.pdo.driver.PdoDriver}.
 */
@NullMarked
package io.reldas.pdo.driver;

import org.jspecify.annotations.NullMarked;
