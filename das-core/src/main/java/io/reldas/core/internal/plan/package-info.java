/**
 * From a change set to ordered batches of statements, without touching the database. Not for users.
 */
@NullMarked
package io.reldas.core.internal.plan;

import org.jspecify.annotations.NullMarked;
