package io.reldas.cli;

import static java.util.Objects.requireNonNull;

import io.reldas.core.Conflict;
import io.reldas.core.RebaseResult;
import io.reldas.core.RelationalDas;
import io.reldas.core.Resolution;
import io.reldas.graph.DataGraph;
import io.reldas.pdo.Pdo;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "rebase",
    description = {
      "Merge what others have changed into a graph file.",
      "Conflicts are listed, each with its PLACE, and stay open until settled. Nothing is saved"
          + " until 'das apply'."
    })
@SuppressWarnings("NullAway.Init")
final class RebaseCommand implements Callable<Integer> {
  @Spec private CommandSpec command;

  @Parameters(paramLabel = "FILE", description = "A graph file from 'das query'.")
  private Path path;

  @Mixin private ConnectionOptions database;

  @Option(
      names = "--mine-at",
      paramLabel = "PLACE",
      description = "Keep my change to this row or column.")
  private List<String> mineAt = new ArrayList<>();

  @Option(
      names = "--theirs-at",
      paramLabel = "PLACE",
      description = "Take their change to this row or column.")
  private List<String> theirsAt = new ArrayList<>();

  @Option(
      names = "--set",
      paramLabel = "PLACE=VALUE",
      description = "Settle a column with another value.")
  private List<String> values = new ArrayList<>();

  @Option(names = "--set-null", paramLabel = "PLACE", description = "Settle a column with NULL.")
  private List<String> nulls = new ArrayList<>();

  @Option(names = "--mine", description = "Keep my side of all other conflicts.")
  private boolean mine;

  @Option(names = "--theirs", description = "Take their side of all other conflicts.")
  private boolean theirs;

  @Option(
      names = "--receipts",
      description = "First ask das_receipt whether the changes are already saved.")
  private boolean receipts;

  /** A side, or else a value. */
  private record Choice(String place, @Nullable Resolution side, @Nullable String value) {}

  @Override
  public Integer call() {
    List<Choice> choices = choices();
    Shell shell = Shell.of(command);
    try (GraphFile file =
        Progress.during(shell, "Reading the file", () -> GraphFile.openToRewrite(path, receipts))) {
      RelationalDas das =
          RelationalDas.builder(file.graph.getMetadata()).receipts(receipts).build();
      RebaseResult merge;
      try (Pdo pdo = database.connect()) {
        merge =
            Progress.during(
                shell,
                "Comparing with the database",
                () -> das.rebase(pdo, file.graph.getRootObject()));
      }
      settle(merge, choices);
      file.rewrite(false);
      return conclude(merge.conflicts(), file.graph, shell);
    } catch (IOException e) {
      throw new CommandFailure(
          ExitCode.BAD_INPUT, path + " was not rewritten: " + Failures.reason(e), e);
    }
  }

  private List<Choice> choices() {
    if (mine && theirs) {
      throw misuse("Use --mine or --theirs, not both");
    }
    List<Choice> choices = new ArrayList<>();
    mineAt.forEach(place -> choices.add(new Choice(place, Resolution.MINE, null)));
    theirsAt.forEach(place -> choices.add(new Choice(place, Resolution.THEIRS, null)));
    nulls.forEach(place -> choices.add(new Choice(place, null, null)));
    for (String assignment : values) {
      String[] parts = assignment.split("=", 2);
      if (parts.length < 2) {
        throw misuse("--set takes PLACE=VALUE, as in company:1/name=Acme");
      }
      choices.add(new Choice(parts[0], null, parts[1]));
    }
    Set<String> seen = new HashSet<>();
    for (Choice choice : choices) {
      if (!seen.add(choice.place)) {
        throw misuse(choice.place + " is settled twice");
      }
      if (choice.side == null && !choice.place.contains("/")) {
        throw misuse("A value needs a column, as in " + choice.place + "/COLUMN");
      }
    }
    // The narrower choice wins: columns, then rows, then everything else.
    choices.sort(Comparator.comparing(choice -> !choice.place.contains("/")));
    return choices;
  }

  private void settle(RebaseResult merge, List<Choice> choices) {
    ConflictReport report = new ConflictReport(merge.conflicts());
    for (Choice choice : choices) {
      for (ConflictReport.Place place : report.find(choice.place)) {
        if (place.column() == null) {
          merge.resolve(place.conflict(), requireNonNull(choice.side));
        } else if (choice.side != null) {
          merge.resolve(place.conflict(), place.column(), choice.side);
        } else {
          merge.resolveWith(place.conflict(), place.column(), choice.value);
        }
      }
    }
    if (mine || theirs) {
      merge.resolveAll(mine ? Resolution.MINE : Resolution.THEIRS);
    }
  }

  private int conclude(List<Conflict> open, DataGraph graph, Shell shell) {
    if (open.isEmpty()) {
      boolean clean = graph.getChangeSummary().isEmpty();
      shell
          .out()
          .println(
              "Rebased. "
                  + (clean
                      ? "No changes are pending."
                      : "Your changes are pending; 'das apply' saves them."));
      return ExitCode.OK;
    }
    new ConflictReport(open).print(shell.out());
    shell
        .err()
        .println(
            "das: "
                + (open.size() == 1 ? "1 conflict is" : open.size() + " conflicts are")
                + " open. Rebase again with --mine, --theirs, --mine-at PLACE, --theirs-at PLACE or"
                + " --set PLACE=VALUE.");
    return ExitCode.CONFLICT;
  }

  private ParameterException misuse(String message) {
    return new ParameterException(command.commandLine(), message);
  }
}
