package io.reldas.cli;

import io.reldas.http.Example;
import io.reldas.http.Service;
import io.reldas.http.settings.Settings;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code das serve}. */
@SuppressWarnings("NullAway.Init")
@Command(
    name = "serve",
    description = {
      "Serve views over HTTP, with an editor for the browser.",
      "Without --config it serves the company example from a database in memory."
    })
final class ServeCommand implements Callable<Integer> {
  private static final int HIGHEST_PORT = 65_535;

  @Spec private CommandSpec command;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Settings, as das init writes them.")
  private @Nullable Path config;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The port, instead of that in the settings or 8080. 0 takes any free one.")
  private @Nullable Integer port;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "The address to listen on. Any but loopback needs auth in the settings.")
  private @Nullable String host;

  @Override
  public Integer call() {
    if (port != null && (port < 0 || port > HIGHEST_PORT)) {
      throw new ParameterException(
          command.commandLine(), "--port must be from 0 to " + HIGHEST_PORT);
    }
    quietenLibraries();
    Shell shell = Shell.of(command);
    Settings settings =
        config == null ? Example.create() : Settings.read(config, shell.environment());
    if (!settings.database().drivers().isEmpty()) {
      ExtraDrivers.register(settings.database().drivers());
    }
    try (Service service = Service.start(settings.listeningOn(host, port))) {
      Runtime.getRuntime().addShutdownHook(new Thread(service::close, "das-shutdown"));
      shell
          .out()
          .println(
              "Serving "
                  + (config == null ? "the company example" : config)
                  + " at "
                  + service.address());
      shell.out().flush();
      new CountDownLatch(1).await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return ExitCode.OK;
  }

  /** What they say of a failed start, the command says once and without a stack trace. */
  private static void quietenLibraries() {
    Map.of(
            "defaultLogLevel", "warn",
            "showDateTime", "true",
            "dateTimeFormat", "yyyy-MM-dd'T'HH:mm:ssXXX",
            "log.io.reldas.http", "warn",
            "log.io.javalin", "off",
            "log.org.mariadb", "error",
            "log.com.zaxxer.hikari", "off")
        .forEach(
            (key, value) ->
                System.getProperties().putIfAbsent("org.slf4j.simpleLogger." + key, value));
  }
}
