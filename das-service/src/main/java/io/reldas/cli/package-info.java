/** The {@code das} command. Its options, exit codes and files are the contract, not its classes. */
@NullMarked
package io.reldas.cli;

import org.jspecify.annotations.NullMarked;
