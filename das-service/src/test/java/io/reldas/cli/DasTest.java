package io.reldas.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.TestDatabase;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DasTest {
  private static final List<String> COMMANDS =
      List.of(
          "demo",
          "introspect",
          "check",
          "model",
          "query",
          "plan",
          "apply",
          "rebase",
          "init",
          "serve",
          "completion");

  @Test
  void everyCommandHasHelpAndCompletion() {
    for (String command : COMMANDS) {
      Run.das(command, "--help").gives(0, "Usage: das " + command);
      Run.das("completion").gives(0, "_picocli_das_" + command);
    }
    Run.das().gives(ExitCode.USAGE, "Exit codes:");
    Run.das("--version").gives(0, "das ");
  }

  @Test
  void theManualListsEveryExitCode() throws IOException {
    String manual = Files.readString(Path.of("../docs/command-line.md"));
    assertThat(ExitCode.meanings())
        .hasSize(11)
        .allSatisfy((code, meaning) -> assertThat(manual).contains("| " + code + " | " + meaning));
  }

  @Test
  void mistakesGetOneMessageAndAHint() {
    Run.das("aply").gives(ExitCode.USAGE, "aply", "Did you mean", "apply");
    Run.das("apply", "file").gives(ExitCode.USAGE, "--dsn", "das apply --help");
    Run.das("query", "--dsn", "h2:mem:").gives(ExitCode.USAGE, "--sql");
    Run.das("plan", "Zo\uFFFD.json").gives(ExitCode.USAGE, "locale");
  }

  @Test
  void outputThatCannotBeWrittenIsAFailure() {
    PrintWriter closed = new PrintWriter(new StringWriter());
    closed.close();
    Shell shell = new Shell(closed, new PrintWriter(new StringWriter()), Map.of(), null);
    assertThat(Das.run(shell, "model", Acme.MODEL.toString())).isEqualTo(ExitCode.FAILURE);
  }

  @Test
  void progressAppearsOnATerminalAndIsErased() {
    StringWriter screen = new StringWriter();
    Shell shell =
        new Shell(
            new PrintWriter(new StringWriter()), new PrintWriter(screen), Map.of(), prompt -> null);
    Progress.during(
        shell,
        "Saving",
        () -> {
          for (int wait = 0; wait < 1000 && screen.toString().isEmpty(); wait++) {
            LockSupport.parkNanos(10_000_000);
          }
          return "done";
        });
    assertThat(screen.toString()).matches("(\r. Saving, \\d+ s)+\r +\r");
  }

  @Test
  void theDemoAndAScenarioRunOnEmbeddedH2() {
    Run.das("demo").gives(0, "Catch a collision", "INSERT INTO");
    Run.das("demo", "--scenario", "1cde-r").gives(0, "1cde-C", "Sue, employee of the month");
    Run.das("demo", "--scenario", "1c-RD", "--dsn", "h2:mem:").gives(ExitCode.USAGE);
    Run.das("demo", "--scenario", "none").gives(ExitCode.USAGE, "no scenario");
  }

  @DatabaseTest
  void theDemoLeavesAUsersCompanyAlone(TestDatabase database, @TempDir Path folder) {
    Acme acme = new Acme(database, folder);
    Run.on(database, "demo").gives(0, "Catch a collision", "dropped");
    assertThat(acme.departments()).containsExactly("Shoe|North|10", "IT|South|20");
    assertThat(database.rows("select name from company")).containsExactly("Acme");
    assertThat(Run.on(database, "introspect").out())
        .contains("company")
        .doesNotContainIgnoringCase("das_demo");
  }

  @DatabaseTest(Engine.SQLITE)
  void aStoppedDemoDropsItsTables(TestDatabase database) throws Exception {
    Process demo = process("demo", "--dsn", database.dsn()).start();
    try (BufferedReader out = demo.inputReader(UTF_8)) {
      assertThat(out.lines().anyMatch(line -> line.startsWith("1. "))).isTrue();
      demo.toHandle().destroy();
      assertThat(demo.waitFor()).isEqualTo(143);
    }
    assertThat(database.rows("select name from sqlite_master")).isEmpty();
  }

  @Test
  void outputIsUtf8UnderAnAsciiLocale() throws Exception {
    ProcessBuilder plan = process("plan", "src/test/resources/io/reldas/cli/graph-version-1.json");
    plan.environment().put("LC_ALL", "C");
    assertThat(new String(plan.start().getInputStream().readAllBytes(), UTF_8))
        .contains("Acme & Søn");
  }

  private static ProcessBuilder process(String... arguments) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command =
        new ArrayList<>(
            List.of(
                java,
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Das.class.getName()));
    command.addAll(List.of(arguments));
    return new ProcessBuilder(command).redirectErrorStream(true);
  }
}
