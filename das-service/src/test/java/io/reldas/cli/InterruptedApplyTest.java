package io.reldas.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.reldas.testing.DatabaseTest;
import io.reldas.testing.Engine;
import io.reldas.testing.LoopbackProxy;
import io.reldas.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.h2.api.Trigger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Whatever befalls a save, the exit code is true and no row is inserted twice. */
public class InterruptedApplyTest {
  private static Callable<?> duringSave;

  @TempDir Path folder;
  private TestDatabase database;
  private Acme acme;

  /** Lets a test act while the save's transaction is open. */
  public static final class Meanwhile implements Trigger {
    @Override
    public void fire(Connection connection, Object[] old, Object[] row) throws SQLException {
      try {
        duringSave.call();
      } catch (Exception e) {
        throw new SQLException(e);
      }
    }
  }

  @BeforeEach
  void edit(TestDatabase given) {
    database = given;
    acme = new Acme(given, folder);
    acme.hireAnnIntoIt();
  }

  @DatabaseTest(Engine.H2)
  void aFileThatCannotBeRewrittenIsNotSaved() throws IOException {
    Files.setPosixFilePermissions(acme.file, PosixFilePermissions.fromString("r--r--r--"));
    acme.das("apply").gives(ExitCode.BAD_INPUT, "Nothing was done", "read-only");
    Files.setPosixFilePermissions(acme.file, PosixFilePermissions.fromString("rw-r--r--"));
    Path other = Files.writeString(folder.resolve("acme.json.saving"), "someone's notes");
    acme.das("apply").gives(ExitCode.BAD_INPUT, "Nothing was done", "in the way");
    assertThat(other).hasContent("someone's notes");
    assertThat(anns()).isZero();
  }

  @DatabaseTest(Engine.H2)
  void aLinkAndPermissionsSurviveTheRewrite() throws IOException {
    Files.setPosixFilePermissions(acme.file, PosixFilePermissions.fromString("rw-r-----"));
    Path link = Files.createSymbolicLink(folder.resolve("link.json"), acme.file);
    Run.on(database, "apply", link).gives(0);
    assertThat(link).isSymbolicLink();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(acme.file)))
        .isEqualTo("rw-r-----");
    acme.das("plan").gives(0, "No changes.");
  }

  @DatabaseTest(Engine.H2)
  void anEditDuringTheSaveIsKeptAndCannotBeAppliedTwice() {
    whileSaving(() -> Files.writeString(acme.file, acme.text().replace("\"Shoe\"", "\"Boot\"")));
    Run run =
        acme.das("apply").gives(ExitCode.SAVED_BUT_NOT_REWRITTEN, "ARE saved", "changed meanwhile");
    assertThat(acme.text()).contains("Boot");
    Run.on(database, "plan", run.err().replaceFirst("(?s).*replacement is ", "").strip())
        .gives(0, "No changes.");

    acme.das("apply").gives(ExitCode.OUTCOME_UNKNOWN, "twice");
    acme.das("rebase").gives(ExitCode.OUTCOME_UNKNOWN);
    assertThat(anns()).isEqualTo(1);

    acme.query();
    acme.das("apply").gives(0, "No changes.");
    assertThat(folder.resolve("acme.json.saving")).doesNotExist();
  }

  @DatabaseTest(Engine.H2)
  void aFolderThatVanishesDoesNotHideTheSave(@TempDir Path elsewhere) throws IOException {
    Path inner = Files.createDirectory(folder.resolve("inner"));
    Path file = Files.copy(acme.file, inner.resolve("g.json"));
    whileSaving(() -> Files.move(inner, elsewhere.resolve("moved")));
    Run.on(database, "apply", file)
        .gives(ExitCode.SAVED_BUT_NOT_REWRITTEN, "1 inserted", "ARE saved");
    assertThat(anns()).isEqualTo(1);
  }

  @DatabaseTest(Engine.H2)
  void aSecondCommandOnTheSameFileIsTurnedAway() {
    List<Run> second = new ArrayList<>();
    whileSaving(() -> second.add(acme.das("apply")));
    acme.das("apply").gives(0);
    second.get(0).gives(ExitCode.BUSY, "Another das");
    assertThat(anns()).isEqualTo(1);
  }

  @DatabaseTest
  void withReceiptsACopyOfTheFileIsNotSavedAgain() throws IOException {
    Path copy = Files.copy(acme.file, folder.resolve("copy.json"));
    acme.das("apply", "--receipts").gives(0, "1 inserted");
    Run.on(database, "apply", copy, "--receipts").gives(0, "earlier save");
    Run.on(database, "plan", copy).gives(0, "No changes.");
    assertThat(anns()).isEqualTo(1);
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void anUnansweredCommitIsReportedAndBlocksARepeat() throws IOException {
    assertThat(cutNearTheCommit()).contains(ExitCode.NO_CONNECTION, ExitCode.OUTCOME_UNKNOWN);
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void withReceiptsAnUnansweredCommitIsSettled() throws IOException {
    assertThat(cutNearTheCommit("--receipts"))
        .contains(ExitCode.OK)
        .doesNotContain(ExitCode.OUTCOME_UNKNOWN);
  }

  /** Cuts the connection at each of a save's last transfers, and gives the exit codes. */
  private Set<Integer> cutNearTheCommit(String... options) throws IOException {
    Object[] apply = Stream.concat(Stream.of("apply", acme.file), Stream.of(options)).toArray();
    Set<Integer> codes = new HashSet<>();
    try (LoopbackProxy proxy = LoopbackProxy.before(database)) {
      Run.on(database, apply).gives(0);
      startOver();
      Run.at(proxy.url(), database, apply).gives(0);
      int transfers = proxy.transfers();
      for (int cut = transfers - 6; cut < transfers; cut++) {
        startOver();
        proxy.cutAt(cut, false);
        Run run = Run.at(proxy.url(), database, apply);
        codes.add(run.code());
        if (run.code() == ExitCode.OUTCOME_UNKNOWN) {
          Run.on(database, apply).gives(ExitCode.OUTCOME_UNKNOWN, "acme.json.saving");
          assertThat(anns()).isLessThan(2);
        } else {
          assertThat(anns()).as(run.toString()).isEqualTo(run.code() == 0 ? 1 : 0);
          Run.on(database, apply).gives(0);
          assertThat(anns()).isEqualTo(1);
        }
      }
    }
    return codes;
  }

  private void startOver() {
    database.execute("delete from employee where name = 'Ann'");
    acme.query();
    acme.hireAnnIntoIt();
  }

  private void whileSaving(Callable<?> action) {
    duringSave = action;
    database.execute(
        "create trigger meanwhile after insert on employee for each row call '"
            + Meanwhile.class.getName()
            + "'");
  }

  private int anns() {
    return database.count("employee where name = 'Ann'");
  }
}
