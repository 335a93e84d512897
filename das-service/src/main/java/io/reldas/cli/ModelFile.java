package io.reldas.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** A metadata file, given as the argument or, as to {@code das query}, with --model. */
@SuppressWarnings("NullAway.Init")
final class ModelFile {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "The metadata: YAML, JSON or .ecore.")
  private @Nullable Path argument;

  @Option(
      names = {"-m", "--model"},
      paramLabel = "FILE",
      description = "Another way to give FILE.")
  private @Nullable Path option;

  Path path() {
    if ((argument == null) == (option == null)) {
      throw new ParameterException(command.commandLine(), "Give one metadata file");
    }
    return requireNonNull(argument != null ? argument : option);
  }
}
