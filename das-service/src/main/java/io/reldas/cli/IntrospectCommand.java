package io.reldas.cli;

import io.reldas.pdo.Pdo;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "introspect", description = "Write a metadata file from a database's catalog.")
@SuppressWarnings("NullAway.Init")
final class IntrospectCommand implements Runnable {
  @Spec private CommandSpec command;
  @Mixin private ConnectionOptions database;
  @Mixin private ShapeOptions shape;
  @Mixin private OutputOptions output;

  @Option(
      names = {"-f", "--format"},
      paramLabel = "FORMAT",
      description =
          "${COMPLETION-CANDIDATES}. By default the output's extension decides, or else yaml.")
  private @Nullable ModelFormat format;

  @Override
  public void run() {
    Shell shell = Shell.of(command);
    output.write(
        shell,
        () -> {
          try (Pdo pdo = database.connect()) {
            return ModelFormat.choose(format, output, ModelFormat.YAML)
                .write(shape.introspect(pdo, shell));
          }
        });
  }
}
