/** Every other engine that Hibernate has a dialect for. */
@NullMarked
package io.reldas.core.internal.engine.generic;

import org.jspecify.annotations.NullMarked;
