/** Metadata from Hibernate's mappings, and saves inside its transactions. */
@NullMarked
package io.reldas.hibernate;

import org.jspecify.annotations.NullMarked;
