/** PHP's PDO in Java's idiom, over JDBC. Start at {@link io.reldas.pdo.Pdo}. */
@NullMarked
package io.reldas.pdo;

import org.jspecify.annotations.NullMarked;
