/** Connections, transactions and tracing for one call of the service. Not for users. */
@NullMarked
package io.reldas.core.internal.session;

import org.jspecify.annotations.NullMarked;
