package io.reldas.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "completion",
    description = {
      "Print a completion script for bash or zsh.",
      "Load it with: source <(das completion)"
    })
@SuppressWarnings("NullAway.Init")
final class CompletionCommand implements Runnable {
  @Spec private CommandSpec command;

  @Override
  public void run() {
    Shell.of(command).out().print(AutoComplete.bash("das", command.root().commandLine()));
  }
}
