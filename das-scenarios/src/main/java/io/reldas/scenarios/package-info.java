/**
 * Example programs. Start with {@code ManualExamples}; {@link io.reldas.scenarios.Scenario#all}
 * lists the rest, and {@code das demo --scenario NAME} runs one.
 */
@NullMarked
package io.reldas.scenarios;

import org.jspecify.annotations.NullMarked;
