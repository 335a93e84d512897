package io.reldas.cli;

import io.reldas.pdo.Pdo;
import io.reldas.pdo.PdoException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * The options that name a database: a {@code @Mixin} where one is required, and a non-exclusive
 * {@code @ArgGroup} where it is optional. No option takes a password, as process lists would show
 * it.
 */
@SuppressWarnings("NullAway.Init")
final class ConnectionOptions {
  static final String PASSWORD_VARIABLE = "DAS_PASSWORD";

  private static final Pattern SQLITE_FILE =
      Pattern.compile("(?i)sqlite:(?!:|file:)(.+)|jdbc:sqlite:(?!:|file:)([^?]+).*");

  @Spec private CommandSpec command;

  @Option(
      names = "--dsn",
      required = true,
      paramLabel = "DSN",
      description = {
        "The database: pgsql:host=H;dbname=D, mysql:host=H;dbname=D, sqlite:FILE, h2:PATH or a"
            + " jdbc: URL."
      })
  private String dsn;

  @Option(
      names = {"-u", "--user"},
      paramLabel = "USER",
      description = "The login. Its password comes from DAS_PASSWORD, or else from a prompt.")
  private @Nullable String user;

  @Option(
      names = "--driver",
      paramLabel = "JAR",
      description = "A further JDBC driver, or a library that it needs. May be repeated.")
  private List<Path> drivers = new ArrayList<>();

  private boolean driversLoaded;
  private @Nullable String typedPassword;

  String dsn() {
    return dsn;
  }

  @Nullable String user() {
    return user;
  }

  List<Path> drivers() {
    return List.copyOf(drivers);
  }

  /** The password from the prompt or the environment, if there is one so far. */
  @Nullable String password() {
    return typedPassword != null
        ? typedPassword
        : Shell.of(command).environment().get(PASSWORD_VARIABLE);
  }

  /** Connects to a database that exists; SQLite would take a misspelt file for a new database. */
  Pdo connect() {
    Matcher sqlite = SQLITE_FILE.matcher(dsn);
    if (sqlite.matches()) {
      String file = sqlite.group(1) != null ? sqlite.group(1) : sqlite.group(2);
      if (!Files.exists(Path.of(file))) {
        throw new CommandFailure(
            ExitCode.NO_CONNECTION, "Cannot connect: there is no SQLite database " + file);
      }
    }
    return connectOrCreate();
  }

  /** Connects, asking for a password once if the server wants one and none was given. */
  Pdo connectOrCreate() {
    if (!driversLoaded && !drivers.isEmpty()) {
      ExtraDrivers.register(drivers);
      driversLoaded = true;
    }
    try {
      return Pdo.connect(dsn, user, password());
    } catch (NoClassDefFoundError e) {
      throw new CommandFailure(
          ExitCode.NO_CONNECTION,
          "Cannot connect: the driver needs the class "
              + e.getMessage()
              + ". Give each of its jars with --driver",
          e);
    } catch (PdoException e) {
      boolean wantsPassword = password() == null && isRefusedLogin(e);
      Terminal terminal = Shell.of(command).terminal();
      if (wantsPassword && terminal != null) {
        typedPassword =
            terminal.readSecret(user == null ? "Password: " : "Password for " + user + ": ");
        if (typedPassword != null) {
          return connectOrCreate();
        }
      }
      String advice =
          wantsPassword
              ? "\nGive the login with --user and its password in " + PASSWORD_VARIABLE + "."
              : e.sqlState().equals("IM003") ? "\nGive the driver's jar with --driver." : "";
      throw new CommandFailure(
          ExitCode.NO_CONNECTION, "Cannot connect: " + e.getMessage() + advice, e);
    }
  }

  /** PostgreSQL's driver reports a missing password as a rejected connection. */
  private static boolean isRefusedLogin(PdoException e) {
    return e.sqlState().startsWith("28")
        || (e.sqlState().startsWith("08") && String.valueOf(e.getMessage()).contains("password"));
  }
}
