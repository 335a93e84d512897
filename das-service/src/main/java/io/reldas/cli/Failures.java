package io.reldas.cli;

import static java.util.Objects.requireNonNull;

import io.reldas.DasException;
import io.reldas.DasException.Kind;
import io.reldas.pdo.PdoException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.sql.SQLException;

/** Turns whatever was thrown into one message and an exit code. */
final class Failures {
  private Failures() {}

  static CommandFailure explain(Throwable thrown) {
    if (thrown instanceof CommandFailure failure) {
      return failure;
    }
    if (thrown instanceof DasException || thrown instanceof PdoException) {
      Kind kind =
          thrown instanceof DasException failure ? failure.kind() : kindOf((PdoException) thrown);
      return new CommandFailure(exitCode(kind), String.valueOf(thrown.getMessage()), thrown);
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

  /** The PDO layer has no kinds, so its SQLSTATE is left to the library to read. */
  private static Kind kindOf(PdoException failure) {
    return new DasException("", new SQLException("", failure.sqlState())).kind();
  }

  private static int exitCode(Kind kind) {
    return switch (kind) {
      case INVALID, ROW_LIMIT -> ExitCode.BAD_INPUT;
      case CONFLICT -> ExitCode.CONFLICT;
      case CONTENTION -> ExitCode.BUSY;
      case CONNECTION -> ExitCode.NO_CONNECTION;
      case COMMIT_UNKNOWN -> ExitCode.OUTCOME_UNKNOWN;
      case UNIQUE, CONSTRAINT, BAD_VALUE, TRIGGER, TIMEOUT, BAD_SQL, DENIED, DATABASE ->
          ExitCode.REFUSED;
    };
  }
}
