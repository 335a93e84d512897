package io.reldas.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The launcher in a skeleton checkout, with scripts standing in for the JDK and Maven. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  @TempDir Path folder;
  private Path home;
  private Path bin;
  private Path link;

  @BeforeEach
  void layOut() throws IOException {
    home = folder.toRealPath().resolve("a checkout");
    bin = Files.createDirectory(folder.resolve("bin"));
    for (String file :
        List.of(
            "pom.xml",
            "config/company.yaml",
            "config/service.yaml",
            "config/schema/a.sql",
            "das-core/pom.xml",
            "das-core/src/main/A.java")) {
      Files.createDirectories(home.resolve(file).getParent());
      Files.writeString(home.resolve(file), "");
    }
    Files.copy(Path.of("../das"), home.resolve("das"), StandardCopyOption.COPY_ATTRIBUTES);
    link = Files.createSymbolicLink(bin.resolve("das"), Path.of("../a checkout/das"));
    for (String tool :
        List.of("readlink", "dirname", "find", "head", "sed", "mkdir", "mv", "flock")) {
      Optional<Path> real =
          Stream.of("/usr/bin", "/bin")
              .map(place -> Path.of(place, tool))
              .filter(Files::exists)
              .findFirst();
      if (real.isPresent()) {
        Files.createSymbolicLink(bin.resolve(tool), real.get());
      }
    }
    script("java", "printf '[%s]' \"$@\"; exit 5");
    script("javac", "echo javac 17.0.1");
    script("mvn", "echo \"maven $*\"; : > das-service/target/das.jar");
  }

  @Test
  void buildsOnlyWhenMissingOrStale() throws Exception {
    Run first = launch().gives(5, "-Dmaven.test.skip=true");
    assertThat(first.out())
        .endsWith("[-jar][" + home + "/das-service/target/das.jar][two words][*]")
        .doesNotContain("maven");
    assertThat(launch().err()).isEmpty();

    Files.setLastModifiedTime(
        home.resolve("das-core/src/main/A.java"), FileTime.from(Instant.now().plusSeconds(5)));
    launch().gives(5, "maven");
  }

  @Test
  void theJarOfAFailedBuildIsNeverRun() throws Exception {
    script("mvn", ": > das-service/target/das.jar; exit 1");
    assertThat(launch().gives(1, "The build failed").out()).isEmpty();
    assertThat(launch().gives(1, "The build failed").out()).isEmpty();
  }

  @Test
  void saysWhichToolIsMissing() throws Exception {
    Files.delete(bin.resolve("mvn"));
    launch().gives(1, "Install Maven");
    script("javac", "echo javac 11.0.2");
    launch().gives(1, "17 or later, not javac 11.0.2");
    Files.delete(bin.resolve("javac"));
    launch().gives(1, "needs a JDK");
    Files.delete(bin.resolve("java"));
    launch().gives(1, "Java was not found");
  }

  private void script(String name, String body) throws IOException {
    Path script = Files.writeString(bin.resolve(name), "#!/bin/sh\n" + body + "\n");
    Files.setPosixFilePermissions(script, PosixFilePermissions.fromString("rwx------"));
  }

  private Run launch() throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(link.toString(), "two words", "*").directory(folder.toFile());
    builder.environment().clear();
    builder.environment().put("PATH", bin.toString());
    Process process = builder.start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
    return new Run(process.waitFor(), out, err);
  }
}
