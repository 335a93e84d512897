package io.reldas.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a command's document goes. */
final class OutputOptions {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write this file instead of standard output.")
  private @Nullable Path file;

  @Option(names = "--force", description = "Replace the file if it exists.")
  private boolean force;

  /** The file's extension in lower case; empty if there is none. */
  String extension() {
    String name = file == null ? "" : String.valueOf(file.getFileName());
    return name.contains(".")
        ? name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT)
        : "";
  }

  /** Checks the destination before the work is done. An existing file may hold someone's edits. */
  void write(Shell shell, Supplier<String> document) {
    if (file == null || file.toString().equals("-")) {
      shell.out().print(withLastLineEnded(document.get()));
      return;
    }
    try {
      boolean exists = Files.exists(file);
      if (exists && !Files.isRegularFile(file)) {
        throw new IOException("it is not a regular file");
      }
      if (exists && !force) {
        throw new IOException("it exists. Add --force to replace it");
      }
      Path target = exists ? file.toRealPath() : file.toAbsolutePath();
      if (exists) {
        Replacement.requireWritable(target);
      }
      Replacement.stage(target, "").discard();
      Replacement replacement = Replacement.stage(target, withLastLineEnded(document.get()));
      try {
        replacement.install();
      } finally {
        replacement.discard();
      }
    } catch (IOException e) {
      throw new CommandFailure(
          ExitCode.BAD_INPUT, "Cannot write " + file + ": " + Failures.reason(e), e);
    }
  }

  private static String withLastLineEnded(String text) {
    return text.endsWith("\n") ? text : text + "\n";
  }
}
