package io.reldas.cli;

import io.reldas.metadata.Metadata;
import io.reldas.pdo.Pdo;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "check",
    description = {
      "Hold a metadata file against a database.",
      "Without --dsn, only the file itself is validated."
    })
@SuppressWarnings("NullAway.Init")
final class CheckCommand implements Callable<Integer> {
  @Spec private CommandSpec command;
  @Mixin private ModelFile file;

  @ArgGroup(exclusive = false)
  private @Nullable ConnectionOptions database;

  @Override
  public Integer call() {
    Shell shell = Shell.of(command);
    Metadata metadata = Metadata.read(file.path());
    if (database == null) {
      shell
          .out()
          .println(file.path() + " is well-formed. Add --dsn to hold it against a database.");
      return ExitCode.OK;
    }
    List<String> differences;
    try (Pdo pdo = database.connect()) {
      differences =
          Progress.during(
              shell, "Reading the catalog", () -> metadata.differencesFrom(pdo.connection()));
    }
    if (differences.isEmpty()) {
      shell.out().println(file.path() + " matches the database.");
      return ExitCode.OK;
    }
    shell.out().println(file.path() + " differs from the database:");
    differences.forEach(difference -> shell.out().println("  - " + difference));
    return ExitCode.DIFFERENT;
  }
}
