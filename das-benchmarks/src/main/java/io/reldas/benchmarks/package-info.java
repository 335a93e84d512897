/** Benchmarks beside the peers. The script {@code das-benchmarks/run} starts them. */
@NullMarked
package io.reldas.benchmarks;

import org.jspecify.annotations.NullMarked;
