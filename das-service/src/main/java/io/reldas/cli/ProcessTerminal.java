package io.reldas.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.Console;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import org.jspecify.annotations.Nullable;

/**
 * This process's terminal. Java offers no console once output is redirected, as in {@code das query
 * > file}, so the launcher says whether standard error is a terminal and the device is used itself.
 */
@SuppressWarnings("SystemConsoleNull") // The JDKs that always give a console need the launcher.
final class ProcessTerminal implements Terminal {
  private static final File DEVICE = new File("/dev/tty");

  private ProcessTerminal() {}

  static @Nullable Terminal find() {
    String told = System.getProperty("das.terminal");
    boolean present = told != null ? Boolean.parseBoolean(told) : System.console() != null;
    return present ? new ProcessTerminal() : null;
  }

  @Override
  public @Nullable String readSecret(String prompt) {
    Console console = System.console();
    if (console != null) {
      char[] typed = console.readPassword("%s", prompt);
      return typed == null ? null : new String(typed);
    }
    Thread restoreEcho = new Thread(() -> stty("echo"));
    Runtime.getRuntime().addShutdownHook(restoreEcho);
    try (BufferedReader keyboard = Files.newBufferedReader(DEVICE.toPath(), UTF_8)) {
      if (!stty("-echo")) {
        return null;
      }
      System.err.print(prompt);
      String typed = keyboard.readLine();
      System.err.println();
      return typed;
    } catch (IOException e) {
      return null;
    } finally {
      stty("echo");
      Runtime.getRuntime().removeShutdownHook(restoreEcho);
    }
  }

  private static boolean stty(String setting) {
    try {
      Process stty = new ProcessBuilder("stty", setting).redirectInput(DEVICE).start();
      return stty.onExit().join().exitValue() == 0;
    } catch (IOException e) {
      return false;
    }
  }
}
