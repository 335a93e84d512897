/** Finds the placeholders in SQL text. Not for users. */
@NullMarked
package io.reldas.pdo.internal.sql;

import org.jspecify.annotations.NullMarked;
