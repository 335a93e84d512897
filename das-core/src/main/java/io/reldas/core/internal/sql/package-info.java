/**
 * Reads the text of a query, to learn which table's column each result column is and how the tables
 * are joined. What it cannot prove, it leaves unknown. It needs no connection.
 */
@NullMarked
package io.reldas.core.internal.sql;

import org.jspecify.annotations.NullMarked;
