package io.reldas.cli;

import io.reldas.http.starter.Starter;
import io.reldas.pdo.Pdo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code das init}. */
@SuppressWarnings("NullAway.Init")
@Command(
    name = "init",
    description = {
      "Write service settings for an existing database.",
      "Writes service.yaml and model.yaml, with every table in a view. It only reads the"
          + " database."
    })
final class InitCommand implements Callable<Integer> {
  private static final String DSN_VARIABLE = "DAS_DSN";
  private static final Pattern HAS_PASSWORD =
      Pattern.compile("(?i)(password|pwd)\\s*=|[:/][^/:@]+@");
  private static final Pattern EMBEDDED_FILE =
      Pattern.compile("(?i)((?:jdbc:)?(?:sqlite|h2):)([^:;?~]+)([;?].*)?");

  @Spec private CommandSpec command;
  @Mixin private ConnectionOptions connection;

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "Where to write the two files; by default the current directory.")
  private Path folder = Path.of("");

  @Option(
      names = "--contain",
      paramLabel = "PARENT>CHILD",
      description = "Nest one table in another. May be repeated. Without it, nesting is guessed.")
  private List<String> containments = new ArrayList<>();

  @Option(names = "--read-only", description = "Let no view write.")
  private boolean readOnly;

  @Option(names = "--force", description = "Replace the files if they exist.")
  private boolean force;

  @Override
  public Integer call() {
    Path settingsFile = folder.resolve("service.yaml");
    Path modelFile = folder.resolve("model.yaml");
    for (Path file : List.of(settingsFile, modelFile)) {
      if (!force && Files.exists(file)) {
        throw CommandFailure.badInput(
            file + " exists; give --force to replace it, or another --dir");
      }
    }
    Starter starter;
    try (Pdo pdo = connection.connect()) {
      starter = new Starter(pdo, containments, !readOnly);
    }
    Shell shell = Shell.of(command);
    starter.model().warnings().forEach(warning -> shell.err().println("das: " + warning));
    write(modelFile, starter.model().toYaml());
    write(settingsFile, starter.settings(database(), "model.yaml"));
    shell
        .out()
        .println(
            "Wrote "
                + modelFile
                + " and "
                + settingsFile
                + ", with the views "
                + String.join(", ", starter.viewNames())
                + ".");
    if (hasPassword()) {
      shell
          .out()
          .println("The DSN holds a password, so it was left out: set " + DSN_VARIABLE + " to it.");
    } else if (connection.password() != null) {
      shell
          .out()
          .println(
              "The password was left out: set " + ConnectionOptions.PASSWORD_VARIABLE + " to it.");
    }
    shell.out().println("Next: das serve --config " + settingsFile);
    return ExitCode.OK;
  }

  private Map<String, Object> database() {
    Map<String, Object> database = new LinkedHashMap<>();
    database.put("dsn", hasPassword() ? "${" + DSN_VARIABLE + "}" : fromAnywhere(connection.dsn()));
    String user = connection.user();
    if (user != null) {
      database.put("user", user);
    }
    if (!connection.drivers().isEmpty()) {
      database.put(
          "drivers",
          connection.drivers().stream().map(jar -> jar.toAbsolutePath().toString()).toList());
    }
    database.put("receipts", false);
    return database;
  }

  private boolean hasPassword() {
    return HAS_PASSWORD.matcher(connection.dsn()).find();
  }

  /** Served from another directory, a relative path would make a new, empty database there. */
  private static String fromAnywhere(String dsn) {
    Matcher file = EMBEDDED_FILE.matcher(dsn);
    return file.matches()
        ? file.group(1)
            + Path.of(file.group(2)).toAbsolutePath().normalize()
            + Objects.toString(file.group(3), "")
        : dsn;
  }

  private void write(Path file, String text) {
    try {
      Files.createDirectories(folder.toAbsolutePath());
      Files.writeString(
          file,
          text,
          force
              ? new StandardOpenOption[0]
              : new StandardOpenOption[] {StandardOpenOption.CREATE_NEW});
    } catch (IOException e) {
      throw new CommandFailure(
          ExitCode.FAILURE, "Cannot write " + file + ": " + Failures.reason(e), e);
    }
  }
}
