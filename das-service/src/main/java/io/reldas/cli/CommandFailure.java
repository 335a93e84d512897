package io.reldas.cli;

import org.jspecify.annotations.Nullable;

/** Ends a command with a message for its user and an {@link ExitCode}. */
final class CommandFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  final int exitCode;

  CommandFailure(int exitCode, String message) {
    this(exitCode, message, null);
  }

  CommandFailure(int exitCode, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.exitCode = exitCode;
  }

  static CommandFailure badInput(String message) {
    return new CommandFailure(ExitCode.BAD_INPUT, message);
  }
}
