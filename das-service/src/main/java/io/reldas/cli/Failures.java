package io.reldas.cli;

import static java.util.Objects.requireNonNull;

import io.reldas.DasException;
import io.reldas.core.CommitUnknownException;
import io.reldas.core.ConflictException;
import io.reldas.core.ContentionException;
import io.reldas.pdo.PdoException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import org.jspecify.annotations.Nullable;

/** Turns whatever was thrown into one message and an exit code. */
final class Failures {
  private Failures() {}

  static CommandFailure explain(Throwable thrown) {
    if (thrown instanceof CommandFailure failure) {
      return failure;
    }
    if (thrown instanceof DasException || thrown instanceof PdoException) {
      return new CommandFailure(exitCode(thrown), String.valueOf(thrown.getMessage()), thrown);
    }
    return new CommandFailure(ExitCode.FAILURE, reason(thrown), thrown);
  }

  /** The cause in words; the JDK's file exceptions often give only a path. */
  static String reason(Throwable thrown) {
    if (thrown instanceof UncheckedIOException wrapper) {
      return reason(requireNonNull(wrapper.getCause()));
    }
    if (thrown instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (thrown instanceof NoSuchFileException) {
      return "no such file or directory";
    }
    if (thrown instanceof FileSystemException failure && failure.getReason() != null) {
      return failure.getReason();
    }
    if (thrown instanceof OutOfMemoryError) {
      return "Java ran out of memory. Give it more, as in DAS_JAVA_OPTS=-Xmx4g, or read fewer rows";
    }
    return thrown instanceof IOException
            || thrown instanceof DasException
            || thrown instanceof PdoException
            || thrown instanceof CommandFailure
        ? String.valueOf(thrown.getMessage())
        : "Unexpected " + thrown + ". Set DAS_DEBUG=1 to see where";
  }

  private static int exitCode(Throwable failure) {
    if (failure instanceof ConflictException) {
      return ExitCode.CONFLICT;
    }
    if (failure instanceof CommitUnknownException) {
      return ExitCode.OUTCOME_UNKNOWN;
    }
    if (failure instanceof ContentionException) {
      return ExitCode.BUSY;
    }
    String state = sqlState(failure);
    if (state == null) {
      return ExitCode.BAD_INPUT;
    }
    // 57P is PostgreSQL's class for a server that ended the session.
    return state.startsWith("08") || state.startsWith("57P")
        ? ExitCode.NO_CONNECTION
        : ExitCode.REFUSED;
  }

  private static @Nullable String sqlState(@Nullable Throwable failure) {
    if (failure instanceof DasException das) {
      return das.sqlState() != null ? das.sqlState() : sqlState(das.getCause());
    }
    return failure instanceof PdoException pdo ? pdo.sqlState() : null;
  }
}
