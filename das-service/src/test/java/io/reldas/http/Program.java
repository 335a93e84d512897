package io.reldas.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A process that a test started, with its output in a file. */
final class Program implements AutoCloseable {
  private static final Pattern ADDRESS = Pattern.compile(" at (http://\\S+/)");

  private final Process process;
  private final Path log;

  Program(Path folder, List<String> command) {
    try {
      log = Files.createTempFile(folder, "output", ".log");
      process =
          new ProcessBuilder(command)
              .directory(folder.toFile())
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs {@code das} in a JVM of its own. */
  static Program das(Path folder, String... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    if (!Boolean.getBoolean("das.load")) {
      command.add("-XX:TieredStopAtLevel=1");
    }
    command.addAll(
        List.of("-Xmx1g", "-cp", System.getProperty("java.class.path"), "io.reldas.cli.Das"));
    command.addAll(List.of(arguments));
    return new Program(folder, command);
  }

  /** Waits for {@code das serve} to say where it listens. */
  URI address() {
    Tools.await("the service", () -> ADDRESS.matcher(output()).find() || !process.isAlive());
    Matcher address = ADDRESS.matcher(output());
    assertThat(address.find()).as(output()).isTrue();
    return URI.create(address.group(1));
  }

  Program listeningOn(int port) {
    Tools.await("port " + port, () -> Tools.isListening(port) || !process.isAlive());
    assertThat(process.isAlive()).as(output()).isTrue();
    return this;
  }

  int exitCode() {
    Tools.await("the end of a program", () -> !process.isAlive());
    return process.exitValue();
  }

  String output() {
    try {
      return new String(Files.readAllBytes(log), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sends SIGTERM. */
  void terminate() {
    process.destroy();
  }

  /** Kills it. */
  @Override
  public void close() {
    process.destroyForcibly();
    exitCode();
  }
}
