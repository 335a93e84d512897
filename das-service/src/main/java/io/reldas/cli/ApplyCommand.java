package io.reldas.cli;

import io.reldas.DasException;
import io.reldas.core.ApplyOption;
import io.reldas.core.ApplyResult;
import io.reldas.core.CommitUnknownException;
import io.reldas.core.ConflictException;
import io.reldas.core.RelationalDas;
import io.reldas.graph.ChangeSummary;
import io.reldas.graph.ChangeType;
import io.reldas.pdo.Pdo;
import io.reldas.pdo.PdoException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "apply",
    description = {
      "Save a graph file's changes, all or none.",
      "The file is then rewritten with what was stored, ready to be edited again."
    })
@SuppressWarnings("NullAway.Init")
final class ApplyCommand implements Runnable {
  @Spec private CommandSpec command;

  @Parameters(paramLabel = "FILE", description = "A graph file from 'das query'.")
  private Path path;

  @Mixin private ConnectionOptions database;

  @Option(
      names = "--merge",
      description = "Save despite others' changes to the same rows, if they are in other columns.")
  private boolean merge;

  @Option(
      names = "--receipts",
      description =
          "Record the save in the table das_receipt, created if need be, so that it is always safe"
              + " to repeat.")
  private boolean receipts;

  @Option(
      names = "--allow-non-transactional",
      description =
          "Save to tables that cannot roll back, such as MyISAM's, where a failure may leave part"
              + " stored.")
  private boolean allowNonTransactional;

  @Option(
      names = "--allow-normalized",
      description = "Save text that differs from the original only in its Unicode form.")
  private boolean allowNormalized;

  @Override
  public void run() {
    Shell shell = Shell.of(command);
    try (GraphFile file =
        Progress.during(shell, "Reading the file", () -> GraphFile.openToRewrite(path, receipts))) {
      Optional<String> unseen =
          allowNormalized ? Optional.empty() : Lookalikes.describe(file.graph);
      if (unseen.isPresent()) {
        throw CommandFailure.badInput("Nothing was saved. " + unseen.get());
      }
      ApplyResult result = save(file, shell);
      boolean stored = result.inserted() + result.updated() + result.deleted() > 0;
      shell.out().println(stored ? "Saved: " + result + "." : "No changes.");
      if (stored || result.replayed()) {
        rewriteAfterSaving(file);
      }
    }
  }

  private ApplyResult save(GraphFile file, Shell shell) {
    RelationalDas das =
        RelationalDas.builder(file.graph.getMetadata())
            .receipts(receipts)
            .allowNonTransactional(allowNonTransactional)
            .build();
    boolean settled = !file.marker.isUnsettled();
    try {
      return attempt(das, file, shell);
    } catch (CommitUnknownException e) {
      if (e.safeToRetry()) {
        return askForReceipt(das, file, shell);
      }
      throw new CommandFailure(
          ExitCode.OUTCOME_UNKNOWN,
          "The commit got no answer, so either all of the changes are saved or none is. "
              + (file.marker.isUnsettled()
                  ? file.marker.advice()
                  : "Run 'das rebase': what was saved will no longer be pending."),
          e);
    } catch (DasException e) {
      if (e instanceof ConflictException || (settled && !allowNonTransactional)) {
        file.marker.settle();
      }
      throw e instanceof ConflictException conflict ? report(conflict, shell) : e;
    }
  }

  private ApplyResult attempt(RelationalDas das, GraphFile file, Shell shell) {
    Pdo pdo = database.connect();
    try {
      if (receipts) {
        das.createReceiptTable(pdo);
      }
      noteInserts(file);
      ApplyOption[] options = merge ? new ApplyOption[] {ApplyOption.MERGE} : new ApplyOption[0];
      return Progress.during(
          shell, "Saving", () -> das.applyChanges(pdo, file.graph.getRootObject(), options));
    } catch (OutOfMemoryError e) {
      // It can strike on either side of the commit.
      throw new CommandFailure(
          ExitCode.OUTCOME_UNKNOWN,
          "Either all of the changes are saved or none is. " + Failures.reason(e),
          e);
    } finally {
      closeQuietly(pdo);
    }
  }

  /** On a new connection. Failing that, the file keeps what a later apply needs to ask again. */
  private ApplyResult askForReceipt(RelationalDas das, GraphFile file, Shell shell) {
    try {
      return attempt(das, file, shell);
    } catch (ConflictException e) {
      file.marker.settle();
      throw report(e, shell);
    } catch (DasException | CommandFailure e) {
      String advice = "Apply the file again: its receipt will tell, and nothing is written twice.";
      try {
        file.rewrite(false);
      } catch (IOException unwritten) {
        advice = "Apply the file again, unchanged and with --receipts, to find out.";
      }
      throw new CommandFailure(
          ExitCode.OUTCOME_UNKNOWN,
          "The commit got no answer, so either all of the changes are saved or none is. "
              + advice
              + "\n"
              + e.getMessage(),
          e);
    }
  }

  private void noteInserts(GraphFile file) {
    ChangeSummary changes = file.graph.getChangeSummary();
    if (changes.getChangedDataObjects().stream()
        .anyMatch(object -> changes.getChangeType(object) == ChangeType.ADDITION)) {
      try {
        file.marker.note(file.parts, receipts);
      } catch (IOException e) {
        throw new CommandFailure(
            ExitCode.BAD_INPUT,
            "Nothing was saved, because nothing can be written beside "
                + file
                + ": "
                + Failures.reason(e),
            e);
      }
    }
  }

  private CommandFailure report(ConflictException conflict, Shell shell) {
    new ConflictReport(conflict.conflicts()).print(shell.out());
    return new CommandFailure(
        ExitCode.CONFLICT,
        "Nothing was saved, because someone else changed the same rows. Run 'das rebase' on "
            + path
            + ", then apply it again.",
        conflict);
  }

  /** Whatever goes wrong from here on, the user must hear that the database has the changes. */
  private static void rewriteAfterSaving(GraphFile file) {
    try {
      file.rewrite(true);
    } catch (IOException | RuntimeException | VirtualMachineError e) {
      throw new CommandFailure(
          ExitCode.SAVED_BUT_NOT_REWRITTEN,
          "The changes ARE saved, so do not apply "
              + file
              + " again. It was not rewritten: "
              + Failures.reason(e),
          e);
    }
  }

  private static void closeQuietly(Pdo pdo) {
    try {
      pdo.close();
    } catch (PdoException expected) {
      // The save has its outcome by now, and a failed goodbye must not replace it.
    }
  }
}
