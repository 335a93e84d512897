package io.reldas.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConnectionOptionsTest {
  @TempDir Path folder;

  @DatabaseTest(Engine.H2)
  void thePasswordComesFromTheEnvironmentOrOnePrompt(TestDatabase database) {
    database.execute(
        "create user ann password 'open sesame' admin", "create table t (id int primary key)");
    Object[] command = {"introspect", "--dsn", "h2:mem:" + database.name(), "--user", "ann"};
    List<String> prompts = new ArrayList<>();
    Function<String, Terminal> typing = answer -> prompt -> prompts.add(prompt) ? answer : null;

    Run.in(Map.of("DAS_PASSWORD", "open sesame"), typing.apply("unused"), command)
        .gives(0, "name: t");
    assertThat(prompts).isEmpty();
    Run.in(Map.of(), typing.apply("open sesame"), command).gives(0, "name: t");
    Run wrong =
        Run.in(Map.of(), typing.apply("open barley"), command).gives(ExitCode.NO_CONNECTION);
    assertThat(wrong.err()).doesNotContain("barley");
    assertThat(prompts).containsExactly("Password for ann: ", "Password for ann: ");
    Run.das(command).gives(ExitCode.NO_CONNECTION, "DAS_PASSWORD");
  }

  @Test
  void aPasswordOnTheCommandLineIsNotRepeated() {
    for (String given : List.of("--password hunter2", "--password=hunter2")) {
      Run run =
          Run.das((Object[]) ("introspect --dsn h2:mem: " + given).split(" ", -1))
              .gives(ExitCode.USAGE, "--password");
      assertThat(run.err()).doesNotContain("hunter2");
    }
  }

  @Test
  void aMisspeltSqliteFileIsNotCreated() {
    Run.das("introspect", "--dsn", "sqlite:" + folder.resolve("typo.db"))
        .gives(ExitCode.NO_CONNECTION, "typo.db");
    assertThat(folder).isEmptyDirectory();
  }

  @DatabaseTest(Engine.H2)
  void aDriverIsLoadedFromAJar(TestDatabase database) throws IOException {
    database.execute("create table t (id int primary key)");
    String dsn = database.url().replace("jdbc:h2:", "jdbc:extra:");
    Run.at(dsn, database, "introspect").gives(ExitCode.NO_CONNECTION, "--driver");
    Run.at(dsn, database, "introspect", "--driver", folder.resolve("none.jar"))
        .gives(ExitCode.BAD_INPUT, "no such file");
    Run.at(dsn, database, "introspect", "--driver", Acme.MODEL)
        .gives(ExitCode.BAD_INPUT, "no JDBC driver");

    ClassLoader before = Thread.currentThread().getContextClassLoader();
    try {
      Run.at(dsn, database, "introspect", "--driver", driverJar()).gives(0, "name: t");
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }

  /** H2 under another prefix, in a class that is not on the class path. */
  private Path driverJar() throws IOException {
    Path source =
        Files.writeString(
            folder.resolve("Extra.java"),
            """
            public class Extra extends org.h2.Driver {
              public boolean acceptsURL(String url) { return url.startsWith("jdbc:extra:"); }
              public java.sql.Connection connect(String url, java.util.Properties login) throws java.sql.SQLException {
                return acceptsURL(url) ? super.connect(url.replace(":extra:", ":h2:"), login) : null;
              }
            }
            """);
    Files.writeString(
        Files.createDirectories(folder.resolve("META-INF/services")).resolve("java.sql.Driver"),
        "Extra");
    Path jar = folder.resolve("extra.jar");
    tool("javac", "-proc:none", "-cp", System.getProperty("java.class.path"), source.toString());
    tool(
        "jar",
        "cf",
        jar.toString(),
        "-C",
        folder.toString(),
        "Extra.class",
        "-C",
        folder.toString(),
        "META-INF");
    return jar;
  }

  private static void tool(String name, String... arguments) {
    assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, arguments))
        .isZero();
  }
}
